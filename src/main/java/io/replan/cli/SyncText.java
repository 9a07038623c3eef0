package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Words;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What an export would change in a shop, from the upload route's answer, as text for a terminal. */
final class SyncText {
    private static final int MOST_NAMED = 20;

    private SyncText() {}

    static String of(String shop, JsonNode preview, String missing) {
        JsonNode sync = preview.path("sync");
        String lines = line("would be blocked", preview.path("becomeBlocked"), JsonNode::asText)
                + line("new", sync.path("new"), JsonNode::asText)
                + line(
                        "changed",
                        sync.path("changed"),
                        order -> "%s (%s)"
                                .formatted(
                                        order.path("id").asText(), String.join(", ", order.findValuesAsText("field"))))
                + line("missing, to " + missing, sync.path("missing"), JsonNode::asText)
                + line("finished", sync.path("finished"), JsonNode::asText)
                + line("cancelled", sync.path("cancelled"), JsonNode::asText)
                + line("held", sync.path("held"), JsonNode::asText)
                + line("closed already", sync.path("closed"), JsonNode::asText)
                + line(
                        "operations done",
                        sync.path("done"),
                        task -> task.path("order").asText() + "/"
                                + task.path("operation").asText())
                + line("new machines", sync.path("machines"), JsonNode::asText)
                + line(
                        "would become late",
                        preview.path("becomeLate"),
                        order -> order.path("id").asText());
        return Words.printable(shop) + (sync.path("events").isEmpty() ? ": nothing to change\n" : ":\n") + lines;
    }

    private static String line(String title, JsonNode items, Function<JsonNode, String> name) {
        if (items.isEmpty()) {
            return "";
        }
        String names = items.valueStream().limit(MOST_NAMED).map(name).collect(Collectors.joining(", "));
        return "  %s (%s): %s%s\n"
                .formatted(
                        title,
                        Words.count(items.size()),
                        Words.printable(names),
                        items.size() > MOST_NAMED ? " and others" : "");
    }
}

package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvents;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.format.file.EventFiles;
import io.replan.format.file.FileOptions;
import io.replan.format.file.InputFiles;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.format.report.Narration;
import io.replan.shop.BadInputException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code replan send}. */
@Command(
        name = "send",
        header = "Put a shop or events on a running service.",
        description =
                "Nothing is sent unless every file can be read. It then tells what became of each event, and exits with 2 if any was rejected. Sending the same file again has no effect.",
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        footer = {"  replan send orders.xlsx --shop plant-a", "  replan send events.jsonl --url http://planner:8080"})
final class SendCommand implements Callable<Integer> {
    private static final String SOURCE = "replan-send";

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "A shop, in any form that solve reads, or CloudEvents in a .json or .jsonl file. - is events on standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--shop",
            paramLabel = "ID",
            description = "The shop's id. Default: a shop file's name, or each event's subject.")
    private @Nullable String shop;

    @Option(names = "--no-wait", description = "Return once Kafka has the events, without waiting for their outcomes.")
    private boolean noWait;

    @Mixin
    ServiceClient service;

    @Mixin
    FileFlags fileFlags;

    @Override
    public Integer call() throws InterruptedException {
        FileOptions options = fileFlags.options();
        List<ObjectNode> events = new ArrayList<>();
        for (Path file : files) {
            events.addAll(holdsEvents(file, options) ? events(file, options) : List.of(definition(file, options)));
        }
        Delivery delivery = new Delivery(service);
        delivery.post(events);
        spec.commandLine()
                .getErr()
                .println("Sent " + Words.count(events.size()) + (events.size() == 1 ? " event." : " events."));
        return noWait || report(events, delivery) ? ExitCode.OK : ExitCode.USAGE;
    }

    private boolean report(List<ObjectNode> events, Delivery delivery) throws InterruptedException {
        boolean allApplied = true;
        for (ObjectNode event : events) {
            JsonNode entry = delivery.awaitOutcome(event);
            boolean applied = entry.has("revision");
            String outcome = applied
                    ? "revision " + entry.path("revision")
                    : "rejected: " + entry.path("reason").asText();
            String line = "%s  %s: %s"
                    .formatted(
                            event.path("subject").asText(),
                            Narration.headline(CloudEvents.fromJson(event, 0)),
                            outcome);
            Main.print(spec.commandLine().getOut(), Words.printable(line.replace('\n', ' ')) + "\n");
            allApplied &= applied;
        }
        return allApplied;
    }

    private static boolean holdsEvents(Path file, FileOptions options) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (!name.endsWith(".json")) {
            return name.equals("-") || name.endsWith(".jsonl") || name.endsWith(".ndjson");
        }
        try {
            return !EventFiles.read(file, options.conventions().encoding()).isEmpty();
        } catch (BadInputException e) {
            // It is a shop, or broken. The shop's reader says which.
            return false;
        }
    }

    private List<ObjectNode> events(Path file, FileOptions options) {
        List<ObjectNode> events = new ArrayList<>();
        List<BadInputException.Fault> faults = new ArrayList<>();
        for (EventFiles.Entry entry :
                EventFiles.read(file, options.conventions().encoding())) {
            try {
                events.add(checked(entry.json().get()));
            } catch (BadInputException e) {
                faults.addAll(InputFiles.within(file + ": " + entry.place(), e).faults());
            }
        }
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
        return events;
    }

    private ObjectNode checked(JsonNode json) {
        if (json instanceof ObjectNode event
                && shop != null
                && !shop.equals(event.path("subject").asText())) {
            // A source and id name one event, so its copy for another shop needs a source of its own.
            if (event.hasNonNull("subject") && event.hasNonNull("source")) {
                event.put("source", event.get("source").asText() + "/" + ServiceClient.encode(shop));
            }
            event.put("subject", shop);
        }
        CloudEvents.fromJson(json, 0);
        CloudEvents.checkSize(Json.bytes(json).length);
        return (ObjectNode) json;
    }

    /** Its id comes from its content, which makes a second sending a repeat. */
    private ObjectNode definition(Path file, FileOptions options) {
        ShopFile read = ShopFiles.read(file, options, Instant.now().getEpochSecond() / 60 * 60);
        read.notes().forEach(note -> spec.commandLine().getErr().println(file + ": " + note));
        ObjectNode event = Json.object()
                .put("specversion", "1.0")
                .put("source", SOURCE)
                .put("type", "shop.defined")
                .put("subject", shop == null ? ShopFiles.idOf(file) : shop);
        if (read.document().hasNonNull("start")) {
            event.put("time", Iso.instant(read.shop().asOf()));
        }
        event.set("data", read.document());
        return checked(event.put("id", UUID.nameUUIDFromBytes(Json.bytes(event)).toString()));
    }
}

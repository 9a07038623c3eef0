package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Words;
import io.replan.format.report.Phrases;
import io.replan.shop.TaskId;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Words the answers of the history's routes for a terminal. Every method returns whole lines.
 *
 * @param zone in which times are shown
 */
record AuditText(ZoneId zone) {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);
    private static final String INDENT = "    ";

    String revisions(JsonNode page) {
        return each(page.path("revisions"), revision -> heading(revision) + causes(revision));
    }

    String diff(JsonNode diff) {
        JsonNode objective = diff.path("objective");
        return line("Revision %s to %s: %s%s to %s"
                        .formatted(
                                diff.path("from"),
                                diff.path("to"),
                                Phrases.blocked(
                                        diff.at("/blockedOrders/before").asLong(),
                                        diff.at("/blockedOrders/after").asLong()),
                                score(objective.path("before")),
                                score(objective.path("after"))))
                + (diff.path("from").equals(diff.path("to")) ? "" : causes(diff))
                + changes(diff);
    }

    String moves(JsonNode page) {
        return each(page.path("moves"), move -> heading(move) + causes(move) + changes(move));
    }

    String actuals(JsonNode actuals) {
        String unit = actuals.path("timeUnit").asText() + "s";
        return line("The plan of revision " + actuals.path("revision") + ", and what was reported")
                + each(
                        actuals.path("tasks"),
                        task -> line(name(task))
                                + line(INDENT + "planned " + place(task.path("planned")))
                                + line(INDENT + "actual  "
                                        + (task.has("actual")
                                                ? place(task.path("actual")) + delay(task, unit)
                                                : "nothing reported")));
    }

    String refused(JsonNode page) {
        if (page.path("events").isEmpty()) {
            return line("No event was refused.");
        }
        return each(page.path("events"), entry -> {
            JsonNode event = entry.path("event");
            String what =
                    entry.has("event") ? entry.path("text").asText() + origin(event) : "a record that is no event";
            String poster = entry.has("postedBy")
                    ? ", posted by " + entry.path("postedBy").asText()
                    : "";
            return line(time(entry.path("receivedAt")) + "  " + what + poster)
                    + entry.path("reason")
                            .asText()
                            .lines()
                            .map(reason -> line(INDENT + reason))
                            .collect(Collectors.joining());
        });
    }

    String retractions(JsonNode page) {
        if (page.path("events").isEmpty()) {
            return line("No event was retracted.");
        }
        return each(page.path("events"), entry -> {
            JsonNode target = entry.has("retracts") ? entry.path("retracts") : entry.at("/event/data");
            return line("%s  %s took back, in revision %s:"
                            .formatted(
                                    time(entry.path("receivedAt")),
                                    entry.path("postedBy")
                                            .asText(entry.at("/event/source").asText()),
                                    entry.path("revision")))
                    + line(INDENT + target.path("text").asText("an archived event") + origin(target));
        });
    }

    private String heading(JsonNode revision) {
        return line("Revision %s, as of %s, published %s%s"
                .formatted(
                        revision.path("revision"),
                        time(revision.path("asOf")),
                        time(revision.path("publishedAt")),
                        revision.has("objective") ? ": " + score(revision.path("objective")) : ""));
    }

    private String causes(JsonNode owner) {
        long more = owner.path("causeCount").asLong() - owner.path("causes").size();
        if (owner.path("causeCount").asLong() == 0) {
            return line(INDENT + "cause: the search found a better plan");
        }
        return each(
                        owner.path("causes"),
                        cause -> line(INDENT + "cause: " + cause.path("text").asText() + origin(cause)))
                + (more > 0 ? line(INDENT + "and " + Words.count(more) + " more events") : "");
    }

    private String changes(JsonNode owner) {
        return Stream.of("added", "removed", "moved", "shifted")
                .map(kind -> each(
                        owner.path(kind),
                        task -> line(INDENT + kind + " " + name(task) + ": "
                                + Stream.of("before", "after")
                                        .filter(task::has)
                                        .map(side -> place(task.path(side)))
                                        .collect(Collectors.joining(" -> ")))))
                .collect(Collectors.joining());
    }

    private static String delay(JsonNode task, String unit) {
        if (!task.has("endDelay")) {
            return "";
        }
        BigDecimal delay = task.path("endDelay").decimalValue();
        return delay.signum() == 0
                ? ", as planned"
                : ", ended %s %s %s"
                        .formatted(delay.abs().toPlainString(), unit, delay.signum() > 0 ? "late" : "early");
    }

    private static String origin(JsonNode event) {
        return " [" + event.path("source").asText() + " " + event.path("id").asText() + "]";
    }

    private static String score(JsonNode objective) {
        return objective.path("name").asText() + " "
                + objective.path("value").decimalValue().toPlainString();
    }

    private static String name(JsonNode task) {
        return new TaskId(
                        task.path("order").asText(),
                        task.path("operation").asText(),
                        task.path("batch").asInt())
                .toString();
    }

    private String place(JsonNode task) {
        return (task.has("machine") ? task.path("machine").asText() + " " : "") + time(task.path("start")) + " to "
                + time(task.path("end"));
    }

    private String time(JsonNode instant) {
        return instant.isTextual() ? TIME.format(Instant.parse(instant.asText()).atZone(zone)) : "?";
    }

    private static String each(JsonNode list, Function<JsonNode, String> lines) {
        return list.valueStream().map(lines).collect(Collectors.joining());
    }

    private static String line(String text) {
        return Words.printable(text) + "\n";
    }
}

package io.replan.format.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.Words;
import io.replan.schedule.Blocked;
import io.replan.schedule.Changes;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.Task;
import io.replan.shop.TaskId;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells of events and of what they change in a plan, in a few lines each. Every method returns whole lines.
 *
 * @param zone in which times are shown
 */
public record Narration(ZoneId zone) {
    private static final String INDENT = "    ";
    private static final int MOST_DETAILS = 3;
    private static final List<String> SUBJECTS = List.of("id", "order", "operation", "machine");

    /** Such as "2027-01-04 09:12 plant-a machine.down lathe-1". */
    public String event(CloudEvent event) {
        return heading(event.time(), event.subject(), headline(event));
    }

    /** The same line, for an event that is known only by its headline. */
    public String heading(long time, String shop, String headline) {
        return Words.printable(Phrases.time(time, zone) + "  " + shop + "  " + headline) + "\n";
    }

    /** Such as "machine.down lathe-1 (spindle)", with no line end. */
    public static String headline(CloudEvent event) {
        StringBuilder line = new StringBuilder(event.type());
        JsonNode data = event.data();
        SUBJECTS.stream()
                .filter(data::hasNonNull)
                .forEach(field -> line.append(' ').append(data.get(field).asText()));
        if (data.hasNonNull("reason")) {
            line.append(" (").append(data.get("reason").asText()).append(')');
        }
        return Words.printable(line.toString());
    }

    /** Why an event changed nothing, indented to stand below it. */
    public String rejection(String reason) {
        return reason.lines().map(line -> indented("rejected: " + line)).collect(Collectors.joining());
    }

    /** That an event waits for its order, indented to stand below it. */
    public String waiting(long until) {
        return indented("waits for its order until " + Phrases.time(until, zone));
    }

    /** That an event has come before, indented to stand below it. */
    public String repeat() {
        return indented("a repeat: no effect");
    }

    /** What a revision changed, indented to stand below its event; {@code before} is null where it is not known. */
    public String revision(@Nullable Schedule before, Schedule after) {
        StringBuilder text = new StringBuilder(indented("revision %s: %s; %s; %s, %s ms"
                .formatted(
                        after.revision(),
                        objective(before, after),
                        counts(after.changes()),
                        after.solver().name(),
                        after.solver().millis())));
        if (before != null) {
            details(text, moves(before, after));
        }
        Set<Blocked> wasBlocked = before == null ? Set.of() : new HashSet<>(before.blocked());
        details(
                text,
                after.blocked().stream()
                        .filter(blocked -> !wasBlocked.contains(blocked))
                        .map(blocked ->
                                "blocked %s/%s: %s".formatted(blocked.order(), blocked.operation(), blocked.reason()))
                        .toList());
        Set<String> warned = before == null ? Set.of() : new HashSet<>(before.warnings());
        details(
                text,
                after.warnings().stream()
                        .filter(warning -> !warned.contains(warning))
                        .map(warning -> "warning: " + warning)
                        .toList());
        return text.toString();
    }

    private static String objective(@Nullable Schedule before, Schedule after) {
        Score score = after.objective();
        String text =
                Phrases.blocked(Phrases.blockedOrders(before == null ? after : before), Phrases.blockedOrders(after))
                        + score.name().label().replace('-', ' ') + " "
                        + Phrases.value(score.name(), score.value(), after.unit());
        if (before != null
                && before.objective().name() == score.name()
                && before.objective().value().compareTo(score.value()) != 0) {
            text += " (was " + Phrases.value(score.name(), before.objective().value(), after.unit()) + ")";
        }
        return score.optimal() ? text + ", optimal" : text;
    }

    private static String counts(Changes changes) {
        List<String> parts = new ArrayList<>();
        BiConsumer<List<TaskId>, String> add = (tasks, verb) -> {
            if (!tasks.isEmpty()) {
                parts.add((parts.isEmpty() ? Phrases.count(tasks.size(), "task") : Words.count(tasks.size())) + " "
                        + verb);
            }
        };
        add.accept(changes.added(), "added");
        add.accept(changes.removed(), "removed");
        add.accept(changes.moved(), "moved");
        add.accept(changes.shifted(), "shifted");
        return parts.isEmpty() ? "nothing moved" : String.join(", ", parts);
    }

    private List<String> moves(Schedule before, Schedule after) {
        Set<TaskId> moved = new HashSet<>(after.changes().moved());
        Map<TaskId, Task> old = new HashMap<>();
        before.tasks().stream().filter(task -> moved.contains(task.id())).forEach(task -> old.put(task.id(), task));
        List<String> lines = new ArrayList<>();
        for (Task task : after.tasks()) {
            Task was = old.get(task.id());
            if (was != null) {
                String where = Objects.equals(was.machine(), task.machine())
                        ? "within " + task.machine()
                        : "from " + was.machine() + " to " + task.machine();
                lines.add("moved %s %s, starting %s".formatted(task.id(), where, Phrases.time(task.start(), zone)));
            }
        }
        return lines;
    }

    private static void details(StringBuilder text, List<String> lines) {
        lines.stream().limit(MOST_DETAILS).forEach(line -> text.append(indented("  " + line)));
        if (lines.size() > MOST_DETAILS) {
            text.append(indented("  and " + Words.count(lines.size() - MOST_DETAILS) + " more"));
        }
    }

    private static String indented(String line) {
        return INDENT + Words.printable(line) + "\n";
    }
}

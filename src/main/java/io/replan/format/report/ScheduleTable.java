package io.replan.format.report;

import io.replan.format.ScheduleJson;
import io.replan.format.Words;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A schedule as text for a terminal: each machine's tasks in order, then what needs attention. */
public final class ScheduleTable {
    private ScheduleTable() {}

    /** Times are the shop's local ones. */
    public static String write(Schedule schedule, Shop shop) {
        StringBuilder text = new StringBuilder();
        String title = shop.name() == null ? schedule.shop() : shop.name();
        text.append("%s: %s from %s (%s)\n"
                .formatted(
                        Words.printable(title),
                        Phrases.count(schedule.tasks().size(), "task"),
                        Phrases.time(schedule.asOf(), shop.zone()),
                        shop.zone()));
        section(
                text,
                "",
                List.of("machine", "order", "operation", "batch", "quantity", "setup", "start", "end", "state"),
                tasks(schedule, shop));
        section(text, "Late orders\n", List.of("order", "end", "late by", "why"), late(schedule, shop));
        section(
                text,
                "Blocked\n",
                List.of("order", "operation", "reason"),
                schedule.blocked().stream()
                        .map(blocked -> List.of(blocked.order(), blocked.operation(), blocked.reason()))
                        .toList());
        return text.append('\n').append(summary(schedule)).toString();
    }

    /** The warnings, and a line for the result. */
    public static String summary(Schedule schedule) {
        StringBuilder text = new StringBuilder();
        if (!schedule.blocked().isEmpty()) {
            text.append("Warning: %s cannot be planned.\n"
                    .formatted(Phrases.count(schedule.blocked().size(), "operation")));
        }
        schedule.warnings()
                .forEach(warning -> text.append("Warning: ")
                        .append(Words.printable(warning))
                        .append('\n'));
        return text.append("Result: %s%s; %s, %s ms\n"
                        .formatted(
                                Phrases.blocked(Phrases.blockedOrders(schedule), Phrases.blockedOrders(schedule)),
                                Phrases.score(schedule.objective(), schedule.unit()),
                                schedule.solver().name(),
                                schedule.solver().millis()))
                .toString();
    }

    private static List<List<String>> tasks(Schedule schedule, Shop shop) {
        Map<String, Integer> lanes = new HashMap<>();
        shop.machines().keySet().forEach(machine -> lanes.put(machine, lanes.size()));
        boolean split = schedule.tasks().stream().anyMatch(task -> task.id().batch() > 1);
        boolean counted =
                schedule.tasks().stream().anyMatch(task -> !task.pieces().equals(Quantity.ONE));
        return schedule.tasks().stream()
                .sorted(Comparator.comparingInt(task -> lanes.getOrDefault(task.machine(), lanes.size())))
                .map(task -> List.of(
                        Objects.requireNonNullElse(task.machine(), ""),
                        task.id().order(),
                        task.id().operation(),
                        split ? Integer.toString(task.id().batch()) : "",
                        counted ? task.pieces().toString() : "",
                        task.setup() == null ? "" : Phrases.time(task.setup().from(), shop.zone()),
                        Phrases.time(task.start(), shop.zone()),
                        Phrases.time(task.end(), shop.zone()),
                        state(task)))
                .toList();
    }

    private static String state(Task task) {
        if (task.state() != Task.State.PLANNED) {
            return task.state().label();
        }
        return task.pinned() ? "pinned" : "";
    }

    private static List<List<String>> late(Schedule schedule, Shop shop) {
        return schedule.orders().stream()
                .filter(order -> order.tardiness() > 0)
                .map(order -> List.of(
                        order.id(),
                        Phrases.time(order.end(), shop.zone()),
                        Phrases.amount(ScheduleJson.inUnits(order.tardiness(), schedule.unit()), schedule.unit()),
                        order.why() == null ? "" : order.why().text()))
                .toList();
    }

    /** Columns that are empty throughout are left out. */
    private static void section(StringBuilder text, String title, List<String> header, List<List<String>> rows) {
        if (rows.isEmpty()) {
            return;
        }
        int[] widths = new int[header.size()];
        for (List<String> row : rows) {
            for (int column = 0; column < widths.length; column++) {
                if (!row.get(column).isEmpty()) {
                    widths[column] = Math.max(
                            widths[column],
                            Math.max(
                                    header.get(column).length(), row.get(column).length()));
                }
            }
        }
        text.append('\n').append(title).append(line(header, widths));
        rows.forEach(row -> text.append(line(row, widths)));
    }

    private static String line(List<String> cells, int[] widths) {
        StringBuilder line = new StringBuilder();
        for (int column = 0; column < widths.length; column++) {
            if (widths[column] > 0) {
                String cell = cells.get(column);
                line.append(Words.printable(cell)).append(" ".repeat(widths[column] - cell.length() + 2));
            }
        }
        return line.toString().stripTrailing() + "\n";
    }
}

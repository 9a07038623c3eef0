package io.replan.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.schedule.Task;
import io.replan.shop.Span;
import io.replan.testing.LiveShop;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Short ways to write a small plant, and to read its plan. Times are minutes from Monday 00:00. */
final class PlantCases {
    /** 06:00 to 14:00 and 14:00 to 22:00, on weekdays. */
    static final String SHIFTS = """
            'calendars':[{'id':'early','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'06:00','to':'14:00'}]},
                         {'id':'late','shifts':[{'days':['mon','tue','wed','thu','fri'],'from':'14:00','to':'22:00'}]}]""";

    private PlantCases() {}

    /** On any of some machines, given with spaces between them, or on none. */
    static String op(String id, String machines, double duration, String... fields) {
        String where = machines.isEmpty() ? "" : ",'machines':['" + machines.replace(" ", "','") + "']";
        return "{'id':'%s','duration':%s%s%s}".formatted(id, duration, where, more(fields));
    }

    /** Its parts are operations and further fields, in any order. */
    static String order(String id, String... parts) {
        return "{'id':'%s','operations':%s%s}".formatted(id, objects(parts), more(parts));
    }

    /** Its parts are orders and further fields. It has the machines that the orders name, beside any that it lists. */
    static String document(String... parts) {
        ObjectNode shop =
                (ObjectNode) Json.parse(("{'orders':" + objects(parts) + more(parts) + "}").replace('\'', '"'), 1);
        Set<String> known = new HashSet<>(shop.withArray("machines").findValuesAsText("id"));
        for (JsonNode named : shop.path("orders").findValues("machines")) {
            for (JsonNode machine : named) {
                if (known.add(machine.asText())) {
                    shop.withArray("machines").addObject().set("id", machine);
                }
            }
        }
        return shop.toString();
    }

    static LiveShop shop(String... parts) {
        return LiveShop.of(document(parts));
    }

    static double value(LiveShop shop) {
        return shop.schedule().objective().value().doubleValue();
    }

    /** The first task of an order, or of {@code order/operation}. */
    static Task task(LiveShop shop, String name) {
        return tasks(shop, name).get(0);
    }

    static List<Task> tasks(LiveShop shop, String name) {
        return shop.schedule().tasks().stream()
                .filter(task -> (task.id() + "/").startsWith(name + "/"))
                .toList();
    }

    static double start(LiveShop shop, String name) {
        return minute(task(shop, name).start());
    }

    static double end(LiveShop shop, String name) {
        return minute(tasks(shop, name).stream().mapToLong(Task::end).max().orElseThrow());
    }

    static Span span(long from, long until) {
        return new Span(LiveShop.START + 60 * from, LiveShop.START + 60 * until);
    }

    private static double minute(long instant) {
        return (double) (instant - LiveShop.START) / 60;
    }

    private static List<String> objects(String... parts) {
        return Arrays.stream(parts).filter(part -> part.startsWith("{")).toList();
    }

    private static String more(String... parts) {
        return Arrays.stream(parts)
                .filter(part -> !part.startsWith("{"))
                .map(field -> "," + field)
                .collect(Collectors.joining());
    }
}

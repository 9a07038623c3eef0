package io.replan.format;

import io.replan.shop.Order;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks the {@code after} lists of a shop document. */
final class Precedence {
    private static final int MOST_SHOWN = 8;

    private record Visit(String order, Iterator<String> earlier) {}

    private Precedence() {}

    /** Finds cycles, and if {@code strict} the names that are no order. */
    static void check(Field list, Map<String, Order> orders, boolean strict) {
        Map<String, Field> lists = new HashMap<>();
        for (Field order : list.items()) {
            Field route = order.get("operations");
            List<Field> owners = new ArrayList<>(List.of(order));
            owners.addAll(route.value().isArray() ? route.items() : List.of());
            for (Field owner : owners) {
                Field after = owner.get("after");
                if (after.value().isArray() && !after.value().isEmpty()) {
                    lists.putIfAbsent(order.value().path("id").asText(), after);
                    if (strict) {
                        after.items().forEach(earlier -> earlier.reference("order", orders.keySet()));
                    }
                }
            }
        }
        Set<String> seen = new HashSet<>();
        for (Order order : orders.values()) {
            if (!order.awaited().isEmpty() && seen.add(order.id())) {
                List<String> cycle = cycleFrom(order, orders, seen);
                if (!cycle.isEmpty()) {
                    lists.getOrDefault(cycle.get(0), list).refuse(describe(cycle));
                }
            }
        }
    }

    /** A depth-first search on a stack of its own, since a chain may be as long as the shop. */
    private static List<String> cycleFrom(Order first, Map<String, Order> orders, Set<String> seen) {
        Deque<Visit> stack =
                new ArrayDeque<>(List.of(new Visit(first.id(), first.awaited().iterator())));
        Set<String> path = new LinkedHashSet<>(List.of(first.id()));
        while (!stack.isEmpty()) {
            if (!stack.element().earlier().hasNext()) {
                path.remove(stack.pop().order());
                continue;
            }
            String id = stack.element().earlier().next();
            if (path.contains(id)) {
                return path.stream().dropWhile(order -> !order.equals(id)).toList();
            }
            Order earlier = orders.get(id);
            if (earlier != null && seen.add(id)) {
                stack.push(new Visit(id, earlier.awaited().iterator()));
                path.add(id);
            }
        }
        return List.of();
    }

    private static String describe(List<String> cycle) {
        String shown = cycle.stream().limit(MOST_SHOWN).map(Words::quote).collect(Collectors.joining(" after "));
        String rest = cycle.size() > MOST_SHOWN ? " after " + Words.count(cycle.size() - MOST_SHOWN) + " more" : "";
        return "These orders wait for each other in a cycle: %s%s after %s. Remove one link."
                .formatted(shown, rest, Words.quote(cycle.get(0)));
    }
}

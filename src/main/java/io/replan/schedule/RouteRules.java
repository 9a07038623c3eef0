package io.replan.schedule;

import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What holds for each order: its batches add up, each task is listed or blocked, and work waits for what precedes it. */
final class RouteRules {
    private final Inspection inspection;
    /** By order and batch: the route's tasks, with null where one is not listed. */
    private final Map<String, Map<Integer, @Nullable Listed[]>> routes;
    /** By order: its operations that are said to be blocked. */
    private final Map<String, Set<String>> blocked = new HashMap<>();

    private final Map<String, Long> ends;
    private final LinkRules links;
    private final Set<String> stalledMachines = new HashSet<>();

    RouteRules(Inspection inspection, List<Listed> tasks) {
        this.inspection = inspection;
        routes = new HashMap<>(2 * inspection.shop.orders().size());
        ends = new HashMap<>(2 * inspection.shop.orders().size());
        links = new LinkRules(inspection, this::orderEnd);
        tasks.forEach(this::file);
        for (Blocked entry : inspection.schedule.blocked()) {
            blocked.computeIfAbsent(entry.order(), unused -> new HashSet<>()).add(entry.operation());
            ends.remove(entry.order());
            if (!inspection.shop.orders().containsKey(entry.order())) {
                inspection.fault(entry.order() + " is blocked, but is no open order");
            }
        }
    }

    /** The end of each order that is not blocked. */
    Map<String, Long> ends() {
        return ends;
    }

    /** The machines held by running work that cannot end. Known after {@link #check}. */
    Set<String> stalledMachines() {
        return stalledMachines;
    }

    void check() {
        for (Order order : inspection.shop.orders().values()) {
            Map<Integer, @Nullable Listed[]> batches = routes.getOrDefault(order.id(), Map.of());
            Set<String> missing = new HashSet<>();
            long entry = entry(order);
            order.progress().sizes().forEach((number, size) -> batch(order, number, size, entry, missing));
            List<Integer> free = batches.keySet().stream()
                    .filter(number -> !order.progress().sizes().containsKey(number))
                    .toList();
            freeBatches(order, free, entry, missing);
            Set<String> said = blocked.getOrDefault(order.id(), Set.of());
            if (!missing.equals(said)) {
                inspection.fault("%s lacks tasks of %s, but is blocked at %s".formatted(order.id(), missing, said));
            }
        }
    }

    private void file(Listed listed) {
        Task task = listed.task();
        @Nullable
        Listed[] route = routes.computeIfAbsent(task.id().order(), unused -> new TreeMap<>())
                .computeIfAbsent(
                        task.id().batch(),
                        unused -> new Listed[listed.order().operations().size()]);
        if (route[listed.position()] != null) {
            inspection.fault(task, "is listed twice");
        }
        route[listed.position()] = listed;
        ends.merge(task.id().order(), task.end(), Math::max);
    }

    /** From when an order's work may be planned; never while it is held, or waits for a blocked order. */
    private long entry(Order order) {
        long entry = order.progress().held()
                ? WorkingTime.NEVER
                : Objects.requireNonNullElse(order.release(), Long.MIN_VALUE);
        for (String earlier : order.after()) {
            entry = Math.max(entry, orderEnd(earlier));
        }
        return entry;
    }

    /** An order that is not open holds nothing back. */
    private long orderEnd(String id) {
        return blocked.containsKey(id) ? WorkingTime.NEVER : ends.getOrDefault(id, Long.MIN_VALUE);
    }

    private void freeBatches(Order order, List<Integer> numbers, long entry, Set<String> missing) {
        Quantity quantity = order.freePieces();
        List<Quantity> sizes = new ArrayList<>();
        int expected = 0;
        for (int number : numbers) {
            Quantity size = Arrays.stream(route(order, number))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow()
                    .task()
                    .pieces();
            do {
                expected++;
            } while (order.progress().sizes().containsKey(expected));
            if (number != expected && !blocked.containsKey(order.id())) {
                inspection.fault("%s has a batch %d where %d is unused".formatted(order.id(), number, expected));
            }
            sizes.add(size);
            batch(order, number, size, entry, missing);
        }
        checkSizes(order, sizes);
        Quantity listed = Quantity.sum(sizes);
        if (quantity.isAbove(listed) && blocked.containsKey(order.id())) {
            order.operations().forEach(operation -> missing.add(operation.id()));
        } else if (!listed.equals(quantity)) {
            inspection.fault("%s has batches that do not add up to %s".formatted(order.id(), order.pieces()));
        }
    }

    /** Where begun batches leave pieces that no sizes within both limits can hold, the largest size holds. */
    private void checkSizes(Order order, List<Quantity> sizes) {
        Quantity free = order.freePieces();
        Quantity largest = Objects.requireNonNullElse(order.largestBatch(), free);
        Quantity least = order.smallestBatch();
        Quantity smallest = least != null ? least.min(free) : order.largestBatch() == null ? free : Quantity.ZERO;
        boolean canHold = !smallest.times(order.fewestBatches(free)).isAbove(free);
        boolean whole = free.isWhole() && largest.isWhole() && smallest.isWhole();
        for (Quantity size : sizes) {
            if (size.isZero() || (canHold && smallest.isAbove(size))) {
                inspection.fault("%s has a batch of %s, under %s".formatted(order.id(), size, smallest));
            } else if (order.largestBatch() != null && size.isAbove(largest)) {
                inspection.fault("%s has a batch of %s, over %s".formatted(order.id(), size, largest));
            } else if (whole && !size.isWhole()) {
                inspection.fault("%s has a batch of %s, which is not whole".formatted(order.id(), size));
            }
        }
        if (least == null && sizes.stream().filter(largest::isAbove).count() > 1) {
            inspection.fault(order.id() + " has more than one batch that is not full");
        }
    }

    private void batch(Order order, int number, Quantity size, long entry, Set<String> missing) {
        @Nullable Listed[] route = route(order, number);
        for (int position = 0; position < route.length; position++) {
            Listed listed = route[position];
            if (listed == null) {
                unlisted(order, order.operations().get(position).id(), number);
                missing.add(order.operations().get(position).id());
            } else if (!listed.task().pieces().equals(order.piecesAt(position, number, size))) {
                inspection.fault(listed.task(), "does not have the pieces that reach it");
            }
        }
        links.check(order, route, entry);
    }

    /** Of work that has begun, only that which cannot end may be left out. */
    private void unlisted(Order order, String operation, int batch) {
        Stage stage = order.progress().of(operation, batch).stage();
        if (stage instanceof Stage.Running running && inspection.endOf(order, operation, batch) == WorkingTime.NEVER) {
            if (running.machine() != null) {
                stalledMachines.add(running.machine());
            }
        } else if (stage instanceof Stage.Running || stage instanceof Stage.Done) {
            inspection.fault(new TaskId(order.id(), operation, batch) + " had begun, and is not listed");
        }
    }

    private @Nullable Listed[] route(Order order, int batch) {
        @Nullable Listed[] route = routes.getOrDefault(order.id(), Map.of()).get(batch);
        return route != null ? route : new Listed[order.operations().size()];
    }
}

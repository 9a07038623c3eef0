package io.replan.schedule;

import io.replan.schedule.PlannedTask.Part;
import io.replan.shop.Machine;
import io.replan.shop.Shop;
import io.replan.shop.WorkingTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Says when orders would end if a hindrance were gone, with no new search. For one thread. */
final class Retiming {

    /** The whole plan is timed again for the worst shared hindrances: so many, or as many as make so many tasks. */
    private static final int FEWEST_PASSES = 8;

    private static final int TIMED_TASKS = 100_000;

    /** Work that arrives earlier looks at so many idle stretches of its machine. */
    private static final int GAPS_TRIED = 16;

    /** For each shared hindrance: the orders that would be earlier without it, and their ends. */
    final Map<Hindrance, Map<String, Long>> sharedEnds = new LinkedHashMap<>();

    private final Shop shop;
    private final WaitGraph graph;
    private final List<Machine> withOutages;

    /** By machine: the tasks before which it stands idle. */
    private final Map<String, List<PlannedTask>> afterGaps = new HashMap<>();

    Retiming(Shop shop, WaitGraph graph) {
        this.shop = shop;
        this.graph = graph;
        withOutages = shop.machines().values().stream()
                .filter(machine -> machine.downtime().stream().anyMatch(down -> down.until() > shop.asOf()))
                .toList();
        worstShared(Math.max(FEWEST_PASSES, TIMED_TASKS / (1 + graph.tasks.size())))
                .forEach(hindrance -> sharedEnds.put(hindrance, endsWithout(hindrance)));
    }

    /** At most so many shared hindrances, by how long tasks wait for them. Where there are no more, one wait will do. */
    private List<Hindrance> worstShared(int most) {
        boolean ranked = graph.sharedHindrances() > most;
        Map<Hindrance, Long> waited = new LinkedHashMap<>();
        for (PlannedTask planned : graph.tasks) {
            for (Hindrance hindrance : planned.hindrances()) {
                if (hindrance.isShared() && (ranked || !waited.containsKey(hindrance))) {
                    long wait = planned.plannedEnd - planned.endInTurn(hindrance::equals);
                    if (wait > 0) {
                        waited.merge(hindrance, wait, Long::sum);
                    }
                }
            }
            if (!ranked && waited.size() == graph.sharedHindrances()) {
                break;
            }
        }
        return waited.entrySet().stream()
                .sorted(Map.Entry.<Hindrance, Long>comparingByValue().reversed())
                .limit(most)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Every task keeps its machine and its turn. */
    private Map<String, Long> endsWithout(Hindrance hindrance) {
        Predicate<Hindrance> gone = hindrance::equals;
        graph.tasks.forEach(planned -> planned.end = planned.endInTurn(gone));
        Map<String, Long> ends = new HashMap<>();
        graph.routes.forEach((order, route) -> {
            long end = last(route);
            restore(route);
            if (end < last(route)) {
                ends.put(order, end);
            }
        });
        return ends;
    }

    /** All other orders stay where they are, and this one's tasks may take their machines' idle time. */
    long endAlone(List<PlannedTask> route, Predicate<Hindrance> gone) {
        boolean earlier = false;
        for (PlannedTask planned : route) {
            planned.end = endAmongOthers(planned, gone, earlier);
            earlier |= planned.end < planned.plannedEnd;
        }
        long end = last(route);
        restore(route);
        return end;
    }

    /** The machines that could do some of these tasks, and are down all the while that one waits for another. */
    List<Machine> missedMachines(List<PlannedTask> route) {
        return withOutages.stream()
                .filter(machine -> route.stream().anyMatch(planned -> misses(planned, machine)))
                .toList();
    }

    /** The order's end if its tasks could take a machine that is down instead. */
    long endWith(List<PlannedTask> route, Machine missed) {
        Predicate<Hindrance> gone = new Hindrance(Delay.Kind.OUTAGE, missed.id())::equals;
        List<PlannedTask> movable =
                route.stream().filter(planned -> misses(planned, missed)).toList();
        long free = shop.asOf();
        for (PlannedTask planned : route) {
            planned.end = endAmongOthers(planned, PlannedTask.NOTHING, true);
            if (movable.contains(planned)) {
                WorkingTime time = graph.hours(missed.id(), planned.order, planned.operation, List.of())
                        .without(gone);
                long from = Math.max(planned.ready(Part.ARRIVAL, gone), planned.ready(Part.PROCESSING, gone));
                long work = setup(planned, missed, missed.family())
                        + planned.operation.secondsOn(missed, planned.task.pieces());
                long end = time.advance(Math.max(free, from), work);
                free = end < planned.end ? end : free;
                planned.end = Math.min(planned.end, end);
            }
        }
        long end = last(route);
        restore(route);
        return end;
    }

    private static boolean misses(PlannedTask planned, Machine machine) {
        if (planned.task.state() != Task.State.PLANNED
                || planned.task.pinned()
                || machine.id().equals(planned.task.machine())
                || planned.operation.durationOn(machine) == null) {
            return false;
        }
        long arrival = planned.ready(Part.ARRIVAL, PlannedTask.NOTHING);
        return arrival < planned.task.begin()
                && machine.downtime().stream()
                        .anyMatch(down -> down.from() <= arrival && down.until() >= planned.task.begin());
    }

    private long endAmongOthers(PlannedTask planned, Predicate<Hindrance> gone, boolean earlier) {
        Machine machine = planned.machine;
        long ownFree = PlannedTask.endOf(planned.ownAhead);
        if (machine == null) {
            return planned.endFrom(ownFree, planned.setup, gone);
        }
        boolean waiting = planned.task.state() == Task.State.PLANNED;
        if (gone.test(planned.hours.queue)) {
            return planned.endFrom(
                    ownFree, waiting ? Math.min(planned.setup, planned.operation.setup()) : planned.setup, gone);
        }
        long end = planned.endFrom(Math.max(ownFree, PlannedTask.endOf(planned.otherAhead)), planned.setup, gone);
        long arrival = Math.max(planned.ready(Part.ARRIVAL, gone), planned.ready(Part.PROCESSING, gone));
        boolean freed = earlier
                || arrival < planned.ready(Part.ARRIVAL, PlannedTask.NOTHING)
                || arrival < planned.ready(Part.PROCESSING, PlannedTask.NOTHING);
        return waiting && freed ? Math.min(end, endInGap(planned, machine, Math.max(arrival, ownFree), gone)) : end;
    }

    private long endInGap(PlannedTask planned, Machine machine, long arrival, Predicate<Hindrance> gone) {
        List<PlannedTask> gaps = afterGaps.computeIfAbsent(machine.id(), this::findGaps);
        int first =
                -1 - Collections.binarySearch(gaps, planned, (next, unused) -> next.task.begin() <= arrival ? -1 : 1);
        for (PlannedTask next : gaps.subList(first, Math.min(gaps.size(), first + GAPS_TRIED))) {
            if (next.task.start() >= planned.task.start()) {
                break;
            }
            PlannedTask before = next.ahead;
            long free = Math.max(PlannedTask.endOf(planned.ownAhead), before == null ? shop.asOf() : before.plannedEnd);
            long end = planned.endFrom(
                    free, setup(planned, machine, before == null ? machine.family() : before.family()), gone);
            if (end <= next.task.start()
                    && next.hours.without(PlannedTask.NOTHING).advance(end, setup(next, machine, planned.family()))
                            <= next.task.start()) {
                return end;
            }
        }
        return planned.plannedEnd;
    }

    private List<PlannedTask> findGaps(String machine) {
        List<PlannedTask> found = new ArrayList<>();
        for (PlannedTask next : graph.lanes.getOrDefault(machine, List.of())) {
            long free = next.ahead == null ? shop.asOf() : next.ahead.task.end();
            if (next.hours.without(PlannedTask.NOTHING).between(free, next.task.begin()) > 0) {
                found.add(next);
            }
        }
        found.sort(Comparator.comparingLong(next -> next.task.begin()));
        return found;
    }

    private long setup(PlannedTask planned, Machine machine, @Nullable String from) {
        return planned.operation.setup() + shop.changeovers().seconds(machine, from, planned.family());
    }

    private static long last(List<PlannedTask> route) {
        long end = Long.MIN_VALUE;
        for (PlannedTask planned : route) {
            end = Math.max(end, planned.end);
        }
        return end;
    }

    private static void restore(List<PlannedTask> route) {
        route.forEach(planned -> planned.end = planned.plannedEnd);
    }
}

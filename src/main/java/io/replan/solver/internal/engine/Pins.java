package io.replan.solver.internal.engine;

import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Keeps room for tasks with a pinned start while one plan is built. */
final class Pins {
    private static final double FIRST = -1e12;

    private final Problem p;
    private final ListBuilder.Guide guide;
    private final boolean first;

    /** By task: the latest start that lets every pin behind it hold; infinite where none is. */
    private final double[] latest;

    private final Map<Integer, Integer> reserved = new HashMap<>();
    private final Map<Integer, Set<Integer>> onMachine = new HashMap<>();
    private final Set<Integer> withNeeds = new LinkedHashSet<>();

    Pins(Problem problem, ListBuilder.Guide guide, boolean first) {
        p = problem;
        this.guide = guide;
        this.first = first;
        latest = new double[p.traits.pins() ? p.tasks : 0];
        for (int t = latest.length - 1; t >= 0; t--) {
            latest[t] = isPinned(t) ? p.pinnedStart[t] : Double.POSITIVE_INFINITY;
            for (int later : p.after[t]) {
                latest[t] = Math.min(latest[t], latest[later] - p.loading[later] - p.shortest(t));
            }
        }
        Map<Integer, Integer> busyUntil = new HashMap<>();
        IntStream.range(0, latest.length)
                .filter(this::isPinned)
                .boxed()
                .sorted(Comparator.comparingInt(t -> p.pinnedStart[t]))
                .forEach(task -> reserve(task, busyUntil));
    }

    /** A task's key, given the one that it would have without pins. */
    double key(int task, double plain) {
        if (latest.length == 0 || latest[task] == Double.POSITIVE_INFINITY) {
            return plain;
        }
        return first ? FIRST + latest[task] : isPinned(task) ? p.pinnedStart[task] : Math.min(plain, latest[task]);
    }

    /** The machine that is kept for a task, or else the one that the guide wants. */
    int machine(int task) {
        return isPinned(task) ? reserved.getOrDefault(task, ListBuilder.ANY_MACHINE) : guide.machine(task);
    }

    void placed(int task) {
        if (isPinned(task)) {
            onMachine.getOrDefault(machine(task), withNeeds).remove(task);
            withNeeds.remove(task);
        }
    }

    /** The pinned task that this one would make late, or -1. Work that a pin waits for is never held back. */
    int runInto(int task, int machine, int start, int end, int guarded) {
        if (latest[task] != Double.POSITIVE_INFINITY) {
            return -1;
        }
        Set<Integer> ahead = onMachine.get(machine);
        if (ahead != null && !ahead.isEmpty()) {
            int pin = ahead.iterator().next();
            int setup = Math.min(Problem.BEYOND, p.loading[pin] + p.changeover(machine, p.family[task], p.family[pin]));
            Timeline time = p.timeline(pin, machine);
            if ((time == null ? (long) end + setup : time.advance(end, setup)) > p.pinnedStart[pin]) {
                return pin;
            }
        }
        return p.needs[task].length == 0
                ? -1
                : withNeeds.stream()
                        .limit(guarded)
                        .filter(pin -> competes(task, start, end, pin))
                        .findFirst()
                        .orElse(-1);
    }

    private boolean competes(int task, int start, int end, int pin) {
        if (end <= p.pinnedStart[pin] || start >= p.pinnedStart[pin] + p.shortest(pin)) {
            return false;
        }
        for (int a = 0; a < p.needs[task].length; a++) {
            for (int b = 0; b < p.needs[pin].length; b++) {
                if (p.needs[task][a] == p.needs[pin][b]
                        && p.amounts[task][a] > p.capacity[p.needs[task][a]] - p.amounts[pin][b]) {
                    return true;
                }
            }
        }
        return false;
    }

    private void reserve(int task, Map<Integer, Integer> busyUntil) {
        IntPredicate isFree = m -> m < 0 || busyUntil.getOrDefault(m, p.ready[m]) <= p.pinnedStart[task];
        int wanted = guide.machine(task);
        int machine = wanted != ListBuilder.ANY_MACHINE
                ? wanted
                : Arrays.stream(p.options[task]).filter(isFree).findFirst().orElse(p.options[task][0]);
        reserved.put(task, machine);
        if (machine >= 0) {
            busyUntil.put(machine, p.pinnedStart[task] + p.duration(task, machine));
            onMachine.computeIfAbsent(machine, unused -> new LinkedHashSet<>()).add(task);
        }
        if (p.needs[task].length > 0) {
            withNeeds.add(task);
        }
    }

    private boolean isPinned(int task) {
        return p.pinnedStart[task] != Problem.UNPINNED;
    }
}

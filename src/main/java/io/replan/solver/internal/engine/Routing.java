package io.replan.solver.internal.engine;

import io.replan.shop.Objective;
import io.replan.solver.internal.rules.Prices;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What the engine reads from a problem again and again, worked out once. Any thread may read it. */
final class Routing {
    final Problem p;
    final WorkClock clock;

    /** By task: its least processing time. */
    final int[] shortest;

    /** By task: the next task of its order, or -1. */
    final int[] next;

    /** By task: the least work from its end to the end of its order, and to the end of all that waits for it. */
    final int[] ownTail;

    final int[] tail;

    /** By order: its first task. An order's tasks are consecutive, and a last entry closes them. */
    final int[] firstTask;

    /** By order: its tasks for which no other of its tasks waits. */
    final int[][] lastTasks;

    /** By task: the number of its set of machines, and by that number the set. */
    final int[] centre;

    final int[][] centres;

    /** Whether some task takes longer on one machine than on another. */
    final boolean unrelated;

    /** Families are numbered below this. */
    final int families;

    /** Of the orders that count. */
    final double meanWeight;

    /** A typical task's processing time, and its setup in the first plan. */
    final double typicalWork;

    final double typicalSetup;

    /**
     * By order: whether it is one of those whose latest end decides the cost. That is all of them for a makespan, and
     * all that a sole dated order waits for, such as a project's handover. Empty where the cost is a true sum.
     */
    final boolean[] finishers;

    /** The last end in the first plan. */
    final int span;

    Routing(Plan first) {
        p = first.problem;
        shortest = new int[p.tasks];
        next = new int[p.tasks];
        ownTail = new int[p.tasks];
        tail = new int[p.tasks];
        firstTask = new int[p.orders + 1];
        int[] lasts = new int[p.orders];
        double work = 0;
        double setups = 0;
        int latest = 1;
        for (int t = p.tasks - 1; t >= 0; t--) {
            shortest[t] = p.shortest(t);
            follow(t);
            firstTask[p.order[t] + 1]++;
            lasts[p.order[t]] += next[t] < 0 ? 1 : 0;
            work += shortest[t];
            setups += Math.min(first.setupEnd[t] - first.setupStart[t], (long) p.loading[t] + p.longestChangeover());
            latest = Math.max(latest, first.end[t] < Problem.BEYOND ? first.end[t] : 0);
        }
        for (int o = 0; o < p.orders; o++) {
            firstTask[o + 1] += firstTask[o];
        }
        lastTasks = new int[p.orders][];
        Arrays.setAll(lastTasks, o -> new int[lasts[o]]);
        for (int t = 0; t < p.tasks; t++) {
            if (next[t] < 0) {
                lastTasks[p.order[t]][--lasts[p.order[t]]] = t;
            }
        }
        typicalWork = Math.max(1, work / p.tasks);
        typicalSetup = setups / p.tasks;
        span = latest;
        clock = new WorkClock(p, span);
        centre = new int[p.tasks];
        centres = numberCentres();
        finishers = finishers(p);
        unrelated = IntStream.range(0, p.tasks).anyMatch(this::hasSlowOption);
        families = 1
                + IntStream.concat(Arrays.stream(p.family), Arrays.stream(p.startFamily))
                        .max()
                        .orElse(0);
        Prices prices = p.rules.prices();
        meanWeight = prices != null
                ? prices.typical(p, typicalWork)
                : Arrays.stream(p.weight).filter(weight -> weight > 0).average().orElse(1);
    }

    /** Whether the cost depends only on when the last of the {@link #finishers} ends. */
    boolean hasDeadline() {
        return finishers.length > 0;
    }

    /** When the last of the {@link #finishers} ends, by these ends of tasks. */
    int finish(int[] end) {
        int finish = 0;
        for (int o = 0; o < finishers.length; o++) {
            finish = finishers[o] ? Math.max(finish, orderEnd(o, end)) : finish;
        }
        return finish;
    }

    int orderEnd(int order, int[] end) {
        int latest = p.settledEnd[order];
        for (int task : lastTasks[order]) {
            latest = Math.max(latest, end[task]);
        }
        return latest;
    }

    static boolean[] finishers(Problem p) {
        boolean[] finishers = new boolean[p.orders];
        if (p.objective == Objective.MAKESPAN) {
            Arrays.fill(finishers, true);
            return finishers;
        }
        int[] counted =
                IntStream.range(0, p.orders).filter(o -> p.weight[o] > 0).toArray();
        int feeders = 0;
        for (int t = p.tasks - 1; t >= 0 && counted.length == 1 && p.rules.prices() == null; t--) {
            for (int earlier : p.before[t]) {
                int feeder = p.order[earlier];
                if ((p.order[t] == counted[0] || finishers[p.order[t]]) && feeder != counted[0] && !finishers[feeder]) {
                    finishers[feeder] = true;
                    feeders++;
                }
            }
        }
        return feeders > 1 ? finishers : new boolean[0];
    }

    /** By machine + 1: the centres that it is in. */
    int[][] centresByMachine() {
        int[] counts = new int[p.machines + 1];
        Arrays.stream(centres).flatMapToInt(Arrays::stream).forEach(m -> counts[m + 1]++);
        int[][] byMachine = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int c = 0; c < centres.length; c++) {
            for (int m : centres[c]) {
                byMachine[m + 1][--counts[m + 1]] = c;
            }
        }
        return byMachine;
    }

    private boolean hasSlowOption(int task) {
        for (int duration : p.durations[task]) {
            if (duration > shortest[task]) {
                return true;
            }
        }
        return false;
    }

    private void follow(int task) {
        next[task] = -1;
        for (int later : p.after[task]) {
            long step = (long) shortest[later] + p.loading[later];
            tail[task] = (int) Math.min(Problem.BEYOND, Math.max(tail[task], step + tail[later]));
            if (p.order[later] == p.order[task] && step + ownTail[later] >= ownTail[task]) {
                ownTail[task] = (int) Math.min(Problem.BEYOND, step + ownTail[later]);
                next[task] = later;
            }
        }
    }

    private int[][] numberCentres() {
        List<int[]> sets = new ArrayList<>();
        IdentityHashMap<int[], Integer> same = new IdentityHashMap<>();
        Map<List<Integer>, Integer> equal = new HashMap<>();
        for (int t = 0; t < p.tasks; t++) {
            centre[t] = same.computeIfAbsent(
                    p.options[t],
                    options ->
                            equal.computeIfAbsent(Arrays.stream(options).boxed().toList(), unused -> {
                                sets.add(options);
                                return sets.size() - 1;
                            }));
        }
        return sets.toArray(int[][]::new);
    }
}

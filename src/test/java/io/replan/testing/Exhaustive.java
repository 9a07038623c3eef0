package io.replan.testing;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tries every split, every list and every choice of machines. That is the optimum, unless setups compete for a crew while
 * tasks also wait for each other or for resources: a list cannot then express every plan.
 */
public final class Exhaustive {
    private final Problem problem;
    private final Timetable timetable;
    private final int[] list;
    private final int[] machine;
    private final boolean[] placed;
    private Plan best;

    private Exhaustive(Problem problem) {
        this.problem = problem;
        timetable = new Timetable(problem);
        list = new int[problem.tasks];
        machine = new int[problem.tasks];
        placed = new boolean[problem.tasks];
    }

    public static Plan best(Problem problem) {
        return bestOfSplits(problem, new int[problem.orders][], 0);
    }

    /** Whether {@link #best} is sure to be the optimum. */
    public static boolean isExact(Problem problem) {
        return !problem.traits.crew() || !(problem.traits.precedence() || problem.traits.resources());
    }

    private static Plan bestOfSplits(Problem problem, int[][] sizes, int order) {
        if (order == problem.orders) {
            Exhaustive search = new Exhaustive(problem.batches.resplit(sizes));
            search.extend(0);
            return search.best;
        }
        if (!problem.batches.splittable(order)) {
            return bestOfSplits(problem, sizes, order + 1);
        }
        int pieces = Arrays.stream(problem.batches.sizes(order)).sum();
        Plan best = null;
        for (int[] split : partitions(pieces, problem.batches.minBatch(order))) {
            sizes[order] = split;
            Plan plan = bestOfSplits(problem, sizes, order + 1);
            best = best == null || plan.isBetterThan(best) ? plan : best;
        }
        return best;
    }

    private static List<int[]> partitions(int pieces, int least) {
        List<int[]> all = new ArrayList<>();
        all.add(new int[] {pieces});
        for (int first = least; 2 * first <= pieces; first++) {
            for (int[] rest : partitions(pieces - first, first)) {
                all.add(IntStream.concat(IntStream.of(first), Arrays.stream(rest))
                        .toArray());
            }
        }
        return all;
    }

    private void extend(int size) {
        if (size == problem.tasks) {
            timetable.reset();
            Arrays.stream(list).forEach(task -> timetable.place(task, machine[task]));
            Plan plan = timetable.plan();
            best = best == null || plan.isBetterThan(best) ? plan : best;
            return;
        }
        for (int task = 0; task < problem.tasks; task++) {
            if (!placed[task] && Arrays.stream(problem.before[task]).allMatch(earlier -> placed[earlier])) {
                placed[task] = true;
                list[size] = task;
                for (int option : problem.options[task]) {
                    machine[task] = option;
                    extend(size + 1);
                }
                placed[task] = false;
            }
        }
    }
}

package io.replan.solver.search;

import io.replan.shop.Objective;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/**
 * What annealing lowers: weighted tardiness, a little for slack and a great deal for violations. A makespan becomes
 * tardiness against a target, so that every order near the end counts, and not just the last.
 */
final class Energy {
    /** How many missed ticks of a pin are as bad as a task that does not fit. */
    private static final double UNPLACED_TICKS = 1000;

    /** Enough to lead over the plateaus of the cost. */
    static final double SLACK_RATE = 0.01;

    /** By order. */
    final double[] weight;

    final int[] due;

    /** By order: its tasks for which no other task of the order waits. */
    final int[][] lastTasks;

    /** By task: whether it is one of {@link #lastTasks}. */
    final boolean[] isLast;

    /** For each tick by which a pin is missed, and each task outside a machine's limits. */
    final double penalty;

    /** A typical task's time, with its setup. */
    final double typicalWork;

    /** For each tick of slack. */
    double slackRate = SLACK_RATE;

    private final Problem p;

    /** Weights are scaled to a mean of 1 over the tasks, so that energy is in ticks. */
    Energy(Plan plan) {
        p = plan.problem;
        due = p.due.clone();
        isLast = new boolean[p.tasks];
        int[] counts = new int[p.orders];
        double weights = 0;
        double work = 0;
        int span = 1;
        for (int t = 0; t < p.tasks; t++) {
            isLast[t] = true;
            for (int later : p.after[t]) {
                isLast[t] &= p.order[later] != p.order[t];
            }
            counts[p.order[t]] += isLast[t] ? 1 : 0;
            span = Math.max(span, plan.end[t] < Problem.BEYOND ? plan.end[t] : 0);
            weights += (double) p.weight[p.order[t]];
            work += (double) p.shortest(t) + p.loading[t] + p.longestChangeover() / 4.0;
        }
        lastTasks = new int[p.orders][];
        Arrays.setAll(lastTasks, o -> new int[counts[o]]);
        for (int t = 0; t < p.tasks; t++) {
            if (isLast[t]) {
                lastTasks[p.order[t]][--counts[p.order[t]]] = t;
            }
        }
        double mean = weights > 0 ? weights / p.tasks : 1;
        weight = new double[p.orders];
        Arrays.setAll(weight, o -> p.objective == Objective.MAKESPAN ? 1 : (double) p.weight[o] / mean);
        typicalWork = Math.max(1, work / p.tasks);
        penalty = (1 + Arrays.stream(weight).sum()) * (span + 10 * typicalWork);
    }

    /** Sets the makespan to aim for. */
    void aimAt(long makespan) {
        Arrays.fill(due, (int) makespan);
    }

    double ofOrder(int order, int end) {
        return weight[order] * (double) Math.max(0, (long) end - due[order]);
    }

    double ofTask(int task, int start, int end, int setupSpan) {
        double slack = slackRate * ((double) end + setupSpan);
        if (end >= Problem.BEYOND) {
            return slack + penalty * UNPLACED_TICKS;
        }
        return p.pinnedStart[task] == Problem.UNPINNED ? slack : slack + penalty * (start - p.pinnedStart[task]);
    }

    /** What {@link #ofTask} gains for each tick that the task is earlier. */
    double slope(int task, int start) {
        return p.pinnedStart[task] != Problem.UNPINNED && start > p.pinnedStart[task] ? slackRate + penalty : slackRate;
    }

    int outsideLimits(int machine, int taken) {
        return machine < 0 ? 0 : Math.max(0, p.minTasks[machine] - taken) + Math.max(0, taken - p.maxTasks[machine]);
    }
}

package io.replan.solver.resources;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.search.project.Packing;
import io.replan.solver.search.project.Project;
import java.util.Arrays;

/**
 * A project of at most 64 tasks, so that a set of them is a long, with time running forward or backward. A plan read
 * backward is a plan, and some shops are far easier to refute from their end.
 */
final class Network {
    static final int MOST_TASKS = Long.SIZE;

    final Project project;
    final Packing packing;
    final int tasks;
    final long all;
    final int[] duration;

    /** By task. */
    final int[] release;

    /** By task: the least time from its start to the end of the plan. */
    final int[] reach;

    /** By task: those that must end first. */
    final long[] before;

    /** By task: those that neither a link nor a resource keeps from running beside it. */
    final long[] beside;

    /** The packing's times and what is free from each on; backward, only the last. */
    final int[] times;

    final long[] free;

    private final boolean forward;

    /** Backward only where nothing is held. */
    Network(Project project, Packing packing, boolean forward) {
        this.project = project;
        this.packing = packing;
        this.forward = forward;
        tasks = project.tasks;
        all = -1L >>> (Long.SIZE - tasks);
        duration = project.duration;
        release = forward ? project.release : new int[tasks];
        times = forward ? packing.times : new int[] {0};
        free = Arrays.copyOfRange(
                packing.free, packing.free.length - times.length * packing.words, packing.free.length);
        reach = new int[tasks];
        before = new long[tasks];
        Problem p = project.problem;
        for (int t = 0; t < tasks; t++) {
            int head = project.release[t];
            for (int other : forward ? p.before[t] : p.after[t]) {
                before[t] |= 1L << other;
            }
            for (int earlier : p.before[t]) {
                head = Math.max(head, reach[earlier]);
            }
            reach[t] = duration[t] + (forward ? project.tail[t] : head);
        }
        beside = partners();
    }

    /** Whether a task fits in what is free; {@code at} is the first word of that. */
    boolean fits(int task, long[] room, int at) {
        long lacking = 0;
        for (int w = 0; w < packing.words; w++) {
            lacking |= ~(room[at + w] - packing.demand[task * packing.words + w]) & packing.guards[w];
        }
        return lacking == 0;
    }

    /** Writes what is left beside a task that fits. */
    void take(int task, long[] room, int from, int to) {
        for (int w = 0; w < packing.words; w++) {
            room[to + w] = room[from + w] - packing.demand[task * packing.words + w];
        }
    }

    /** Writes the whole capacity. */
    void empty(long[] room, int at) {
        System.arraycopy(free, free.length - packing.words, room, at, packing.words);
    }

    /** The shop's plan from the tasks' ends in this direction. */
    Plan plan(int[] end, int makespan) {
        int[] start = new int[tasks];
        Arrays.setAll(start, t -> forward ? end[t] - duration[t] : makespan - end[t]);
        return project.plan(start);
    }

    private long[] partners() {
        long[] earlier = new long[tasks];
        long[] partners = new long[tasks];
        long[] room = new long[packing.words];
        for (int t = 0; t < tasks; t++) {
            for (int other : project.problem.before[t]) {
                earlier[t] |= earlier[other] | 1L << other;
            }
            empty(room, 0);
            take(t, room, 0, 0);
            for (int other = 0; other < t; other++) {
                if ((earlier[t] >>> other & 1) == 0 && fits(other, room, 0)) {
                    partners[t] |= 1L << other;
                    partners[other] |= 1L << t;
                }
            }
        }
        return partners;
    }
}

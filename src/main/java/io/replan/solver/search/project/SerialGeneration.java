package io.replan.solver.search.project;

import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Budget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns a list of tasks into a plan by giving each in turn its earliest start, forward or with time running backward.
 * What is free is a linked list of steps, so the cost does not depend on the length of a tick, and a task's search
 * begins at the very step at which its last predecessor ends. For one thread.
 */
final class SerialGeneration {
    /** The makespan of a pass that the budget cut short, or whose list leaves some task without its materials. */
    static final int UNFINISHED = Integer.MAX_VALUE;

    private static final int STEPS_A_QUESTION = 20_000;

    /** By task, in the last pass. */
    final int[] start;

    private final Project project;
    private final Packing packing;
    private final Budget budget;
    private final @Nullable StockPass stock;
    private final int words;
    private final int[] releaseStep;

    /** By task: the time and the step of its end, as one number that compares by time. */
    private final long[] end;

    private final int[] time;
    private final int[] next;
    private final long[] free;
    private final int[] place;
    private int steps;
    private int effort;

    SerialGeneration(Project project, Packing packing, Budget budget) {
        this.project = project;
        this.packing = packing;
        this.budget = budget;
        words = packing.words;
        start = new int[project.tasks];
        end = new long[project.tasks];
        releaseStep = new int[project.tasks];
        Arrays.setAll(releaseStep, t -> Arrays.binarySearch(packing.times, project.release[t]));
        int most = project.tasks + packing.times.length + 1;
        time = new int[most];
        next = new int[most];
        place = new int[most];
        free = new long[most * words];
        Stocks stocks = project.problem.rules.stocks();
        stock = stocks == null ? null : new StockPass(project.problem, stocks, most);
    }

    /**
     * Plans a list and returns the makespan. A backward pass leaves out holds and releases, so it only suggests an order.
     *
     * @param opposite gets the tasks by falling end: the list that justifies this plan in the other direction
     */
    int pass(boolean forward, int[] list, int[] opposite) {
        clear(forward ? 0 : packing.times.length - 1);
        if (stock != null && !stock.begin(forward, list, steps)) {
            return UNFINISHED;
        }
        int[][] waitsFor = forward ? project.problem.before : project.problem.after;
        long last = 0;
        for (int task : list) {
            long arrival = forward ? (long) project.release[task] << 32 | releaseStep[task] : 0;
            for (int other : waitsFor[task]) {
                long ends = end[other];
                arrival = ends > arrival ? ends : arrival;
            }
            int first = stock == null ? (int) arrival : stock.earliest(task, (int) arrival, time, next);
            if (project.duration[task] == 0) {
                start[task] = time[first];
                end[task] = (long) time[first] << 32 | first;
            } else {
                first = earliest(task, first);
                occupy(task, first);
            }
            if (stock != null) {
                stock.book(task, first, (int) end[task], time, next);
                effort += steps;
            }
            last = Math.max(last, end[task]);
            if (effort > STEPS_A_QUESTION) {
                effort = 0;
                if (budget.spent()) {
                    return UNFINISHED;
                }
            }
        }
        sortByFallingEnd(list, opposite);
        return (int) (last >>> 32);
    }

    private void clear(int from) {
        int count = packing.times.length - from;
        System.arraycopy(packing.times, from, time, 0, count);
        System.arraycopy(packing.free, from * words, free, 0, count * words);
        for (int step = 0; step < count; step++) {
            next[step] = step + 1;
        }
        time[0] = 0;
        time[count] = Integer.MAX_VALUE;
        steps = count + 1;
    }

    private int earliest(int task, int from) {
        int duration = project.duration[task];
        long demand = packing.demand[task * words];
        long guards = packing.guards[0];
        int first = from;
        int until = time[from] + duration;
        int seen = 0;
        for (int step = from; time[step] < until; seen++) {
            boolean fits = words == 1 ? ((free[step] - demand) & guards) == guards : fits(task, step);
            step = next[step];
            if (!fits) {
                first = step;
                until = time[step] + duration;
            }
        }
        effort += seen * words;
        return first;
    }

    private boolean fits(int task, int step) {
        long lacking = 0;
        for (int w = 0; w < words; w++) {
            lacking |= ~(free[step * words + w] - packing.demand[task * words + w]) & packing.guards[w];
        }
        return lacking == 0;
    }

    private void occupy(int task, int first) {
        int until = time[first] + project.duration[task];
        int step = first;
        while (time[next[step]] < until) {
            take(task, step);
            step = next[step];
        }
        if (time[next[step]] > until) {
            time[steps] = until;
            next[steps] = next[step];
            if (words == 1) {
                free[steps] = free[step];
            } else {
                System.arraycopy(free, step * words, free, steps * words, words);
            }
            if (stock != null) {
                stock.split(step, steps);
            }
            next[step] = steps++;
        }
        take(task, step);
        start[task] = time[first];
        end[task] = (long) until << 32 | next[step];
    }

    private void take(int task, int step) {
        if (words == 1) {
            free[step] -= packing.demand[task];
            return;
        }
        for (int w = 0; w < words; w++) {
            free[step * words + w] -= packing.demand[task * words + w];
        }
    }

    /** A counting sort over the steps. Ties come out in reverse, which keeps tasks that take no time in order. */
    private void sortByFallingEnd(int[] list, int[] sorted) {
        Arrays.fill(place, 0, steps, 0);
        for (int task : list) {
            place[(int) end[task]]++;
        }
        for (int step = 0, left = list.length; left > 0; step = next[step]) {
            int count = place[step];
            place[step] = left;
            left -= count;
        }
        for (int task : list) {
            sorted[--place[(int) end[task]]] = task;
        }
    }
}

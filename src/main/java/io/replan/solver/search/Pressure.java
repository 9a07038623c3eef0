package io.replan.solver.search;

import io.replan.shop.Objective;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/**
 * What each tick of a task's end costs: its own slope, and that of every task and late order that it holds back.
 *
 * <p>Energy is convex in the ends while machines' sequences stay as they are. So once a trial has placed all the tasks
 * that it rearranged, these slopes give a lower bound on what the rest of the list will add. With a crew, resources or
 * calendars it is only a good guess.
 */
final class Pressure {
    /** By task. */
    final double[] total;

    /** The plan's measures, as in {@link Plan}. */
    long violation;

    long cost;
    long slack;
    double energy;

    private final Problem p;
    private final Energy rates;
    private final Decoder times;

    /** By task: the part of {@link #total} that comes from other tasks, and the task that it presses on in turn. */
    private final double[] passed;

    private final int[] cause;
    private final double[] ofTask;

    /** By task: whether it is the last of its order in the list, and then what the order costs. */
    private final boolean[] closes;

    private final int[] seen;
    private int round;

    Pressure(Problem problem, Energy rates, Decoder times) {
        p = problem;
        this.rates = rates;
        this.times = times;
        total = new double[p.tasks];
        passed = new double[times.nobody + 1];
        cause = new int[p.tasks];
        ofTask = new double[p.tasks];
        closes = new boolean[p.tasks];
        seen = new int[p.orders];
    }

    /** Measures a list that is being kept. */
    void measure(int[] list, int[] start, int[] setupSpan, int[] causes) {
        round++;
        Arrays.fill(passed, 0);
        Arrays.fill(total, 0);
        violation = 0;
        slack = 0;
        energy = 0;
        cost = 0;
        for (int at = p.tasks - 1; at >= 0; at--) {
            int task = list[at];
            int end = times.end[task];
            double own = rates.ofTask(task, start[task], end, setupSpan[task]);
            closes[task] = rates.isLast[task] && seen[p.order[task]] != round;
            if (closes[task]) {
                own += close(p.order[task]);
            }
            ofTask[task] = own;
            energy += own;
            slack += (long) end + setupSpan[task];
            if (end >= Problem.BEYOND) {
                violation += Plan.UNPLACED;
            } else if (p.pinnedStart[task] != Problem.UNPINNED) {
                violation += start[task] - p.pinnedStart[task];
            }
            total[task] += passed[task] + rates.slope(task, start[task]);
            cause[task] = causes[task];
            passed[causes[task]] += total[task];
        }
    }

    /** What a newly placed task adds to the bound. Over all the placed tasks, these add up to the true change. */
    double charge(int task) {
        double own = rates.ofTask(task, times.start[task], times.end[task], times.setupSpan[task]);
        if (closes[task]) {
            own += rates.ofOrder(p.order[task], orderEnd(p.order[task]));
        }
        return own - ofTask[task] + passed[task] * times.shift[task] - total[task] * times.shift[cause[task]];
    }

    /** The task that decides when a task of the kept list starts; not a task where none does. */
    int cause(int task) {
        return cause[task];
    }

    private double close(int order) {
        seen[order] = round;
        int end = orderEnd(order);
        if (end > rates.due[order] && end > p.settledEnd[order]) {
            for (int task : rates.lastTasks[order]) {
                if (times.end[task] == end) {
                    total[task] += rates.weight[order];
                    break;
                }
            }
        }
        cost = p.objective == Objective.MAKESPAN
                ? Math.max(cost, end)
                : cost + p.weight[order] * Math.max(0, (long) end - p.due[order]);
        return rates.ofOrder(order, end);
    }

    private int orderEnd(int order) {
        int end = p.settledEnd[order];
        for (int task : rates.lastTasks[order]) {
            end = Math.max(end, times.end[task]);
        }
        return end;
    }
}

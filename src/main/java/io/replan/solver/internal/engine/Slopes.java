package io.replan.solver.internal.engine;

import io.replan.solver.internal.timing.Evaluator;
import io.replan.solver.model.Problem;

/**
 * What a delay of each task would cost, from one backward pass: each order's rate flows back along its critical path,
 * and is shared where two paths are nearly critical. These are the tails of critical-path methods, for any objective.
 * Times are on the {@link WorkClock}. For one thread.
 */
final class Slopes {
    /** Within so many typical tasks of each other, two paths share a rate. */
    private static final double BLEND = 0.3;

    /** An order's slope is taken over so many typical tasks either way. */
    private static final double SOFT = 0.15;

    /** By node. */
    final int[] end;

    /** By task: when its work arrives, and how much later it ends than that and its machine explain. */
    final int[] arrival;

    final int[] lag;

    /** By task: what each tick of its end costs in all. */
    final double[] rate;

    /** By task: what each tick of its end after {@link #freeUntil} costs through its route alone. */
    final double[] routeRate;

    final int[] freeUntil;

    /** By task: the part of {@link #rate} that does not pass to the next task on its machine. */
    final double[] ownRate;

    /** By task: what each tick of its end costs its order, if it is the last to end. */
    private final double[] orderRate;

    /** By task: when its machine is ready for it. */
    private final int[] ready;

    /** By task: the share of its rate that passes to the task before it on its machine. */
    private final double[] machineShare;

    private final Routing routing;
    private final Solution solution;
    private final Problem p;
    private final Evaluator times;
    private final int blend;
    private final int soft;

    Slopes(Routing routing, Solution solution) {
        this.routing = routing;
        this.solution = solution;
        p = routing.p;
        times = solution.times;
        end = new int[times.end.length];
        arrival = new int[p.tasks];
        lag = new int[p.tasks];
        rate = new double[p.tasks];
        routeRate = new double[p.tasks];
        freeUntil = new int[p.tasks];
        ownRate = new double[p.tasks];
        orderRate = new double[p.tasks];
        ready = new int[p.tasks];
        machineShare = new double[p.tasks];
        blend = Math.max(1, (int) (BLEND * routing.typicalWork));
        soft = p.traits.precedence() && !routing.hasDeadline() ? (int) (SOFT * routing.typicalWork) : 0;
        for (int node = p.tasks; node < end.length; node++) {
            end[node] = routing.clock.work(times.end[node]);
        }
    }

    /** Reads all the window's times again. Tasks outside keep the slopes that they had. */
    void refresh(Cost cost) {
        refresh(solution.list, solution.size, cost);
    }

    /** The same where only the first so many of these tasks, which are in the list's order, have been timed again. */
    void refresh(int[] retimed, int count, Cost cost) {
        int last = -1;
        for (int at = 0; at < count; at++) {
            int task = retimed[at];
            measure(task);
            last = Math.max(last, solution.place[task]);
            for (int k = 0; routing.next[task] < 0 && k < routing.lastTasks[p.order[task]].length; k++) {
                int closing = routing.lastTasks[p.order[task]][k];
                orderRate[closing] = orderRate(closing, cost);
                last = Math.max(last, solution.place[closing]);
            }
        }
        for (int at = last; at >= 0; at--) {
            price(solution.list[at], cost);
        }
        solution.effort += (count + last) / 4;
    }

    /** Whether a task's end is priced as its order's. */
    boolean closesOrder(int task) {
        return routing.next[task] < 0 && (p.after[task].length == 0 || routing.hasDeadline());
    }

    /** Where a task would end behind a node that ends then, after such a setup. */
    int endBehind(int task, int free, int setup, int work) {
        int start = p.loading[task] > 0 ? Math.max(free, arrival[task]) + setup : Math.max(free + setup, arrival[task]);
        return start + work + lag[task];
    }

    private void measure(int task) {
        int arrives = p.release[task] == 0 ? 0 : routing.clock.work(p.release[task]);
        for (int earlier : p.before[task]) {
            arrives = Math.max(arrives, end[earlier]);
        }
        int free = end[solution.sequences.previous[task]];
        arrival[task] = arrives;
        end[task] = routing.clock.work(times.end[task]);
        ready[task] = p.loading[task] > 0 ? free : free + times.setupWork[task];
        lag[task] = 0;
        lag[task] = end[task] - endBehind(task, free, times.setupWork[task], solution.sequences.work[task]);
        machineShare[task] = p.before[task].length == 0 && ready[task] >= arrives
                ? 1
                : Math.max(0, Math.min(1, 0.5 + 0.5 * ((double) ready[task] - arrives) / blend));
    }

    private void price(int task, Cost cost) {
        double own = orderRate[task];
        double route = own;
        int free = own > 0 ? 0 : Problem.BEYOND;
        if (!closesOrder(task) || p.after[task].length > 1) {
            for (int later : p.after[task]) {
                own += end[task] < arrival[later] ? 0 : rate[later] * (1 - machineShare[later]);
                route += rate[later];
                free = Math.min(
                        free, end[task] < arrival[later] ? Math.max(ready[later], arrival[later]) : ready[later]);
            }
        }
        own += p.pinnedStart[task] != Problem.UNPINNED && times.start[task] > p.pinnedStart[task] ? cost.penalty : 0;
        own += cost.lostTimeRate(task, times.end[task]);
        int next = solution.sequences.next[task];
        ownRate[task] = own;
        routeRate[task] = route;
        freeUntil[task] = free;
        rate[task] = next == Sequences.END ? own : own + rate[next] * machineShare[next];
    }

    /** The slope of the order's cost, taken over a little time either way, so that a break just ahead shows. */
    private double orderRate(int task, Cost cost) {
        int order = p.order[task];
        if (routing.lastTasks[order].length > 1 && times.end[task] < routing.orderEnd(order, times.end)) {
            return 0;
        }
        int ends = routing.clock.work(times.end[task]);
        int early = routing.clock.moment(ends - soft - 1);
        int late = routing.clock.moment(ends + soft);
        return (cost.ofOrder(order, late) - cost.ofOrder(order, early)) / (2 * soft + 1);
    }
}

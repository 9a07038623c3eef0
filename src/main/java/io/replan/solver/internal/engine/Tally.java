package io.replan.solver.internal.engine;

import io.replan.solver.internal.timing.Evaluator;
import io.replan.solver.model.Problem;

/**
 * Keeps a solution's {@link Cost} up to date through its moves. What a window does to the work after it is priced by the
 * {@link Slopes} of that work. For one thread.
 */
final class Tally {
    /** The cost of the kept solution, but for a constant. */
    double total;

    private final Routing routing;
    private final Problem p;
    private final Solution solution;
    private final Sequences sequences;
    private final Evaluator times;
    private final Slopes slopes;
    private final PreviousPlan previous;
    private Cost cost;

    /** What each task, order and machine adds in the kept solution, and in the trial. */
    private final double[] kept;

    private final double[] tried;
    private final int[] terms;
    private int termCount;

    /** By order: the last round of weighing that had it. */
    private final int[] weighed;

    private int round;

    /** By machine: how many tasks keep their old place. */
    private final int[] staying;

    private final int[] triedStaying;
    private final int[] piles;

    /** By machine: its first task after the window, or {@link Sequences#END}. */
    private final int[] follower;

    /** By task: the price of its end for the tasks outside the window that wait for it. */
    private final double[] exitRate;

    private final int[] exitFrom;
    private int moved;

    Tally(Routing routing, Solution solution, Slopes slopes, PreviousPlan previous, Cost cost) {
        this.routing = routing;
        this.solution = solution;
        this.slopes = slopes;
        this.previous = previous;
        this.cost = cost;
        p = routing.p;
        sequences = solution.sequences;
        times = solution.times;
        kept = new double[p.tasks + p.orders + p.machines + 1];
        tried = new double[kept.length];
        terms = new int[kept.length];
        weighed = new int[p.orders];
        staying = new int[p.machines];
        triedStaying = new int[p.machines];
        piles = new int[previous.held];
        follower = new int[p.machines];
        exitRate = new double[p.tasks];
        exitFrom = new int[p.tasks];
    }

    /** Prices the edge of the solution's window. */
    void frame(Queues queues) {
        System.arraycopy(queues.follower, 0, follower, 0, p.machines);
        for (int at = 0; at < solution.size; at++) {
            int task = solution.list[at];
            boolean leaves = false;
            for (int later : p.after[task]) {
                leaves |= solution.place[later] == Solution.OUTSIDE;
            }
            exitRate[task] = leaves && !slopes.closesOrder(task) ? slopes.routeRate[task] : 0;
            exitFrom[task] = slopes.freeUntil[task];
        }
    }

    /** Adds everything up afresh, by this cost. */
    void recount(Cost by) {
        cost = by;
        termCount = 0;
        round++;
        for (int at = 0; at < solution.size; at++) {
            weighTask(solution.list[at]);
        }
        moved = previous.held + previous.resized;
        for (int m = 0; m < p.machines; m++) {
            weighMachine(m);
            staying[m] = triedStaying[m];
            moved -= staying[m];
        }
        weighPlantRules();
        total = 0;
        for (int at = 0; at < termCount; at++) {
            kept[terms[at]] = 0;
        }
        commit();
    }

    /** How much more the retimed solution costs than the kept one. */
    double change() {
        termCount = 0;
        round++;
        for (int at = 0; at < solution.retimedCount; at++) {
            weighTask(solution.retimed[at]);
        }
        for (int at = 0; at < solution.editedCount; at++) {
            weighMachine(solution.edited[at]);
        }
        weighPlantRules();
        double change = 0;
        for (int at = 0; at < termCount; at++) {
            change += tried[terms[at]] - kept[terms[at]];
        }
        return change;
    }

    /** Takes over the last {@link #change}, before the solution keeps it. */
    void keep() {
        for (int at = 0; at < solution.editedCount; at++) {
            int m = solution.edited[at];
            moved += staying[m] - triedStaying[m];
            staying[m] = triedStaying[m];
        }
        commit();
    }

    int moved() {
        return moved;
    }

    private void commit() {
        for (int at = 0; at < termCount; at++) {
            total += tried[terms[at]] - kept[terms[at]];
            kept[terms[at]] = tried[terms[at]];
        }
    }

    /** What the plant rules add: missed waits, and the costs that are no rising function of an order's end. */
    private void weighPlantRules() {
        PlantTiming plant = solution.plant;
        if (plant == null) {
            return;
        }
        double value = cost.penalty * (double) Math.min(plant.violation(), Integer.MAX_VALUE);
        if (p.rules.prices() != null) {
            value += cost.inOwnUnits(plant.cost());
            for (int o = 0; o < p.orders; o++) {
                value -= routing.lastTasks[o].length == 0 ? 0 : cost.priceOfEnd(o, routing.orderEnd(o, times.end));
            }
            for (int t = 0; t < p.tasks; t++) {
                value -= cost.setupPrice * times.setupWork[t];
            }
        }
        tried[kept.length - 1] = value;
        terms[termCount++] = kept.length - 1;
    }

    private void weighTask(int task) {
        int end = times.end[task];
        double value = cost.ofWork(times.setupWork[task], sequences.work[task])
                + cost.ofLostTime(task, times.setupWork[task], end)
                + cost.ofViolation(task, times.start[task], end);
        if (exitRate[task] > 0) {
            value += exitRate[task] * Math.max(routing.clock.work(end), exitFrom[task]);
        }
        int next = sequences.next[task];
        if (next != Sequences.END && solution.place[next] == Solution.OUTSIDE) {
            value += ofFollower(task, next);
        }
        if (routing.next[task] < 0) {
            int order = p.order[task];
            if (routing.lastTasks[order].length == 1) {
                value += cost.ofOrder(order, Math.max(end, p.settledEnd[order]));
            } else {
                weighOrder(order);
            }
        }
        tried[task] = value;
        terms[termCount++] = task;
    }

    /** For an order that ends with several tasks, each of which may ask. */
    private void weighOrder(int order) {
        if (weighed[order] != round) {
            weighed[order] = round;
            tried[p.tasks + order] = cost.ofOrder(order, routing.orderEnd(order, times.end));
            terms[termCount++] = p.tasks + order;
        }
    }

    private double ofFollower(int node, int task) {
        int on = sequences.machine[task];
        int setup = p.loading[task] + times.changeover(on, node, task);
        int end = slopes.endBehind(task, routing.clock.work(times.end[node]), setup, sequences.work[task]);
        return slopes.rate[task] * end + cost.ofWork(setup, 0);
    }

    private void weighMachine(int m) {
        int piled = 0;
        for (int t = sequences.next[sequences.head(m)];
                t != Sequences.END && previous.held > 0;
                t = sequences.next[t]) {
            piled += previous.home[t] == m && PreviousPlan.stack(piles, 0, piled, previous.rank[t]) ? 1 : 0;
        }
        triedStaying[m] = piled;
        double value = cost.penalty * cost.outsideLimits(m, sequences.taken[m]) - cost.move * piled;
        if (follower[m] != Sequences.END && solution.place[sequences.previous[follower[m]]] == Solution.OUTSIDE) {
            value += ofFollower(sequences.previous[follower[m]], follower[m]);
        }
        tried[p.tasks + p.orders + m] = value;
        terms[termCount++] = p.tasks + p.orders + m;
    }
}

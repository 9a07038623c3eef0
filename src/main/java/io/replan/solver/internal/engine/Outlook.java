package io.replan.solver.internal.engine;

import io.replan.solver.model.Problem;
import java.util.Arrays;

/**
 * What a plan is likely to cost once work has run long, machines have failed and new orders have come. An order's end slips
 * by working time that grows with the root of the time until then. Orders that are still to come need the machine time that
 * is lost now, to idling or to setups (Branke and Mattfeld, "Anticipation and flexibility in dynamic scheduling"). All is in
 * ticks of an order of mean weight. Any thread may read it.
 */
final class Outlook {

    /** Slips, in typical tasks for an end that is one typical task away, and how likely each is. */
    private static final double[] SLIPS = {0.15, 0.5, 1, 2};

    private static final double[] ODDS = {0.35, 0.3, 0.2, 0.15};

    /** What it costs that an order is late at all, in typical tasks, and how likely that is where it ends just in time. */
    private static final double LATE_ORDER = 3;

    private static final double ODDS_AT_DUE = 0.7;

    /** What a tick of idle time costs now. That falls to nothing over so many typical tasks. */
    private static final double IDLE = 3;

    private static final double IDLE_REACH = 3;

    private static final double SETUP = 1.5;

    /** What a tick of working time costs for which an order that is not yet due stays in the way of later ones. */
    private static final double STAY = 0.15;

    /** Slips are looked up by time, in so many steps over twice the plan's span. */
    private static final int STEPS = 512;

    private final Routing routing;
    private final double[] weight;
    private final int[] due;
    private final int shift;

    /** By step: the elapsed ticks of each slip, and the working time of the usual one. */
    private final int[][] slips = new int[STEPS][SLIPS.length];

    private final double[] spread = new double[STEPS];
    private final int[] workedByDue;
    private final double reach;

    Outlook(Routing routing, TieBreaks ties) {
        this.routing = routing;
        weight = ties.weight();
        due = ties.due();
        reach = IDLE_REACH * routing.typicalWork;
        shift = 32 - Integer.numberOfLeadingZeros(2 * (routing.span / STEPS));
        WorkClock clock = routing.clock;
        for (int step = 0; step < STEPS; step++) {
            int worked = clock.work((int) Math.min(Problem.BEYOND / 2, (2L * step + 1) << shift >> 1)) + 1;
            spread[step] = Math.sqrt(routing.typicalWork * worked);
            for (int k = 0; k < SLIPS.length; k++) {
                int slipped = (int) Math.min(Problem.BEYOND, worked + SLIPS[k] * spread[step]);
                slips[step][k] = clock.moment(slipped) - clock.moment(worked);
            }
        }
        workedByDue = new int[due.length];
        Arrays.setAll(workedByDue, o -> clock.work(Math.max(0, due[o])));
    }

    /** The tardiness that an order is likely to gain beyond the plan's own, and to cause. */
    double ofOrder(int order, int plannedEnd) {
        return isAhead(order) ? risk(order, plannedEnd) + STAY * routing.clock.work(plannedEnd) : 0;
    }

    private boolean isAhead(int order) {
        return due[order] != Problem.BEYOND && due[order] > 0;
    }

    /** What it is likely to gain itself. */
    double risk(int order, int plannedEnd) {
        if (!isAhead(order)) {
            return 0;
        }
        int end = Math.max(0, Math.min(plannedEnd, due[order]));
        int step = Math.min(STEPS - 1, end >> shift);
        double tardiness = 0;
        for (int k = 0; k < SLIPS.length; k++) {
            tardiness += ODDS[k] * Math.max(0, (long) end + slips[step][k] - due[order]);
        }
        double odds = ODDS_AT_DUE * (1 + (routing.clock.work(plannedEnd) - workedByDue[order]) / spread[step]);
        return weight[order] * tardiness + LATE_ORDER * routing.typicalWork * Math.max(0, Math.min(1, odds));
    }

    /** For the machine time that is lost before a task, with this much setup. */
    double ofTask(int task, int setup, int end) {
        return SETUP * setup + rate(task) * Math.min(reach, middle(task, end));
    }

    /** What each tick of working time adds to that. */
    double slope(int task, int end) {
        return middle(task, end) < reach ? rate(task) : 0;
    }

    private double rate(int task) {
        return routing.p.options[task][0] < 0 ? 0 : IDLE * routing.shortest[task] / reach;
    }

    private double middle(int task, int end) {
        return routing.clock.work(end) - routing.shortest[task] / 2.0;
    }

    /** For all the tasks of a plan. */
    double ofTasks(int[] setupStart, int[] setupEnd, int[] end) {
        double sum = 0;
        for (int t = 0; t < routing.p.tasks; t++) {
            sum += ofTask(t, routing.clock.work(setupEnd[t]) - routing.clock.work(setupStart[t]), end[t]);
        }
        return sum;
    }
}

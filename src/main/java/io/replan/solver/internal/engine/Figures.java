package io.replan.solver.internal.engine;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;

/**
 * All that a plan is judged by, in the order of importance.
 *
 * @param shortfall weighted ticks by which orders fall short of the full margin
 * @param setups the tasks with a setup, and the batches
 * @param flow the orders' weighted ends
 * @param ends the tasks' ends, so that no work waits for nothing
 */
record Figures(long violation, long cost, int moved, double shortfall, int setups, double flow, long ends) {
    /** Sums of weights differ by this share through rounding alone. */
    private static final double ROUNDING = 1e-12;

    static Figures of(Plan plan, int moved, TieBreaks ties) {
        Problem p = plan.problem;
        return of(
                p,
                plan.violation,
                plan.cost,
                moved,
                ties,
                new Plan.Times(plan.setupStart, plan.setupEnd, plan.start, plan.end));
    }

    static Figures of(Problem p, long violation, long cost, int moved, TieBreaks ties, Plan.Times times) {
        int[] orderEnds = p.settledEnd.clone();
        int setups = 0;
        long ends = 0;
        for (int t = 0; t < p.tasks; t++) {
            orderEnds[p.order[t]] = Math.max(orderEnds[p.order[t]], times.end()[t]);
            setups += times.setupEnd()[t] > times.setupStart()[t] ? 1 : 0;
            ends += times.end()[t];
        }
        Outlook outlook = ties.outlook();
        double shortfall = outlook == null ? 0 : outlook.ofTasks(times.setupStart(), times.setupEnd(), times.end());
        double flow = 0;
        for (int o = 0; o < p.orders; o++) {
            shortfall += ties.shortfall(o, orderEnds[o]);
            flow += ties.weight()[o] * orderEnds[o];
            setups += p.traits.splittable() ? p.batches.sizes(o).length : 0;
        }
        return new Figures(violation, cost, moved, shortfall, setups, flow, ends);
    }

    /** Negative where this plan wins the tie-breaks against another. */
    int breakTie(Figures other) {
        if (differ(shortfall, other.shortfall)) {
            return Double.compare(shortfall, other.shortfall);
        } else if (setups != other.setups) {
            return Integer.compare(setups, other.setups);
        } else if (differ(flow, other.flow)) {
            return Double.compare(flow, other.flow);
        }
        return cost != other.cost ? Long.compare(cost, other.cost) : Long.compare(ends, other.ends);
    }

    private static boolean differ(double a, double b) {
        return Math.abs(a - b) > ROUNDING * Math.abs(a);
    }
}

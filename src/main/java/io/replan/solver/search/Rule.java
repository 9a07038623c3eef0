package io.replan.solver.search;

import io.replan.shop.Objective;
import io.replan.solver.model.Problem;

/**
 * A dispatching rule that can be tuned, after Lee, Bhaskaran and Pinedo's apparent tardiness cost with setups. Of the
 * tasks that wait for a machine, the one with the lowest score goes first.
 */
final class Rule {
    /** What counts against a task: each typical task's time of idling, of changeover, and of time to spare. */
    static final int IDLING = 0;

    static final int CHANGEOVER = 1;
    static final int SPARE = 2;

    /** How many times its own work the rest of a route is expected to take. */
    static final int LEAD = 3;

    /** How much a task's own time and the work after it count beside its order's weight. */
    static final int OWN_WORK = 4;

    static final int LATER_WORK = 5;
    static final int WEIGHT = 6;
    static final int FACTORS = 7;

    final double[] factors = {3, 3, 0.4, 1.5, 1, 0.7, 1};

    /** By task: what the search has added to its score. */
    final double[] bias;

    /** By task: its score where it has no time to spare, and from when that is so. */
    final double[] base;

    final double[] urgentFrom;

    private final Problem p;
    private final Energy rates;

    /** By task: the least time from its end to the end of its order's work, or of all work for a makespan. */
    private final double[] tail;

    private final int[] shortest;

    Rule(Problem problem, Energy rates) {
        p = problem;
        this.rates = rates;
        bias = new double[p.tasks];
        base = new double[p.tasks];
        urgentFrom = new double[p.tasks];
        tail = new double[p.tasks];
        shortest = new int[p.tasks];
        for (int t = p.tasks - 1; t >= 0; t--) {
            shortest[t] = p.shortest(t);
            for (int later : p.after[t]) {
                if (p.objective == Objective.MAKESPAN || p.order[later] == p.order[t]) {
                    tail[t] = Math.max(tail[t], tail[later] + shortest[later] + p.loading[later]);
                }
            }
        }
        refresh();
    }

    int shortest(int task) {
        return shortest[task];
    }

    /** To be called when the factors have changed. */
    void refresh() {
        for (int t = 0; t < p.tasks; t++) {
            double own = factors[OWN_WORK] * shortest[t];
            if (p.objective == Objective.MAKESPAN) {
                base[t] = (0.1 * own - factors[LATER_WORK] * tail[t]) / rates.typicalWork;
            } else {
                base[t] = Math.log(0.2 + (own + factors[LATER_WORK] * tail[t]) / rates.typicalWork)
                        - factors[WEIGHT] * Math.log(rates.weight[p.order[t]] + 1e-3);
                urgentFrom[t] = p.due[p.order[t]] - shortest[t] - factors[LEAD] * tail[t];
            }
        }
    }
}

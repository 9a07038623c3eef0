package io.replan.solver.bound;

import io.replan.solver.internal.rules.Prices;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/** The least that a plan pays for the terms of total cost other than tardiness, as if each order had the shop to itself. */
final class CostFloor {
    private CostFloor() {}

    static long of(Problem p, Chains chains) {
        Prices prices = p.rules.prices();
        if (prices == null) {
            return 0;
        }
        long floor = prices.fixed();
        long[] length = new long[p.orders];
        boolean[] open = new boolean[p.orders];
        for (int t = 0; t < p.tasks; t++) {
            length[p.order[t]] = Math.max(length[p.order[t]], (long) chains.quickest[t] + chains.ownTail[t]);
            open[p.order[t]] = true;
            floor += cheapest(p, prices, chains, t);
        }
        long last = 0;
        for (int o = 0; o < p.orders; o++) {
            int end = chains.orderEnd[o];
            if (prices.counts()[o]) {
                long ahead = (long) p.due[o] - end;
                floor += ahead < 0 ? prices.late()[o] : open[o] ? 0 : prices.earliness()[o] * ahead;
                floor += prices.completion()[o] * end
                        + prices.flow()[o] * Math.max(length[o], (long) end - prices.firstStart()[o]);
                last = Math.max(last, end);
            }
        }
        return floor + prices.makespan() * last;
    }

    /** One free batch stands for all of its order's, and a task in an oven may pay only its share. */
    private static long cheapest(Problem p, Prices prices, Chains chains, int task) {
        if (chains.isFree(task) && p.batches.freeBatch(task) > 0) {
            return 0;
        }
        int pieces = chains.isFree(task)
                ? Arrays.stream(p.batches.sizes(p.order[task])).sum()
                : 0;
        long least = Long.MAX_VALUE;
        for (int k = 0; k < p.options[task].length; k++) {
            int m = p.options[task][k];
            boolean resized = pieces > 0 && m >= 0 && prices.hire()[m] > 0;
            least = Math.min(
                    least,
                    prices.ofWork(
                            m, p.loading[task], resized ? p.batches.duration(task, k, pieces) : p.durations[task][k]));
        }
        double share = chains.share(task);
        return share == 1 ? least : (long) (share * (double) least * (1 - 1e-12));
    }
}

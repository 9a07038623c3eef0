package io.replan.solver.internal.rules;

import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The terms of {@code total-cost} other than tardiness, whose price is the problem's {@code weight}. Each is in the
 * problem's cost units for one tick, but for {@code late} and {@code fixed}, which are paid once.
 *
 * @param earliness by order, as are {@code late}, {@code completion} and {@code flow}
 * @param firstStart by order: the first start of its decided work, which may be negative; or {@link Problem#BEYOND}
 * @param counts by order: it is not blocked in part
 * @param hire by machine
 * @param fixed for the work that is decided and has not begun
 */
public record Prices(
        long[] earliness,
        long[] late,
        long[] completion,
        long[] flow,
        int[] firstStart,
        boolean[] counts,
        long makespan,
        long setup,
        long[] hire,
        long fixed) {

    /** What all orders cost beyond their tardiness, with the fixed cost, given the first start of each one's open work. */
    public long ofOrders(Problem p, int[] starts, int[] ends) {
        long cost = fixed;
        int last = 0;
        for (int o = 0; o < p.orders; o++) {
            if (counts[o]) {
                cost += ofOrder(p, o, Math.min(firstStart[o], starts[o]), ends[o]);
                last = Math.max(last, ends[o]);
            }
        }
        return cost + makespan * last;
    }

    /** The part of {@link #ofOrders} that is earliness and flow. */
    public long ofIdling(Problem p, int[] starts, int[] ends) {
        long cost = 0;
        for (int o = 0; o < p.orders; o++) {
            cost += earliness[o] * Math.max(0, (long) p.due[o] - ends[o])
                    + flow[o] * Math.max(0, (long) ends[o] - Math.min(firstStart[o], starts[o]));
        }
        return cost;
    }

    /** What an order costs beyond its tardiness. */
    public long ofOrder(Problem p, int order, int start, int end) {
        long ahead = (long) p.due[order] - end;
        return (ahead < 0 ? late[order] : earliness[order] * ahead)
                + completion[order] * end
                + flow[order] * Math.max(0, (long) end - start);
    }

    /** What a task or a load costs on a machine, or on none. */
    public long ofWork(int machine, int setupWork, int work) {
        return setup * setupWork + (machine < 0 ? 0 : hire[machine] * ((long) setupWork + work));
    }

    /** About what a tick is worth to one order, where a task takes about so long. */
    public double typical(Problem p, double work) {
        double ofOrders = IntStream.range(0, p.orders)
                .mapToDouble(o -> (double) (Math.max(p.weight[o], earliness[o]) + completion[o] + flow[o])
                        + (p.weight[o] > 0 ? 0 : (double) late[o] / work))
                .filter(price -> price > 0)
                .average()
                .orElse(0);
        double ofMachines =
                (double) (makespan + setup) + Arrays.stream(hire).average().orElse(0);
        return ofOrders + ofMachines == 0 ? 1 : Math.max(ofOrders, ofMachines);
    }
}

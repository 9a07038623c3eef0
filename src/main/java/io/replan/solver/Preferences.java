package io.replan.solver;

import io.replan.shop.Objective;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.solver.bound.LowerBounds;
import io.replan.solver.internal.engine.TieBreaks;
import io.replan.solver.internal.timing.Evaluator;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.reduce.Reduction;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;

/** What a planner wants beside a low objective, in a problem's own units: calm, and then the tie-breaks. */
final class Preferences {
    /** An order that ends this long before its due date has all the margin that counts. */
    private static final Duration FULL_MARGIN = Duration.ofDays(1);

    /** While looking for the best plan, moving this share of the tasks costs as much as the allowance. */
    private static final double MOVES_AN_ALLOWANCE = 0.1;

    /** A shop with so few tasks is searched through, so its best plan is looked for at any price. */
    private static final int FEW_TASKS = 24;

    private final Problem p;
    private final Reduction reduction;
    private final double stability;
    private final long floor;

    Preferences(Problem problem) {
        p = problem;
        reduction = Reduction.behind(p);
        stability = reduction.shop().policy().stability();
        floor = p.objective == Objective.MAKESPAN || stability == 0 ? 0 : costAlone();
    }

    /** The highest cost that may be published beside a best one. */
    long limit(long best) {
        return best + (long) allowance((double) best);
    }

    /** The highest cost that is worth a new revision beside a published one. */
    long worthwhile(double published) {
        return (long) Math.ceil(published - allowance(published) - 1e-9 * published - 1e-9) - 1;
    }

    /** What the search for the best plan pays for a moved task, so that it finds one that is near the published plan. */
    double movePrice(Plan repaired) {
        return p.tasks <= FEW_TASKS ? 0 : allowance((double) repaired.cost) / (MOVES_AN_ALLOWANCE * p.tasks);
    }

    TieBreaks tieBreaks() {
        Shop shop = reduction.shop();
        double[] weight = new double[p.orders];
        int[] due = new int[p.orders];
        for (int o = 0; o < p.orders; o++) {
            Order order = Objects.requireNonNull(shop.orders().get(reduction.orderId(o)));
            weight[o] = order.weight().doubleValue();
            due[o] = order.due() == null ? Problem.BEYOND : reduction.tickAt(order.due());
        }
        double mean = Arrays.stream(weight).filter(each -> each > 0).average().orElse(1);
        Arrays.setAll(weight, o -> weight[o] / mean);
        return new TieBreaks(weight, due, reduction.tickAt(shop.asOf() + FULL_MARGIN.toSeconds()));
    }

    /** Lateness that no plan can avoid is no reason to accept more. */
    private double allowance(double cost) {
        return stability * Math.max(0, cost - (double) floor);
    }

    /** What the orders would cost if each had the shop to itself, with its batches as they are. */
    private long costAlone() {
        Evaluator alone = new Evaluator(p);
        int[] orderEnds = p.settledEnd.clone();
        int[] last = new int[p.machines + 1];
        Arrays.fill(last, -1);
        for (int t = 0; t < p.tasks; t++) {
            int earliest = Problem.BEYOND;
            int chosen = Problem.NO_MACHINE;
            for (int k = 0; k < p.options[t].length; k++) {
                int on = p.options[t][k];
                int own = last[on + 1];
                boolean queues = on >= 0 && own >= 0 && p.order[own] == p.order[t] && !p.rules.isOven(on);
                int previous = queues ? own : alone.head(on);
                if ((long) Math.max(alone.end[previous], alone.arrival(t)) + p.durations[t][k] < earliest) {
                    int end = alone.time(t, on, p.durations[t][k], previous);
                    chosen = end < earliest ? on : chosen;
                    earliest = Math.min(earliest, end);
                }
            }
            alone.end[t] = earliest;
            last[chosen + 1] = t;
            orderEnds[p.order[t]] = Math.max(orderEnds[p.order[t]], earliest);
        }
        // The plain timing knows no waits and no prices, and the bound does.
        return Math.max(p.cost(orderEnds), p.rules.affectTiming() ? LowerBounds.alone(p) : 0);
    }
}

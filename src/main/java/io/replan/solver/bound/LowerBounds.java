package io.replan.solver.bound;

import io.replan.shop.Objective;
import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Problem;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The best bound that the general methods prove for a problem in a given time. */
public final class LowerBounds {
    /** The sums are taken in floating point; this share of a bound covers their rounding. */
    private static final double ROUNDING = 1e-9;

    /** A problem of so few tasks gets every quick bound, even with no time. */
    private static final int SMALL = 500;

    /** The rules under which these bounds are known to hold. With any other, the bound is 0. */
    private static final Set<Feature> SUPPORTED = EnumSet.of(
            Feature.BRANCHES,
            Feature.OWN_SETTINGS,
            Feature.BATCH_LIMITS,
            Feature.MIN_WAITS,
            Feature.MAX_WAITS,
            Feature.OVERLAP,
            Feature.TEAMS,
            Feature.PEOPLE,
            Feature.OVENS,
            Feature.MATERIALS,
            Feature.COSTS,
            Feature.IDLING);

    private LowerBounds() {}

    /**
     * The bounds from precedence and from each bottleneck.
     *
     * @param span about when a good plan ends; any value gives a valid bound
     */
    public static long quick(Problem p, int span, Budget budget) {
        if (!p.rules.areWithin(SUPPORTED)) {
            return 0;
        }
        Chains chains = new Chains(p);
        long plain = p.cost(chains.orderEnd);
        boolean makespan = p.objective == Objective.MAKESPAN;
        double best = makespan && p.crew > 0 && p.traits.loading()
                ? MakespanBound.of(
                        chains,
                        Bottleneck.crew(p, chains),
                        t -> chains.tail[t] + (chains.isFree(t) ? 0 : chains.work[t]))
                : 0;
        List<Supplier<Bottleneck>> bottlenecks = Bottleneck.of(p, chains, span);
        for (int at = 0; at < bottlenecks.size() && (p.tasks <= SMALL || at == 0 || !budget.spent()); at++) {
            Bottleneck bottleneck = bottlenecks.get(at).get();
            if (!makespan) {
                best = Math.max(
                        best,
                        (double) plain
                                + new BusyTimeBound(p, chains, bottleneck)
                                        .gain(budget.share(1.0 / (bottlenecks.size() - at))));
            } else {
                best = Math.max(best, MakespanBound.of(chains, bottleneck, t -> chains.tail[t]));
                best = Math.max(
                        best, p.traits.changeovers() ? MakespanBound.withChangeovers(p, chains, bottleneck) : 0);
            }
        }
        return Math.max(plain, whole(best)) + CostFloor.of(p, chains);
    }

    /** The bound from each order's own route, as if it had the shop to itself. */
    public static long alone(Problem p) {
        if (!p.rules.areWithin(SUPPORTED)) {
            return 0;
        }
        Chains chains = new Chains(p);
        return p.cost(chains.orderEnd) + CostFloor.of(p, chains);
    }

    /** The bounds from prices on capacity over time, given the span and the cost of a good plan; 0 for makespan. */
    public static long priced(Problem p, int span, long cost, Budget budget) {
        if (p.objective == Objective.MAKESPAN || !p.rules.areWithin(SUPPORTED)) {
            return 0;
        }
        Chains chains = new Chains(p);
        long floor = CostFloor.of(p, chains);
        double target = (double) (cost - floor);
        double backlog = BacklogBound.of(p, chains, span, target, budget.share(p.tasks <= SMALL ? 0.3 : 1));
        return whole(Math.max(backlog, PricedTimeBound.of(p, chains, span, target, budget.share(1)))) + floor;
    }

    private static long whole(double bound) {
        return (long) Math.ceil(bound * (1 - ROUNDING) - 1e-4);
    }
}

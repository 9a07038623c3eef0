package io.replan.solver.reduce;

import io.replan.shop.Costs;
import io.replan.shop.Limits;
import io.replan.shop.Objective;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.solver.internal.rules.Prices;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A shop's objective in whole cost units, scaled so that no plan's cost overflows. */
final class Pricing {
    /** Rates have six decimals and weights three. */
    private static final int DECIMALS = Limits.MEASURE_DECIMALS + Limits.AMOUNT_DECIMALS;

    /** Any time is under 2^31 ticks, so prices that sum to under 2^30 keep any cost under 2^61. */
    private static final BigInteger MOST = BigInteger.ONE.shiftLeft(30);

    final Problem.Goal goal;
    final @Nullable Prices prices;

    /** What one cost unit stands for, for each second of a tick. Where prices had to be rounded down, costs are too low. */
    private final BigDecimal unit;

    private final Scaling scaling;
    private final TaskClassifier work;
    private final Objective objective;
    private final Costs costs;

    Pricing(Scaling scaling) {
        this.scaling = scaling;
        work = scaling.work;
        objective = work.shop.effectiveObjective();
        costs = ratesOf(work.shop);
        unit = objective == Objective.MAKESPAN ? BigDecimal.ONE : unit();
        int[] due = new int[work.orders.size()];
        int[] settledEnd = new int[due.length];
        for (int o = 0; o < due.length; o++) {
            OpenOrder open = work.orders.get(o);
            Long date = open.order().due();
            settledEnd[o] = open.counts() ? scaling.ticks(scaling.offset(open.settledEnd())) : 0;
            due[o] = date != null && open.counts() && usesDueDates(objective)
                    ? (int) (scaling.near(date) / scaling.tick)
                    : 0;
        }
        long[] weight = byOrder(objective == Objective.TOTAL_COMPLETION ? Costs.Term.COMPLETION : Costs.Term.TARDINESS);
        if (objective == Objective.MAKESPAN) {
            Arrays.fill(weight, 1);
        }
        goal = new Problem.Goal(objective, due, weight, settledEnd);
        prices = objective == Objective.TOTAL_COST ? prices() : null;
    }

    static boolean usesDueDates(Objective objective) {
        return objective == Objective.TOTAL_TARDINESS || objective == Objective.TOTAL_COST;
    }

    /** Any objective but makespan, as rates. */
    private static Costs ratesOf(Shop shop) {
        return switch (shop.effectiveObjective()) {
            case MAKESPAN -> Costs.NONE;
            case TOTAL_TARDINESS -> Costs.NONE.with(Costs.Term.TARDINESS, BigDecimal.ONE);
            case TOTAL_COMPLETION -> Costs.NONE.with(Costs.Term.COMPLETION, BigDecimal.ONE);
            case TOTAL_COST -> shop.costs();
        };
    }

    /** A cost in weighted seconds. */
    BigDecimal seconds(long cost) {
        return BigDecimal.valueOf(cost)
                .multiply(BigDecimal.valueOf(scaling.tick))
                .multiply(unit);
    }

    private BigDecimal unit() {
        Map<BigDecimal, Long> uses = new HashMap<>();
        for (Costs.Term term : costs.rates().keySet()) {
            if (term == Costs.Term.MAKESPAN || term == Costs.Term.SETUP) {
                uses.merge(
                        costs.rate(term),
                        term == Costs.Term.SETUP ? work.shop.machines().size() + 1L : 1,
                        Long::sum);
            } else {
                work.orders.forEach(open -> uses.merge(price(term, open), 1L, Long::sum));
            }
        }
        if (objective == Objective.TOTAL_COST) {
            work.shop
                    .machines()
                    .values()
                    .forEach(machine -> uses.merge(machine.spec().cost(), 1L, Long::sum));
        }
        BigInteger common = BigInteger.ZERO;
        BigInteger total = BigInteger.ZERO;
        for (Map.Entry<BigDecimal, Long> use : uses.entrySet()) {
            BigInteger price = use.getKey().movePointRight(DECIMALS).toBigInteger();
            common = common.gcd(price);
            total = total.add(price.multiply(BigInteger.valueOf(use.getValue())));
        }
        if (common.signum() == 0) {
            return BigDecimal.ONE;
        }
        return new BigDecimal(
                        total.divide(common).compareTo(MOST) < 0
                                ? common
                                : total.divide(MOST).add(BigInteger.ONE),
                        DECIMALS)
                .stripTrailingZeros();
    }

    private BigDecimal price(Costs.Term term, OpenOrder open) {
        boolean dated = term == Costs.Term.TARDINESS || term == Costs.Term.EARLINESS || term == Costs.Term.LATE_ORDER;
        return !open.counts() || (dated && open.order().due() == null)
                ? BigDecimal.ZERO
                : costs.rate(term).multiply(open.order().weight());
    }

    private long whole(BigDecimal price) {
        return price.signum() == 0
                ? 0
                : price.divide(unit, 0, RoundingMode.FLOOR).longValue();
    }

    private long[] byOrder(Costs.Term term) {
        return work.orders.stream().mapToLong(open -> whole(price(term, open))).toArray();
    }

    private Prices prices() {
        long ticksAUnit = work.shop.unit().seconds() / scaling.tick;
        boolean[] counts = new boolean[work.orders.size()];
        int[] firstStart = new int[counts.length];
        for (int o = 0; o < counts.length; o++) {
            OpenOrder open = work.orders.get(o);
            counts[o] = open.counts();
            firstStart[o] = open.firstStart() == Span.FOREVER
                    ? Problem.BEYOND
                    : (int) (scaling.near(open.firstStart()) / scaling.tick);
        }
        long setup = whole(costs.rate(Costs.Term.SETUP));
        long fixed = 0;
        for (Scaling.Committed task : scaling.committed) {
            fixed += setup * (task.setup() / scaling.tick)
                    + whole(task.hire()) * ((task.setup() + task.processing()) / scaling.tick);
        }
        return new Prices(
                byOrder(Costs.Term.EARLINESS),
                Arrays.stream(byOrder(Costs.Term.LATE_ORDER))
                        .map(price -> price * ticksAUnit)
                        .toArray(),
                byOrder(Costs.Term.COMPLETION),
                byOrder(Costs.Term.FLOW),
                firstStart,
                counts,
                whole(costs.rate(Costs.Term.MAKESPAN)),
                setup,
                Arrays.stream(scaling.machines)
                        .mapToLong(machine -> whole(machine.spec().cost()))
                        .toArray(),
                fixed);
    }
}

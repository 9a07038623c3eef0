package io.replan.solver.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.testing.PlainTiming;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** Runs the annealer in its checking mode: after every move that it times, all that it keeps is worked out afresh. */
class CheckedSearchTest {
    private static final Cost.Rates RATES = new Cost.Rates(3, 0.1, 0.5, 0.01, 0.1);

    @Test
    void everyIncrementalCostOfAMixedShopIsTheOracles() {
        for (int seed = 0; seed < 6; seed++) {
            Shop shop = TinyShops.mixedOfSize(seed, 300);
            assertThat(check(shop, seed, 50_000))
                    .as("moves checked on shop %d", seed)
                    .isGreaterThan(100);
        }
        assertThat(check(Shops.plant(1, 100, 15, true, true), 1, 60_000)).isGreaterThan(100);
    }

    @Test
    void everyIncrementalCostOfATinyShopIsTheOracles() {
        int checked = 0;
        for (int seed = 0; seed < 300; seed++) {
            checked += check(TinyShops.mixed(seed, 12), seed, 1500);
        }
        assertThat(checked).isGreaterThan(10_000);
    }

    @Test
    void aWindowsCostIsKeptUpAndItsPlanIsValid() {
        Plan first = Dispatch.plan(Solving.problem(Shops.plant(2, 200, 24, true, true)));
        Routing routing = new Routing(first);
        for (int seed = 0; seed < 12; seed++) {
            Annealer annealer =
                    new Annealer(routing, previous(first), TieBreaks.plain(first.problem), new Dice(seed, 0));
            int[] checked = {0};
            annealer.inspectBy((solution, tally, cost) -> {
                double kept = tally.total;
                tally.recount(cost);
                assertThat(tally.total).isCloseTo(kept, Offset.offset(1e-9 * Math.abs(kept) + 1e-6));
                checked[0]++;
            });
            Window window = Window.around(routing, first, 60 * seed, 100, seed % 2 == 0 ? 24 : 4);
            annealer.load(first, window, goal(), 0);
            annealer.anneal(new Annealer.Cooling(30, 3, 20_000), Budget.ofSteps(1000));

            Plan merged = annealer.mergeInto(first);
            Solving.verified(merged, 0);
            assertThat(checked[0]).isPositive();
            assertThat(merged.end).isNotEqualTo(first.end);
        }
    }

    /** Returns how many moves it checked. */
    private static int check(Shop shop, long seed, long effort) {
        Plan first = Dispatch.plan(Solving.problem(shop));
        Problem p = first.problem;
        PreviousPlan previous = previous(first);
        Annealer annealer = new Annealer(new Routing(first), previous, TieBreaks.plain(p), new Dice(seed, 0));
        int[] checked = {0};
        annealer.inspectBy((solution, tally, cost) -> {
            int[] machine = solution.sequences.machine;
            Plan plan = new Plan(p, solution.list, machine, PlainTiming.of(p, solution.list, machine));
            assertThat(solution.times.setupStart).as("seed %d", seed).isEqualTo(plan.setupStart);
            assertThat(solution.times.start).as("seed %d", seed).isEqualTo(plan.start);
            assertThat(Arrays.copyOf(solution.times.end, p.tasks))
                    .as("seed %d", seed)
                    .isEqualTo(plan.end);
            assertThat(tally.moved()).as("seed %d", seed).isEqualTo(previous.moved(plan));
            double expected = costOf(plan, cost) + cost.move * (previous.moved(plan) - previous.held);
            assertThat(tally.total).as("seed %d", seed).isCloseTo(expected, Offset.offset(1e-9 * cost.penalty + 1e-6));
            checked[0]++;
        });
        annealer.load(first, Window.whole(first), goal(), -1);
        annealer.anneal(new Annealer.Cooling(annealer.scale(), annealer.scale() / 10, effort), Budget.ofSteps(10_000));
        Solving.verified(annealer.best(), 0);
        return checked[0];
    }

    private static double costOf(Plan plan, Cost cost) {
        Problem p = plan.problem;
        double sum = cost.penalty * (double) plan.violation;
        int[] family = p.startFamily.clone();
        int[] orderEnds = new int[p.orders];
        Arrays.fill(orderEnds, -1);
        for (int t : plan.sequence) {
            int m = plan.machine[t];
            sum += cost.ofWork(p.loading[t] + (m < 0 ? 0 : p.changeover(m, family[m], p.family[t])), p.duration(t, m));
            orderEnds[p.order[t]] = Math.max(orderEnds[p.order[t]], Math.max(plan.end[t], p.settledEnd[p.order[t]]));
            if (m >= 0) {
                family[m] = p.family[t];
            }
        }
        return sum
                + IntStream.range(0, p.orders)
                        .filter(o -> orderEnds[o] >= 0)
                        .mapToDouble(o -> cost.ofOrder(o, orderEnds[o]))
                        .sum();
    }

    private static Goal goal() {
        return new Goal(RATES, Ranking.BY_COST, Goal.NO_LIMIT, Double.POSITIVE_INFINITY);
    }

    /** A plan as the published one, with every fifth task new. */
    private static PreviousPlan previous(Plan plan) {
        int[] rank = new int[plan.sequence.length];
        IntStream.range(0, rank.length).forEach(at -> rank[plan.sequence[at]] = at % 5 == 4 ? -1 : at);
        return new PreviousPlan(rank, plan.machine, 0);
    }
}

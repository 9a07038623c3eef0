package io.replan.solver.rigs;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.testing.OneTaskShops;
import io.replan.testing.Optima;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RigsSolversTest {
    private static final List<Solver> SOLVERS = List.of(new BeamExchange(), new ReleaseMilp(), new BicriteriaMilp());

    private static Plan optimum(Problem problem) {
        return Optima.overAssignments(problem, task -> problem.release[task]);
    }

    @Test
    void eachSolverFindsTheOptimumOfThePapersExample() {
        for (Solver solver : SOLVERS) {
            Plan plan = Solving.solve(solver, Solving.example("rigs"), Budget.ofSteps(20_000), 1)
                    .best();
            assertThat(Solving.units(plan.problem, plan.cost)).as(solver.name()).isEqualTo(11);
        }
    }

    @Test
    void beamExchangeProvesTheOptimumOfSmallShops() {
        for (long seed = 0; seed < 2000; seed++) {
            Shop shop = OneTaskShops.plain(seed).rigs(7);
            Problem problem = Solving.problem(shop);
            assertThat(new BeamExchange().fit(problem).level()).isEqualTo(Fit.Level.EXACT);
            Optima.assertProved(
                    Solving.solve(new BeamExchange(), shop, Budget.ofSteps(2000), seed), optimum(problem), seed);
        }
    }

    @Test
    void beamExchangeIsHonestOnShopsWithOtherFeatures() {
        Optima.assertHonest(
                new BeamExchange(), seed -> OneTaskShops.untidy(seed).rigs(4), 400);
    }

    @Test
    void noPricesOrRewardsProveTooMuch() {
        int tightened = 0;
        for (long seed = 0; seed < 500; seed++) {
            Problem problem = Solving.problem(OneTaskShops.plain(seed).rigs(7));
            Plan optimum = optimum(problem);
            Rigs rigs = new Rigs(problem);
            long loose = optimum.cost + 5;
            Prices prices = Prices.of(rigs, loose, Budget.ofSteps(300));
            Incumbent incumbent = new Incumbent(optimum, false);
            incumbent.prove(prices.bound(loose));
            new KnapsackBound(rigs, prices, loose).raise(incumbent, loose, Budget.ofSteps(300));
            assertThat(incumbent.bound()).as("seed %d", seed).isLessThanOrEqualTo(optimum.cost);
            tightened += incumbent.bound() > prices.bound(loose) ? 1 : 0;
        }
        assertThat(tightened).isGreaterThan(100);
    }

    @Test
    void theIntegerProgrammesAgreeWithExhaustiveSearch() {
        for (long seed = 0; seed < 120; seed++) {
            Shop shop = OneTaskShops.plain(seed).rigs(7);
            Plan optimum = optimum(Solving.problem(shop));
            for (Solver solver : SOLVERS.subList(1, 3)) {
                Incumbent found = Solving.solve(solver, shop, Budget.ofSteps(20_000), seed);
                assertThat(found.bound()).as("seed %d", seed).isLessThanOrEqualTo(optimum.cost);
                if (optimum.violation == 0 && solver.fit(optimum.problem).level() == Fit.Level.EXACT) {
                    Optima.assertProved(found, optimum, seed);
                }
            }
        }
    }

    @Test
    void exchangeSwapsWhereNoMoveHelps() {
        Rigs rigs = new Rigs(Solving.problem(Solving.shop("""
                {'machines':[{'id':'a'},{'id':'b'}],'orders':[
                  {'id':'x','operations':[{'id':'do','durations':{'a':5,'b':2}}]},
                  {'id':'y','operations':[{'id':'do','durations':{'a':3,'b':4}}]}]}""")));
        Assignment plan = new Assignment(rigs, new int[] {0, 1});
        Exchange.improve(rigs, plan, Budget.ofSteps(100));
        assertThat(plan.machineOf).containsExactly(1, 0);
    }

    @Test
    void keepsTightLimitsInALargerShop() {
        String machines = IntStream.range(0, 4)
                .mapToObj(m -> "{'id':'m%d','minTasks':15,'maxTasks':15}".formatted(m))
                .toList()
                .toString();
        Random random = new Random(1);
        List<String> orders = IntStream.range(0, 60)
                .mapToObj(o -> "{'id':'o%d','operations':[{'id':'do','durations':{'m0':%d,'m1':%d,'m2':%d,'m3':%d}}]}"
                        .formatted(
                                o,
                                random.nextInt(1, 9),
                                random.nextInt(5, 20),
                                random.nextInt(5, 20),
                                random.nextInt(9, 40)))
                .toList();
        Shop shop = Solving.shop("{'machines':%s,'orders':%s}".formatted(machines, orders));
        Plan found =
                Solving.solve(new BeamExchange(), shop, Budget.ofSteps(1500), 1).best();
        Incumbent exact = Solving.solve(new ReleaseMilp(), shop, Budget.ofSteps(100_000), 1);
        assertThat(exact.isOptimal()).isTrue();
        assertThat(found.violation).isZero();
        assertThat(found.cost).isEqualTo(exact.best().cost);
    }

    @Test
    void provesThePapersSizeToTwoPercent() {
        Incumbent found = Solving.solve(new BeamExchange(), Shops.rigs(1, 100, 5), Budget.ofSteps(3000), 1);
        assertThat((double) found.best().cost).isLessThanOrEqualTo(1.02 * (double) found.bound());
    }
}

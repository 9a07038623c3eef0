package io.replan.solver.server;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerSolversTest {
    /** The paper's list (3, 1, 4, 2, 5). */
    private static final int[] PAPERS_LIST = {2, 0, 3, 1, 4};

    @Test
    void hasThePapersFigures() {
        Cell cell = new Cell(Solving.problem(Solving.example("server")));
        assertThat(cell.cost(PAPERS_LIST)).isEqualTo(53);
        assertThat(cell.machineBound(cell.ready, job -> true)).isEqualTo(43);
        assertThat(cell.robotBound(cell.ready, job -> true)).isEqualTo(39);
    }

    @Test
    void eachSolverFindsTheOptimumOfThePapersExample() {
        for (Solver solver : List.of(new ServerAnnealing(), new ServerM1(), new ServerM2())) {
            Incumbent found = Solving.solve(solver, Solving.example("server"), Budget.ofSteps(20_000), 1);
            assertThat(found.best().cost).as(solver.name()).isEqualTo(45);
            assertThat(found.bound()).as(solver.name()).isEqualTo(solver instanceof ServerM2 ? 43 : 45);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "SWAP, 2, 5, 31524",
        "SWAP_ADJACENT, 2, 4, 31245",
        "SWAP_BLOCKS, 1, 5, 32514",
        "INSERT, 1, 4, 34215",
        "INSERT_BLOCK, 1, 5, 32514",
        "REVERSE_BLOCK, 1, 4, 32415",
        "INSERT_REVERSED_BLOCK, 1, 5, 32541"
    })
    void neighbourhoodsAreThePapers(Neighbourhood kind, int from, int until, String expected) {
        int[] trial = PAPERS_LIST.clone();
        kind.apply(PAPERS_LIST, trial, from, until, 2, true);
        assertThat(trial)
                .containsExactly(expected.chars().map(digit -> digit - '1').toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aChangeCostsWhatTheTimetableSays(int machines) {
        Random random = new Random(machines);
        for (long seed = 0; seed < 20; seed++) {
            Cell cell = new Cell(Solving.problem(OneTaskShops.plain(seed).server(30, machines)));
            TimedList plan = new TimedList(cell, cell.sorted(job -> job));
            for (int step = 0; step < 50; step++) {
                int from = random.nextInt(cell.jobs - 1);
                int until = random.nextInt(from + 2, cell.jobs + 1);
                List.of(Neighbourhood.values())
                        .get(step % 7)
                        .apply(plan.list, plan.trial, from, until, (until - from) / 2, random.nextBoolean());
                long expected = cell.plan(plan.trial).cost;
                assertThat(plan.cost() + plan.change(from, until)).isEqualTo(expected);
                plan.accept(from, until);
                assertThat(plan.cost()).isEqualTo(expected);
            }
        }
    }

    @Test
    void annealingProvesTheOptimumOfSmallShops() {
        for (long seed = 0; seed < 2000; seed++) {
            Shop shop = OneTaskShops.plain(seed).server(6, 2 + (int) (seed % 3) / 2);
            Problem problem = Solving.problem(shop);
            assertThat(new ServerAnnealing().fit(problem).level()).isEqualTo(Fit.Level.EXACT);
            Optima.assertProved(
                    Solving.solve(new ServerAnnealing(), shop, Budget.ofSteps(300), seed),
                    Optima.overLists(problem),
                    seed);
        }
    }

    @Test
    void annealingIsHonestOnShopsWithOtherFeatures() {
        Optima.assertHonest(
                new ServerAnnealing(), seed -> OneTaskShops.untidy(seed).server(4, 2), 400);
    }

    @Test
    void theIntegerProgrammesAgreeWithExhaustiveSearch() {
        for (long seed = 0; seed < 60; seed++) {
            Shop shop = OneTaskShops.plain(seed).server(5, 2 + (int) (seed % 2));
            Plan optimum = Optima.overLists(Solving.problem(shop));
            Optima.assertProved(Solving.solve(new ServerM1(), shop, Budget.ofSteps(100_000), seed), optimum, seed);
            assertThat(Solving.solve(new ServerM2(), shop, Budget.ofSteps(20_000), seed)
                            .bound())
                    .isLessThanOrEqualTo(optimum.cost);
        }
    }

    @Test
    void aWarmStartKeepsWhatALongSearchFound() {
        Shop shop = Shops.server(1, 120, 1);
        Plan good = Solving.solve(new ServerAnnealing(), shop, Budget.ofSteps(2000), 1)
                .best();
        Plan cold = Solving.solve(new ServerAnnealing(), shop, Budget.ofSteps(40), 2)
                .best();
        Cell cell = new Cell(good.problem);
        int[] list = cell.listOf(good);
        Neighbourhood.INSERT.apply(list.clone(), list, 100, 120, 1, true);
        Incumbent warm = new Incumbent(cell.plan(list), true);
        long disturbed = warm.best().cost;
        new ServerAnnealing().solve(warm, Budget.ofSteps(40), 2);
        assertThat(warm.best().cost).isLessThan(disturbed).isLessThan(cold.cost);
    }
}

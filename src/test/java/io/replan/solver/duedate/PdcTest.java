package io.replan.solver.duedate;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.testing.OneTaskShops;
import io.replan.testing.Optima;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PdcTest {

    private static Plan optimum(Problem problem) {
        return Optima.overAssignments(problem, problem::shortest);
    }

    private static Queues dealt(Presses presses) {
        return new Queues(presses, presses.deal(presses.jobs, machine -> true));
    }

    @ParameterizedTest
    @CsvSource({"due, 168", "due-late-machine, 15"})
    void provesTheExamples(String example, double optimum) {
        Incumbent found = Solving.solve(new Pdc(), Solving.example(example), Budget.ofSteps(2000), 1);
        assertThat(Solving.units(found.best().problem, found.best().cost)).isEqualTo(optimum);
        assertThat(found.isOptimal()).isTrue();
    }

    @Test
    void singleMovesAloneSolveThePapersExample() {
        Presses presses = new Presses(Solving.problem(Solving.example("due")));
        Queues plan = dealt(presses);
        assertThat(plan.tardiness()).isBetween(169L, 170L);
        SingleMoves.improve(presses, plan, Budget.ofSteps(1000));
        assertThat(plan.tardiness()).isEqualTo(168);
        assertThat(new OmegaBound(presses, plan).of(0, presses.start)).isEqualTo(168);
    }

    @Test
    void provesTheOptimumOfSmallShops() {
        for (long seed = 0; seed < 2000; seed++) {
            Shop shop = OneTaskShops.plain(seed).due(7);
            Problem problem = Solving.problem(shop);
            assertThat(new Pdc().fit(problem).level()).isEqualTo(Fit.Level.EXACT);
            Optima.assertProved(Solving.solve(new Pdc(), shop, Budget.ofSteps(2000), seed), optimum(problem), seed);
        }
    }

    @Test
    void isHonestOnShopsWithOtherFeatures() {
        Optima.assertHonest(new Pdc(), seed -> OneTaskShops.untidy(seed).due(4), 400);
    }

    /** The bound is a minimum that descent finds, so it must not depend on where the descent starts. */
    @Test
    void theBoundIsTheSameFromAnyStart() {
        for (long seed = 0; seed < 100; seed++) {
            Presses presses = new Presses(Solving.problem(Shops.due(seed, 60, 14)));
            int[] scattered =
                    new Random(seed).ints(presses.jobs, 0, presses.machines).toArray();
            long bound = new OmegaBound(presses, dealt(presses)).of(0, presses.start);
            assertThat(new OmegaBound(presses, new Queues(presses, scattered)).of(0, presses.start))
                    .as("seed %d", seed)
                    .isEqualTo(bound)
                    .isLessThanOrEqualTo(dealt(presses).tardiness());
        }
    }

    @Test
    void withoutLateMachinesTheBoundIsThePapers() {
        int compared = 0;
        for (long seed = 0; seed < 500; seed++) {
            Presses presses =
                    new Presses(Solving.problem(OneTaskShops.plain(seed).due(20)));
            Queues plan = dealt(presses);
            if (Arrays.stream(presses.start).allMatch(start -> start < 0) && plan.tardiness() > 0) {
                assertThat(new OmegaBound(presses, plan).of(0, presses.start))
                        .as("seed %d", seed)
                        .isEqualTo(plan.tardiness() - plan.omega());
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(100);
    }

    @Test
    void provesALargeShopToATenthOfAPercent() {
        Incumbent found = Solving.solve(new Pdc(), Shops.due(1, 2000, 20), Budget.ofSteps(1000), 1);
        assertThat((double) found.best().cost).isLessThanOrEqualTo(1.001 * (double) found.bound());
    }
}

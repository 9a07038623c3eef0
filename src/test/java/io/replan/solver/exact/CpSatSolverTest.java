package io.replan.solver.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.bound.LowerBounds;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.testing.Exhaustive;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CpSatSolverTest {

    @Test
    void provesTheOptimumThatExhaustiveSearchFinds() {
        assertThat(OrTools.available()).isTrue();
        for (int seed = 0; seed < 1000; seed++) {
            Shop shop = TinyShops.mixed(seed, 5);
            Problem problem = Solving.problem(shop);
            Plan best = Exhaustive.best(problem);
            Incumbent found = Solving.solve(new CpSatSolver(), shop, Budget.ofSteps(1_000_000), seed);
            if (best.violation == 0) {
                assertThat(found.isOptimal()).as("seed " + seed).isTrue();
                assertThat(found.best().cost)
                        .as("seed " + seed)
                        .isBetween(Exhaustive.isExact(problem) ? best.cost : 0, best.cost);
                assertThat(LowerBounds.quick(problem, 100, Budget.ofSteps(100)))
                        .as("seed " + seed)
                        .isLessThanOrEqualTo(found.best().cost);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"rigs,11", "due-late-machine,15", "resources,11", "server,45"})
    void provesThePapersExamples(String name, double optimum) {
        assertThat(OrTools.available()).isTrue();
        Incumbent found = Solving.solve(new CpSatSolver(), Solving.example(name), Budget.ofSteps(1_000_000), 1);
        assertThat(found.isOptimal()).isTrue();
        assertThat(Solving.units(found.best().problem, found.bound())).isEqualTo(optimum);
    }
}

package io.replan.solver.batches;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.testing.Exhaustive;
import io.replan.testing.LineShops;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import org.junit.jupiter.api.Test;

class BatchBranchAndBoundTest {
    private final Solver solver = new BatchBranchAndBound();

    @Test
    void goesPastThePapersRuleOnItsExample() {
        Incumbent found = Solving.solve(solver, Solving.example("batches"), Budget.ofSteps(5000), 1);
        assertThat(found.best().cost).isEqualTo(125);
    }

    @Test
    void reachesTheOptimumAndClaimsNoMoreThanExhaustiveSearchAllows() {
        int compared = 0;
        for (long seed = 0; seed < 1500; seed++) {
            Shop shop = LineShops.line(seed, 8, true);
            Problem problem = Solving.problem(shop);
            if (problem.tasks > 0 && solver.fit(problem).level() == Fit.Level.EXACT) {
                long optimum = Exhaustive.best(problem).cost;
                Incumbent found = Solving.solve(solver, shop, Budget.ofSteps(100), seed);
                assertThat(found.bound()).as("seed %d", seed).isLessThanOrEqualTo(optimum);
                assertThat(found.best().cost).as("seed %d", seed).isEqualTo(optimum);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(500);
    }

    @Test
    void aLargeQuantityIsSplitWithoutListingItsPartitions() {
        Shop shop = Shops.batches(1, 3, 100_000, 4);
        long unsplit = Dispatch.plan(Solving.problem(shop)).cost;
        assertThat(Solving.solve(solver, shop, Budget.ofSteps(500), 1).best().cost)
                .isLessThan(unsplit);
    }
}

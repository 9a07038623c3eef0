package io.replan.solver.search.flowline;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.testing.Exhaustive;
import io.replan.testing.LineShops;
import io.replan.testing.Solving;
import org.junit.jupiter.api.Test;

class FlowLineSearchTest {
    @Test
    void reachesTheOptimumAndClaimsNoMoreThanExhaustiveSearchAllows() {
        Solver solver = new FlowLineSearch();
        int compared = 0;
        for (long seed = 0; seed < 1500; seed++) {
            Shop shop = LineShops.line(seed, 8, false);
            Problem problem = Solving.problem(shop);
            if (problem.tasks > 0 && solver.fit(problem).level() == Fit.Level.EXACT) {
                long optimum = Exhaustive.best(problem).cost;
                Incumbent found = Solving.solve(solver, shop, Budget.ofSteps(60), seed);
                assertThat(found.bound()).as("seed %d", seed).isLessThanOrEqualTo(optimum);
                assertThat(found.best().cost).as("seed %d", seed).isEqualTo(optimum);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(500);
    }
}

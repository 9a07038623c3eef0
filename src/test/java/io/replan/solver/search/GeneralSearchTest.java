package io.replan.solver.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.testing.Exhaustive;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import org.junit.jupiter.api.Test;

class GeneralSearchTest {
    @Test
    void reachesTheOptimumOfTinyShops() {
        for (int seed = 0; seed < 300; seed++) {
            Shop shop = TinyShops.mixed(seed, 6);
            Problem problem = Solving.problem(shop);
            if (problem.traits.splittable()) continue;
            Plan optimum = Exhaustive.best(problem);
            Incumbent incumbent = new Incumbent(Dispatch.plan(problem), false);

            new GeneralSearch().solve(incumbent, Budget.ofSteps(60), seed);

            assertThat(incumbent.best().violation).as("shop %d", seed).isEqualTo(optimum.violation);
            assertThat(incumbent.best().cost).as("shop %d", seed).isEqualTo(optimum.cost);
        }
    }
}

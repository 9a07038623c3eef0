package io.replan.solver.resources;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.search.project.Packing;
import io.replan.solver.search.project.Project;
import io.replan.testing.Exhaustive;
import io.replan.testing.LineShops;
import io.replan.testing.Solving;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResourceBranchAndBoundTest {
    private final Solver solver = new ResourceBranchAndBound();

    @Test
    void provesThePapersExample() {
        Incumbent found = Solving.solve(solver, Solving.example("resources"), Budget.ofSteps(100_000), 1);
        assertThat(found.best().cost).isEqualTo(11);
        assertThat(found.isOptimal()).isTrue();
    }

    @Test
    void provesTheOptimumThatExhaustiveSearchFinds() {
        int compared = 0;
        for (long seed = 0; seed < 2000; seed++) {
            Shop shop = LineShops.project(seed, 4 + (int) (seed % 4));
            Problem problem = Solving.problem(shop);
            if (problem.tasks > 0 && solver.fit(problem).level() == Fit.Level.EXACT) {
                long optimum = Exhaustive.best(problem).cost;
                Incumbent found = Solving.solve(solver, shop, Budget.ofSteps(1_000_000), seed);
                assertThat(List.of(found.best().cost, found.bound()))
                        .as("seed %d", seed)
                        .containsOnly(optimum);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(1000);
    }

    @Test
    void bothDirectionsAndTheListTreeAgreeOnLargerProjects() {
        int compared = 0;
        for (long seed = 0; seed < 400; seed++) {
            Problem problem = Solving.problem(LineShops.project(seed, 10));
            if (problem.tasks > 0 && solver.fit(problem).level() == Fit.Level.EXACT) {
                Project project = new Project(problem);
                Incumbent tree = new Incumbent(Dispatch.plan(problem), false);
                new ListTree(project, tree).search(Budget.ofSteps(100_000_000));
                assertThat(tree.isOptimal()).isTrue();
                if (tree.bound() > project.settledEnd) {
                    assertTurnsAt((int) tree.bound(), project, seed % 2 == 0 || !project.holds.isEmpty(), seed);
                    compared++;
                }
            }
        }
        assertThat(compared).isGreaterThan(200);
    }

    private static void assertTurnsAt(int optimum, Project project, boolean forward, long seed) {
        DeadlineSearch search = new DeadlineSearch(new Network(project, new Packing(project), forward), optimum);
        Budget budget = Budget.ofSteps(1_000_000);
        assertThat(search.firstBound(budget)).as("seed %d", seed).isLessThanOrEqualTo(optimum);
        assertThat(search.search(optimum - 1, budget)).as("seed %d", seed).isEqualTo(DeadlineSearch.Outcome.REFUTED);
        assertThat(search.search(optimum, budget)).as("seed %d", seed).isEqualTo(DeadlineSearch.Outcome.FOUND);
        assertThat(search.plan().cost).as("seed %d", seed).isEqualTo(optimum);
    }
}

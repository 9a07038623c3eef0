package io.replan.solver.search.jobshop;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.internal.engine.Dice;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import io.replan.testing.Exhaustive;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class JobShopSearchTest {
    private final JobShopSearch search = new JobShopSearch();

    @Test
    void reachesTheOptimumOfTinyShops() {
        for (int seed = 0; seed < 120; seed++) {
            Shop shop = JobShops.of(seed, 3, 2 + seed % 2, 3);
            Problem problem = Solving.problem(shop);

            Incumbent found = Solving.solve(search, shop, Budget.ofSteps(40), seed);

            assertThat(search.fit(problem).level()).isEqualTo(Fit.Level.EXACT);
            assertThat(found.best().cost).as("shop %d", seed).isEqualTo(Exhaustive.best(problem).cost);
        }
    }

    @Test
    void timesEveryMoveAsTheTimetableDoes() {
        for (int seed = 0; seed < 60; seed++) {
            Problem problem = Solving.problem(JobShops.of(seed, 8, 5, 4));
            Plan first = Dispatch.plan(problem);
            Graph graph = new Graph(problem);
            Graph fresh = new Graph(problem);
            graph.load(first.sequence, first.machine);
            Neighbourhood moves = new Neighbourhood(graph, new Dice(seed, 0));
            int[] list = new int[problem.tasks];
            int[] machine = new int[problem.tasks];
            for (int move = 0; move < 200 && moves.step(0); move++) {
                graph.save(list, machine);
                fresh.load(list, machine);
                Plan plan = Timetable.plan(problem, list, machine);

                assertThat(Arrays.copyOf(graph.end, problem.tasks)).isEqualTo(plan.end);
                assertThat(graph.makespan).isEqualTo(plan.cost);
                assertThat(graph.tail).isEqualTo(fresh.tail);
                assertThat(Arrays.copyOf(graph.index, problem.tasks))
                        .isEqualTo(Arrays.copyOf(fresh.index, problem.tasks));
            }
        }
    }

    @Test
    void givesValidPlansWhereItOnlyNearlyFits() {
        int near = 0;
        for (int seed = 0; seed < 300; seed++) {
            Shop shop = TinyShops.mixed(seed, 12);
            if (search.fit(Solving.problem(shop)).level() == Fit.Level.NEAR) {
                Solving.solve(search, shop, Budget.ofSteps(10), seed);
                near++;
            }
        }
        assertThat(near).isGreaterThan(10);
    }

    @Test
    void improvesAShopOnTwoThreads() {
        Shop shop = JobShops.of(3, 15, 8, 8);
        Plan first = Dispatch.plan(Solving.problem(shop));
        Incumbent incumbent = new Incumbent(first, false);
        Budget untilBetter = Budget.of(Duration.ofMinutes(1)).until(() -> incumbent.best().cost < first.cost);

        search.solve(incumbent, untilBetter, 1);

        assertThat(incumbent.best().cost).isLessThan(first.cost);
        Solving.verified(incumbent.best(), 0);
    }

    @Test
    void saysWhyItDoesNotFit() {
        assertThat(search.fit(Solving.problem(Solving.example("rigs"))).level()).isEqualTo(Fit.Level.NONE);
        assertThat(search.fit(Solving.problem(Shops.of("plant", 1))).reason()).contains("makespan");
    }
}

package io.replan.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.schedule.Schedule;
import io.replan.schedule.Verifier;
import io.replan.shop.Shop;
import io.replan.solver.exact.CpSatSolver;
import io.replan.solver.internal.nowait.NoWaitSearch;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import io.replan.solver.reduce.Reduction;
import io.replan.solver.search.project.ProjectSearch;
import io.replan.testing.EveryTiming;
import io.replan.testing.Exhaustive;
import io.replan.testing.Solving;
import io.replan.testing.TinyPlants;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The planner against exhaustive search, under plant rules. For a longer run, set the system property {@code replan.test.plants}. */
class PlantOptimumTest {
    private static final int SHOPS = Integer.getInteger("replan.test.plants", 300);

    private final Planner planner = new Planner((shop, failure) -> {
        throw new AssertionError(failure);
    });

    @Test
    void boundsAreTrueAndAutoReachesTheOptimum() {
        List<String> missed = new ArrayList<>();
        int compared = 0;
        for (int seed = 0; seed < SHOPS; seed++) {
            String json = TinyPlants.of(seed);
            Shop shop = Solving.shop(json);
            Schedule plan = planner.plan(Request.fresh("tiny", shop, seed), Budget.ofSteps(150));
            assertThat(Verifier.faults(shop, plan)).as(json).isEmpty();
            boolean whole = plan.blocked().isEmpty() && plan.warnings().isEmpty();
            double value = whole ? plan.objective().value().doubleValue() : Double.POSITIVE_INFINITY;
            double optimum = EveryTiming.optimum(shop, value);
            if (Double.isNaN(optimum)) {
                continue;
            }
            if (whole && plan.tasks().stream().allMatch(task -> task.end() - shop.asOf() <= EveryTiming.HORIZON)) {
                assertThat(optimum)
                        .as("exhaustive search finds the plan too: %s", json)
                        .isLessThan(value + 1e-6);
            }
            if (optimum < Double.POSITIVE_INFINITY) {
                compared++;
                assertThat(plan.objective().lowerBound().doubleValue())
                        .as("the bound of %s", json)
                        .isLessThan(whole || plan.blocked().isEmpty() ? optimum + 1e-6 : Double.MAX_VALUE);
                if (optimum < value - 1e-6) {
                    missed.add("%d: %s for %s".formatted(seed, value, optimum));
                }
            }
        }
        System.out.printf("The optimum in %d of %d shops; missed: %s%n", compared - missed.size(), compared, missed);
        assertThat(compared).isGreaterThan(SHOPS * 3 / 4);
        assertThat(missed).hasSizeLessThanOrEqualTo(compared / 100);
    }

    @Test
    void cpSatProvesTheOptimumOrRefusesByName() {
        int proved = 0;
        for (int seed = 0; seed < SHOPS / 3; seed++) {
            Shop shop = Solving.shop(TinyPlants.of(seed));
            Problem problem = Solving.problem(shop);
            Fit fit = Fit.of(new CpSatSolver(), problem);
            if (fit.level() == Fit.Level.NONE) {
                assertThat(fit.reason()).containsAnyOf("people", "ovens", "transfer lots");
            } else if (problem.tasks > 0 && Reduction.behind(problem).blocked().isEmpty()) {
                Incumbent found = Solving.solve(new CpSatSolver(), shop, Budget.ofSteps(200), seed);
                double optimum = EveryTiming.optimum(shop, Solving.units(problem, found.bound()));
                assertThat(Solving.units(problem, found.bound()))
                        .as("the bound, seed %d", seed)
                        .isLessThan(optimum + 1e-6);
                proved += found.isOptimal() ? 1 : 0;
            }
        }
        assertThat(proved).isGreaterThan(SHOPS / 20);
    }

    @Test
    void theNoWaitSearchFindsTheBestOrderOfALine() {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            List<String> orders = IntStream.range(0, 6)
                    .mapToObj(job -> "{'id':'o%d','family':'f%d','operations':%s}"
                            .formatted(
                                    job,
                                    job % 2,
                                    IntStream.range(0, 3)
                                            .mapToObj(m ->
                                                    "{'id':'s%d','machines':['m%d'],'duration':%d,'minWait':%d,'maxWait':%d}"
                                                            .formatted(m, m, random.nextInt(1, 20), m / 2, m / 2))
                                            .toList()))
                    .toList();
            Shop shop = Solving.shop(
                    "{'machines':[{'id':'m0'},{'id':'m1'},{'id':'m2'}],'setups':[{'from':'f0','to':'f1','duration':4}],'orders':%s}"
                            .formatted(orders));
            Plan found = Solving.solve(new NoWaitSearch(), shop, Budget.ofSteps(100), seed)
                    .best();
            assertThat(Fit.of(new NoWaitSearch(), found.problem).level()).isEqualTo(Fit.Level.EXACT);
            assertThat(found.violation).isZero();
            assertThat(found.cost)
                    .as("seed %d", seed)
                    .isEqualTo(bestOrder(new Timetable(found.problem), found.problem, 0));
        }
    }

    private static long bestOrder(Timetable timetable, Problem line, int placedJobs) {
        long best = placedJobs == (1 << line.orders) - 1 ? timetable.plan().cost : Long.MAX_VALUE;
        for (int job = 0; job < line.orders; job++) {
            if ((placedJobs >> job & 1) == 0) {
                for (int m = 0; m < line.machines; m++) {
                    timetable.place(job * line.machines + m, m);
                }
                best = Math.min(best, bestOrder(timetable, line, placedJobs | 1 << job));
                timetable.rewind(Integer.bitCount(placedJobs) * line.machines);
            }
        }
        return best;
    }

    @Test
    void theProjectSearchFindsTheOptimumWithStock() {
        int compared = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            List<String> orders = IntStream.range(0, 6)
                    .mapToObj(job ->
                            "{'id':'o%d','operations':[{'id':'s','duration':%d,'needs':{'r':%d},'consumes':{'bar':%d},'produces':{'bar':%d}}]}"
                                    .formatted(
                                            job,
                                            random.nextInt(1, 9),
                                            random.nextInt(1, 4),
                                            random.nextInt(6),
                                            random.nextInt(6)))
                    .toList();
            Shop shop = Solving.shop(
                    "{'resources':[{'id':'r','capacity':5}],'materials':[{'id':'bar','stock':5}],'orders':%s}"
                            .formatted(orders));
            if (Reduction.of(shop).blocked().isEmpty()) {
                compared++;
                Plan found = Solving.solve(new ProjectSearch(), shop, Budget.ofSteps(1000), seed)
                        .best();
                assertThat(found.cost).as("seed %d", seed).isEqualTo(Exhaustive.best(found.problem).cost);
            }
        }
        assertThat(compared).isGreaterThan(20);
    }
}

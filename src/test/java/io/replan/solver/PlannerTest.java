package io.replan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.Verifier;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.testing.Exhaustive;
import io.replan.testing.Shops;
import io.replan.testing.Solving;
import io.replan.testing.TinyShops;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {
    private static final String JOB_SHOP = """
            {'machines':[{'id':'saw'},{'id':'lathe'}],'policy':{'solver':'%s'},'orders':[
              {'id':'A','operations':[{'id':'cut','durations':{'saw':3}},{'id':'turn','durations':{'lathe':2}}]},
              {'id':'B','operations':[{'id':'turn','durations':{'lathe':4}},{'id':'cut','durations':{'saw':1}}]}]}""";

    private final List<Throwable> alarms = new CopyOnWriteArrayList<>();
    private final Planner planner = new Planner((shop, failure) -> alarms.add(failure));

    @ParameterizedTest
    @CsvSource({"rigs,11", "due,168", "due-late-machine,15", "resources,11", "batches,125", "server,45"})
    void autoReachesTheOptimumOfEachExample(String example, int optimum) {
        Schedule schedule = planner.plan(Request.fresh(example, Solving.example(example), 1), Budget.ofSteps(10_000));

        assertThat(alarms).isEmpty();
        assertThat(schedule.objective().value()).isEqualByComparingTo(BigDecimal.valueOf(optimum));
        assertThat(schedule.solver().reason()).endsWith(".");
    }

    @Test
    void autoMatchesExhaustiveSearchOnMixedShops() {
        for (int seed = 0; seed < 2000; seed++) {
            Shop shop = TinyShops.mixed(seed, 5);
            Plan best = Exhaustive.best(Solving.problem(shop));
            Score score = planner.plan(Request.fresh("tiny", shop, seed), Budget.ofSteps(2000))
                    .objective();

            assertThat(alarms).as("seed %d", seed).isEmpty();
            if (best.violation == 0) {
                double optimum = Solving.units(best.problem, best.cost);
                assertThat(score.value().doubleValue()).as("seed %d", seed).isLessThanOrEqualTo(optimum);
                assertThat(score.lowerBound().doubleValue()).as("seed %d", seed).isLessThanOrEqualTo(optimum);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "local-search,rigs",
        "cp-sat,rigs",
        "beam-exchange,rigs",
        "release-milp,rigs",
        "bicriteria-milp,rigs",
        "pdc,due",
        "resource-branch-and-bound,resources",
        "batch-branch-and-bound,batches",
        "server-annealing,server",
        "server-m1,server",
        "server-m2,server"
    })
    void eachSolverCanBeAskedForByName(String name, String example) {
        Shop shop = Solving.example(example);
        Schedule schedule = planner.plan(
                Request.fresh(example, shop.withPolicy(shop.policy().withSolver(name)), 1), Budget.ofSteps(2000));

        assertThat(alarms).isEmpty();
        assertThat(schedule.solver().name()).isEqualTo(name);
        assertThat(schedule.warnings()).isEmpty();
    }

    @Test
    void aSolverThatDoesNotFitIsAnErrorInSolveAndAWarningLive() {
        Shop shop = Solving.shop(JOB_SHOP.formatted("pdc"));

        assertThatThrownBy(() -> planner.plan(Request.fresh("shop", shop, 1), Budget.ofSteps(100)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("policy.solver", "pdc does not fit", "Use auto");
        Schedule live = planner.plan(Request.next("shop", shop, null, false, 1), Budget.ofSteps(100));
        assertThat(live.objective().value()).isEqualByComparingTo("6");
        assertThat(live.warnings()).singleElement().asString().contains("pdc does not fit", "auto stands in");
    }

    @Test
    void autoGoesOnWithoutOrTools() {
        System.setProperty("replan.ortools", "false");
        try {
            Shop named = Solving.shop(JOB_SHOP.formatted("cp-sat"));
            Schedule schedule = planner.plan(Request.next("shop", named, null, false, 1), Budget.ofSteps(40_000));

            assertThat(alarms).isEmpty();
            assertThat(schedule.objective().value()).isEqualByComparingTo("6");
            assertThat(schedule.warnings()).singleElement().asString().contains("OR-Tools");
        } finally {
            System.clearProperty("replan.ortools");
        }
    }

    @Test
    void aSolverThatDoesNotRunIsNotCredited() {
        Shop shop = Shops.plant(1, 60, 12, true, true);
        Schedule named = planner.plan(
                Request.fresh("plant", shop.withPolicy(shop.policy().withSolver("cp-sat")), 1), Budget.ofSteps(300));
        assertThat(named.solver().name()).isEqualTo("local-search");
        assertThat(named.warnings())
                .singleElement()
                .asString()
                .contains("cp-sat gave no plan", "too large", "auto stands in");

        Schedule unsearched = planner.plan(Request.fresh("plant", shop, 1), Budget.ofSteps(0));
        assertThat(named.objective().value()).isLessThan(unsearched.objective().value());
        assertThat(unsearched.solver().name()).isEqualTo("repair");
        assertThat(alarms).isEmpty();
    }

    @Test
    void theLastResortIsNotOptimalAndIsTriedAgain() {
        Shop shop = Solving.shop(JOB_SHOP.formatted("auto"));
        Planner broken = new Planner(
                Portfolio.standard(),
                (request, budget) -> {
                    throw new ArithmeticException("broken");
                },
                (id, failure) -> alarms.add(failure));
        Schedule nothing = broken.plan(Request.fresh("shop", shop, 1), Budget.ofSteps(100));
        assertThat(alarms).singleElement().isInstanceOf(ArithmeticException.class);
        assertThat(nothing.blocked())
                .hasSize(4)
                .allMatch(entry -> entry.reason().contains("the planner failed"));
        assertThat(nothing.objective().optimal()).isFalse();

        Request again = Request.next("shop", shop, nothing, true, 2);
        assertThat(List.of(planner.improve(again, Budget.ofSteps(500)), planner.plan(again, Budget.ofSteps(500))))
                .allSatisfy(schedule -> {
                    assertThat(schedule.blocked()).isEmpty();
                    assertThat(schedule.objective().value()).isEqualByComparingTo("6");
                });
    }

    @Test
    void aSolverThatThrowsLeavesTheRepairedPlan() {
        assertFallsBack(incumbent -> {
            throw new ArithmeticException("broken");
        });

        assertThat(alarms).singleElement().isInstanceOf(ArithmeticException.class);
    }

    @Test
    void anInvalidPlanIsNeverPublished() {
        assertFallsBack(incumbent -> {
            Plan plan = incumbent.best();
            int[] zeros = new int[plan.problem.tasks];
            int[] ends = IntStream.range(0, zeros.length)
                    .map(t -> plan.end[t] - plan.start[t])
                    .toArray();
            incumbent.offer(
                    new Plan(plan.problem, plan.sequence, plan.machine, new Plan.Times(zeros, zeros, zeros, ends)));
        });

        assertThat(alarms).singleElement().isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aSolverThatHangsCostsOnlyItsOwnShopTheImprovement() {
        Semaphore release = new Semaphore(0);
        AtomicInteger calls = new AtomicInteger();
        try {
            Planner faulty = assertFallsBack(incumbent -> {
                if (calls.getAndIncrement() == 0) {
                    release.acquireUninterruptibly();
                }
            });
            Schedule other = faulty.plan(Request.fresh("other", Solving.example("batches"), 1), shortButEnough());

            assertThat(other.warnings()).isEmpty();
            assertThat(alarms).singleElement().isInstanceOf(TimeoutException.class);
        } finally {
            release.release();
        }
    }

    private Planner assertFallsBack(Consumer<Incumbent> fault) {
        Planner faulty = new Planner(new Faulty(fault), (shop, failure) -> alarms.add(failure));
        Shop shop = Solving.example("batches");
        Schedule schedule = faulty.plan(Request.fresh("shop", shop, 1), shortButEnough());

        assertThat(Verifier.faults(shop, schedule)).isEmpty();
        assertThat(schedule.tasks()).isNotEmpty();
        assertThat(schedule.solver().name()).isEqualTo("repair");
        assertThat(schedule.warnings()).singleElement().asString().contains("The solver failed");
        return faulty;
    }

    /** A solver is called only while there is time, however busy the machine; none of these uses it up. */
    private static Budget shortButEnough() {
        return Budget.of(Duration.ofSeconds(2));
    }

    private record Faulty(Consumer<Incumbent> fault) implements Solver {
        @Override
        public String name() {
            return "faulty";
        }

        @Override
        public Fit fit(Problem problem) {
            return Fit.exact("it is a test");
        }

        @Override
        public void solve(Incumbent incumbent, Budget budget, long seed) {
            fault.accept(incumbent);
        }
    }
}

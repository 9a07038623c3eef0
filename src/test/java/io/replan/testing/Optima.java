package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.shop.Shop;
import io.replan.solver.Dispatch;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.model.Timetable;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/** Exhaustive search for shops of one-operation orders, and the checks of a solver against it. */
public final class Optima {
    /** Up to here, {@link Exhaustive} also checks the rule by which these searches are narrower than it. */
    private static final int TINY = 3;

    private final Problem problem;
    private final Timetable timetable;
    private Plan best;

    private Optima(Problem problem) {
        this.problem = problem;
        timetable = new Timetable(problem);
    }

    /** Tries every assignment, with each machine's tasks by a rising key. */
    public static Plan overAssignments(Problem problem, IntUnaryOperator key) {
        Optima search = new Optima(problem);
        search.assign(
                IntStream.range(0, problem.tasks)
                        .boxed()
                        .sorted(Comparator.comparingInt(key::applyAsInt))
                        .toList(),
                0);
        return search.checked();
    }

    /** Tries every list, with each task on the machine that is free first. */
    public static Plan overLists(Problem problem) {
        Optima search = new Optima(problem);
        search.list(0);
        return search.checked();
    }

    /** The solver has the optimum and has proved it, or has come as near to the limits as any plan. */
    public static void assertProved(Incumbent found, Plan optimum, long seed) {
        assertThat(found.best().violation).as("violation, seed %d", seed).isEqualTo(optimum.violation);
        if (optimum.violation == 0) {
            assertThat(found.best().cost).as("cost, seed %d", seed).isEqualTo(optimum.cost);
            assertThat(found.bound()).as("bound, seed %d", seed).isEqualTo(optimum.cost);
        }
    }

    /** On mixed shops, wherever the solver says that it fits: no false bound, and the optimum where the fit is exact. */
    public static void assertHonest(Solver solver, LongFunction<Shop> shops, int count) {
        int fitted = 0;
        for (long seed = 0; seed < count; seed++) {
            Problem problem = leftToSearch(shops.apply(seed));
            Fit.Level fit =
                    problem == null ? Fit.Level.NONE : solver.fit(problem).level();
            if (fit != Fit.Level.NONE) {
                fitted++;
                Plan optimum = Exhaustive.best(problem);
                Incumbent found = new Incumbent(Dispatch.plan(problem), seed % 2 == 0);
                solver.solve(found, Budget.ofSteps(2000).until(found::isOptimal), seed);
                Solving.verified(found.best(), found.bound());
                assertThat(found.bound()).as("bound, seed %d", seed).isLessThanOrEqualTo(optimum.cost);
                if (fit == Fit.Level.EXACT) {
                    assertProved(found, optimum, seed);
                }
            }
        }
        assertThat(fitted).as("shops that fit").isGreaterThan(count / 20);
    }

    /** What the planner would give a solver, once begun setups are decided; null where it needs no search. */
    private static Problem leftToSearch(Shop shop) {
        AtomicReference<Problem> seen = new AtomicReference<>();
        Solver onlooker = new Solver() {
            @Override
            public String name() {
                return "local-search";
            }

            @Override
            public Fit fit(Problem problem) {
                return Fit.exact("it only looks");
            }

            @Override
            public void solve(Incumbent incumbent, Budget budget, long seed) {
                seen.set(incumbent.best().problem);
            }
        };
        new Planner(onlooker, (id, failure) -> {
                    throw new AssertionError(failure);
                })
                .plan(Request.fresh("test", shop, 1), Budget.ofSteps(100));
        return seen.get();
    }

    private Plan checked() {
        if (problem.tasks <= TINY) {
            assertThat(best.cost).isEqualTo(Exhaustive.best(problem).cost);
        }
        return best;
    }

    private void assign(List<Integer> tasks, int placed) {
        if (placed == problem.tasks) {
            consider();
            return;
        }
        for (int machine : problem.options[tasks.get(placed)]) {
            timetable.place(tasks.get(placed), machine);
            assign(tasks, placed + 1);
            timetable.rewind(placed);
        }
    }

    private void list(int used) {
        int placed = Integer.bitCount(used);
        if (placed == problem.tasks) {
            consider();
        }
        for (int task = 0; task < problem.tasks; task++) {
            if ((used >> task & 1) == 0) {
                int first = problem.options[task][0];
                for (int machine : problem.options[task]) {
                    first = timetable.free(machine) < timetable.free(first) ? machine : first;
                }
                timetable.place(task, first);
                list(used | 1 << task);
                timetable.rewind(placed);
            }
        }
    }

    private void consider() {
        Plan plan = timetable.plan();
        best = best == null || plan.isBetterThan(best) ? plan : best;
    }
}

package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.SolverRun;
import io.replan.schedule.internal.LastResort;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.model.Timetable;
import io.replan.solver.reduce.Decisions;
import io.replan.solver.reduce.Reduction;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns a shop into a verified schedule. Any thread may call it. A solver that throws, hangs or gives an invalid plan
 * costs only its improvement: the repaired plan comes out, with a warning and an alarm.
 */
public final class Planner {

    /** Where repair has used up a large shop's budget, a specialist's first plan and its bound are still worth this part. */
    private static final int LEAST_SEARCH_PART = 12;

    private final Portfolio portfolio;
    private final BiConsumer<String, Throwable> alarm;
    private final BiFunction<Request, Budget, Repair.Result> repair;
    private final Watchdog watchdog = new Watchdog();
    private final Closing closing = new Closing();
    private final BestKnownPlans bestKnown = new BestKnownPlans();

    /** With the standard solvers; {@code alarm} is told of each solver failure, with the shop's id. */
    public Planner(BiConsumer<String, Throwable> alarm) {
        this(Portfolio.standard(), alarm);
    }

    /** With the standard solvers, logging their failures. */
    public Planner() {
        this((shop, failure) ->
                System.getLogger(Planner.class.getName()).log(System.Logger.Level.ERROR, "A solver failed.", failure));
    }

    /** With one solver in place of the standard ones. */
    public Planner(Solver only, BiConsumer<String, Throwable> alarm) {
        this(Portfolio.of(only), alarm);
    }

    private Planner(Portfolio portfolio, BiConsumer<String, Throwable> alarm) {
        this(portfolio, Repair::of, alarm);
    }

    /** With another repair, so that a test can make it fail. */
    Planner(
            Portfolio portfolio,
            BiFunction<Request, Budget, Repair.Result> repair,
            BiConsumer<String, Throwable> alarm) {
        this.repair = repair;
        this.portfolio = portfolio;
        this.alarm = alarm;
    }

    /** The revision after {@code request.previous()}, with no causes. A spent budget gives the repaired plan. */
    public Schedule plan(Request request, Budget budget) {
        long began = System.nanoTime();
        long least = budget.nanosLeft() / LEAST_SEARCH_PART;
        try {
            Repair.Result repaired = repair.apply(request, budget);
            Schedule standing = request.unchanged() ? standing(request, repaired, budget, began) : null;
            if (standing != null) {
                return standing;
            }
            Search search = new Search(request, repaired, portfolio, false, budget);
            if (request.previous() != null) {
                search.recall(bestKnown);
            }
            try {
                return Objects.requireNonNull(searched(
                        request,
                        search,
                        search::revise,
                        closing.before(budget, search.tasks()).atLeast(least),
                        began));
            } catch (ExecutionException | TimeoutException | IllegalStateException e) {
                alarm.accept(
                        request.shopId(),
                        e instanceof ExecutionException ? Objects.requireNonNullElse(e.getCause(), e) : e);
                return unsearched(
                        request,
                        repaired.refill().apply(repaired.plan()),
                        repaired.proved(),
                        "The solver failed, so this is the last plan repaired, and not improved.",
                        budget,
                        began);
            }
        } catch (BadInputException | CancellationException e) {
            throw e;
        } catch (RuntimeException e) {
            alarm.accept(request.shopId(), e);
            return lastResort(request, budget, began);
        }
    }

    /** Searches on from {@code request.previous()}; null unless the gain is above the shop's stability. */
    public @Nullable Schedule improve(Request request, Budget budget) {
        Schedule previous = request.previous();
        if (previous == null || previous.objective().optimal()) {
            return null;
        }
        long began = System.nanoTime();
        try {
            Repair.Result repaired = repair.apply(request, budget);
            Search search = new Search(request, repaired, portfolio, true, budget);
            search.recall(bestKnown);
            Schedule better = searched(request, search, search::improve, closing.before(budget, search.tasks()), began);
            bestKnown.remember(request.shopId(), search.best());
            return better == null || better.tasks().equals(previous.tasks()) ? null : better;
        } catch (CancellationException e) {
            return null;
        } catch (ExecutionException | TimeoutException | RuntimeException e) {
            alarm.accept(request.shopId(), e);
            return null;
        }
    }

    private @Nullable Schedule searched(
            Request request, Search search, Function<Budget, Optional<Plan>> method, Budget own, long began)
            throws ExecutionException, TimeoutException {
        Optional<Plan> plan = watchdog.run(request.shopId(), own, () -> method.apply(own), () -> {
            if (request.watcher() != null) {
                request.watcher().accept(search.score());
            }
        });
        if (plan.isEmpty()) {
            return null;
        }
        long searched = System.nanoTime();
        Plan refilled = search.repaired.refill().apply(plan.get());
        BigDecimal bound = refilled.problem == plan.get().problem ? search.bound() : BigDecimal.ZERO;
        SolverRun run =
                new SolverRun(search.solver(), search.reason(), search.isWarm(), millisSince(began), request.seed());
        Schedule schedule = Closing.verified(
                request.shop(),
                new Draft(request, refilled).schedule(bound, run, search.warnings()),
                search.repaired.proved(),
                own);
        closing.took(System.nanoTime() - searched, search.tasks());
        return schedule;
    }

    /** The previous plan as it stands, where nothing has happened to it; otherwise null. */
    private static @Nullable Schedule standing(Request request, Repair.Result repaired, Budget budget, long began) {
        Schedule previous = request.previous();
        if (previous == null
                || FinishedSetups.anySince(previous, request.shop().asOf())
                || (request.shop().policy().stability() == 0 && request.shop().asOf() != previous.asOf())) {
            return null;
        }
        Draft draft = new Draft(request, repaired.refill().apply(repaired.plan()));
        if (!draft.isAsBefore()) {
            return null;
        }
        // Time passing only takes choices away, so the plan is no further from the optimum than it was.
        Score score = previous.objective();
        BigDecimal rounding = score.optimal() ? BigDecimal.ZERO : BigDecimal.ONE.movePointLeft(Score.DECIMALS);
        BigDecimal gap = score.value()
                .subtract(score.lowerBound())
                .add(rounding)
                .multiply(BigDecimal.valueOf(previous.unit().seconds()));
        BigDecimal bound = draft.value()
                .subtract(gap.setScale(Limits.AMOUNT_DECIMALS, RoundingMode.CEILING))
                .max(BigDecimal.ZERO);
        SolverRun run = new SolverRun(
                previous.solver().name(),
                "Nothing has happened to the plan, so it stands.",
                true,
                millisSince(began),
                request.seed());
        return Closing.verified(request.shop(), draft.schedule(bound, run, List.of()), repaired.proved(), budget);
    }

    private static Schedule unsearched(
            Request request, Plan plan, boolean proved, String warning, Budget budget, long began) {
        SolverRun run =
                new SolverRun(Pipeline.REPAIR, warning, request.previous() != null, millisSince(began), request.seed());
        return Closing.verified(
                request.shop(),
                new Draft(request, plan).schedule(BigDecimal.ZERO, run, List.of(warning)),
                proved,
                budget);
    }

    /**
     * Every applied event needs a revision, so where even repair fails, one comes out that plans nothing. It is not optimal,
     * so the background search tries again, and so does the next event.
     */
    private static Schedule lastResort(Request request, Budget budget, long began) {
        Problem nothing = Reduction.of(request.shop(), Decisions.NONE.blocking(task -> LastResort.CAUSE))
                .problem();
        return unsearched(request, new Timetable(nothing).plan(), false, LastResort.WARNING, budget, began);
    }

    private static long millisSince(long began) {
        return (System.nanoTime() - began) / 1_000_000;
    }
}

package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.shop.Objective;
import io.replan.solver.bound.LowerBounds;
import io.replan.solver.internal.engine.Engine;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.reduce.Reduction;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One search from a repaired plan: for the best plan, for its bound, and for the calmest plan that is near the best. */
final class Search {
    private static final double QUICK_BOUND_SHARE = 0.1;
    private static final double PRICED_BOUND_SHARE = 0.06;

    /** What is kept back for settling: in a revision that may give something up, in the background, and otherwise. */
    private static final double CALM_SHARE = 0.75;

    private static final double BACKGROUND_CALM_SHARE = 0.2;
    private static final double TIE_SHARE = 0.03;

    /** A live shop of this size keeps this share of its settling time for making the plan more likely to hold. */
    private static final int FEWEST_HEDGED_TASKS = 10;

    private static final int MOST_HEDGED_TASKS = 400;
    private static final double HEDGE_SHARE = 0.55;

    /** Where the search has paid for its moves: what such a shop keeps back, and how much of that is for hedging. */
    private static final double LOCAL_SETTLING_SHARE = 0.35;

    private static final double LOCAL_HEDGE_SHARE = 0.9;

    final Repair.Result repaired;

    private final Request request;
    private final Pipeline pipeline;
    private final Reduction reduction;
    private final Incumbent incumbent;
    private final Preferences preferences;
    private final Engine engine;

    /** Whether the search stays near the published plan, and may give something up for it. */
    private final boolean near;

    /** Whose bounds hold for the shop, where those of the searched problem do not. */
    private @Nullable Problem relaxed;

    private volatile BigDecimal relaxedBound = BigDecimal.ZERO;
    private Pipeline.Credit credited;

    /** With {@code background} where it is to look for a clearly better plan, however far away. */
    Search(Request request, Repair.Result repaired, Portfolio portfolio, boolean background, Budget budget) {
        this.request = request;
        this.repaired = repaired;
        Plan first = repaired.plan();
        reduction = Reduction.behind(first.problem);
        incumbent = new Incumbent(first, repaired.warm());
        preferences = new Preferences(first.problem);
        near = !background
                && repaired.kept() > 0
                && first.problem.machines > 0
                && request.shop().policy().stability() > 0;
        double movePrice = near && repaired.warm() ? preferences.movePrice(first) : 0;
        if (movePrice > 0) {
            incumbent.stayNear();
        }
        engine = new Engine(
                first, problem -> PreviousTimes.plan(problem, repaired.previous()), preferences.tieBreaks(), movePrice);
        pipeline = portfolio.choose(request, first.problem, engine, incumbent.staysNear(), budget);
        credited = pipeline.unsearched();
    }

    /** Starts from what an earlier search of this shop found, too. */
    void recall(BestKnownPlans known) {
        Plan plan = known.recall(request.shopId(), repaired.plan());
        if (plan != null) {
            engine.recall(plan, incumbent);
        }
    }

    Plan best() {
        return incumbent.best();
    }

    /** The plan to publish for an event. */
    Optional<Plan> revise(Budget budget) {
        boolean local = isLocal();
        boolean hedges = isHedged(repaired.plan().problem);
        double kept = near && !local ? CALM_SHARE : hedges ? LOCAL_SETTLING_SHARE : TIE_SHARE;
        explore(budget.share(1 - kept));
        Plan best = incumbent.best();
        boolean hasPast = repaired.kept() > 0;
        if (isDecided() || !(hasPast || pipeline.settles())) {
            return Optional.of(best);
        }
        long limit = Math.max(best.cost, hasPast ? preferences.limit(local ? incumbent.bound() : best.cost) : 0);
        if (!hedges) {
            return Optional.of(settle(limit, budget));
        }
        Plan calmest = settle(limit, budget.share(1 - (local ? LOCAL_HEDGE_SHARE : HEDGE_SHARE)));
        return Optional.of(engine.hedge(calmest, limit, budget.share(1), request.seed()));
    }

    /** Such a search does not find the shop's best value, so it may give up only what the bound leaves room for. */
    private boolean isLocal() {
        return incumbent.staysNear() && pipeline.main().solver() == engine;
    }

    private boolean isHedged(Problem p) {
        return near
                && p.objective == Objective.TOTAL_TARDINESS
                && p.tasks >= FEWEST_HEDGED_TASKS
                && p.tasks <= MOST_HEDGED_TASKS;
    }

    /** A plan that gains more than the allowance on the previous one, if there is one. */
    Optional<Plan> improve(Budget budget) {
        Schedule previous = Objects.requireNonNull(request.previous());
        double was = previous.objective().value().doubleValue()
                * previous.unit().seconds()
                / reduction.seconds(1).doubleValue();
        // The published value is rounded, so the repaired plan's cost stands for it where the two agree.
        was = Math.abs(was - (double) repaired.plan().cost) < 1 ? (double) repaired.plan().cost : was;
        long worthwhile = preferences.worthwhile(was);
        // Repair blocks other work than before only where that is less.
        boolean unblocks = !Blocking.orders(previous.blocked()).equals(Blocking.orders(reduction.blocked()));
        explore(budget.share(1 - BACKGROUND_CALM_SHARE)
                .until(() -> !unblocks && incumbent.bound() > worthwhile && repaired.plan().violation == 0));
        Plan best = incumbent.best();
        boolean mends = unblocks || best.violation < repaired.plan().violation;
        if (budget.spent() || !(mends || best.cost <= worthwhile)) {
            return Optional.empty();
        }
        long limit = preferences.limit(best.cost);
        return Optional.of(settle(mends ? limit : Math.min(limit, worthwhile), budget));
    }

    /** Looks for the best plan and the best bound. */
    private void explore(Budget budget) {
        relaxed = repaired.relaxed() == null ? null : repaired.relaxed().get();
        Problem p = repaired.plan().problem;
        long least = budget.nanosLeft() / 2;
        incumbent.prove(LowerBounds.quick(p, span(), budget.share(QUICK_BOUND_SHARE)));
        if (relaxed != null) {
            proveRelaxed(relaxed, LowerBounds.quick(relaxed, span(), budget.share(QUICK_BOUND_SHARE)));
        }
        if (isDecided()) {
            if (incumbent.best().violation == 0) {
                incumbent.prove(incumbent.best().cost);
            }
            return;
        }
        boolean priced = p.objective != Objective.MAKESPAN;
        credited = pipeline.run(
                incumbent, budget.share(priced ? 1 - PRICED_BOUND_SHARE : 1).atLeast(least), request.seed());
        Plan best = incumbent.best();
        if (priced && !incumbent.isOptimal() && !budget.spent()) {
            long bound =
                    LowerBounds.priced(relaxed == null ? p : relaxed, span(), costIn(relaxed, best), budget.share(1));
            if (relaxed == null) {
                incumbent.prove(bound);
            } else {
                proveRelaxed(relaxed, bound);
            }
        }
    }

    /** Whether nothing is left to choose: every task has one machine and a pinned start, which it meets. */
    private boolean isDecided() {
        Plan plan = repaired.plan();
        Problem p = plan.problem;
        return (plan.details == null || p.tasks == 0)
                && IntStream.range(0, p.tasks)
                        .allMatch(t -> p.options[t].length == 1 && p.pinnedStart[t] == plan.start[t]);
    }

    private Plan settle(long limit, Budget budget) {
        if (credited.name().equals(Pipeline.REPAIR) && incumbent.best().problem.tasks > 0 && !budget.spent()) {
            credited = new Pipeline.Credit(
                    Engine.NAME, "General search chose among the plans that are good enough.", credited.warnings());
        }
        return engine.settle(repaired.plan(), incumbent.best(), limit, isLocal(), budget.share(1), request.seed());
    }

    private int span() {
        return Arrays.stream(incumbent.best().end).max().orElse(0);
    }

    /** A plan's cost in another reduction's units, which may have another tick. */
    private long costIn(@Nullable Problem other, Plan plan) {
        return other == null
                ? plan.cost
                : (long) (reduction.seconds(plan.cost).doubleValue()
                        / Reduction.behind(other).seconds(1).doubleValue());
    }

    private void proveRelaxed(Problem problem, long bound) {
        relaxedBound = relaxedBound.max(Reduction.behind(problem).seconds(bound));
    }

    long tasks() {
        return (long) repaired.plan().problem.tasks + reduction.decided().size();
    }

    BigDecimal bound() {
        return repaired.relaxed() == null ? reduction.seconds(incumbent.bound()) : relaxedBound;
    }

    Score score() {
        Plan best = incumbent.best();
        return Score.of(
                best.problem.objective,
                reduction.seconds(best.cost),
                bound(),
                request.shop().unit());
    }

    String solver() {
        return credited.name();
    }

    String reason() {
        return credited.reason();
    }

    boolean isWarm() {
        return request.previous() != null;
    }

    List<String> warnings() {
        return credited.warnings();
    }
}

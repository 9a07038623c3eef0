package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.shop.Objective;
import io.replan.solver.bound.LowerBounds;
import io.replan.solver.calm.Calm;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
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

    /** What is kept back for the calm search: in a revision, in one that gives nothing up, and in the background. */
    private static final double CALM_SHARE = 0.6;

    private static final double TIE_SHARE = 0.08;
    private static final double BACKGROUND_CALM_SHARE = 0.2;

    /** Time for each task in which to tighten a plan whose cost cannot fall. */
    private static final long FINISHING_NANOS_A_TASK = 200_000;

    private final Request request;
    private final Repair.Result repaired;
    private final Course course;
    private final Reduction reduction;
    private final Incumbent incumbent;
    private final double stability;
    private final boolean hasPast;

    /** Whose bounds hold for the shop, where those of the searched problem do not. */
    private @Nullable Problem relaxed;

    private volatile BigDecimal relaxedBound = BigDecimal.ZERO;
    private Course.Leg credited;

    Search(Request request, Repair.Result repaired, Course course) {
        this.request = request;
        this.repaired = repaired;
        this.course = course;
        reduction = Reduction.behind(repaired.plan().problem);
        incumbent = new Incumbent(repaired.plan(), repaired.warm());
        stability = request.shop().policy().stability();
        hasPast = repaired.kept() > 0;
        credited = course.main();
    }

    /** The plan to publish for an event. */
    Optional<Plan> revise(Budget budget) {
        boolean anchored = hasPast && repaired.plan().problem.machines > 0;
        double kept = !anchored ? 0 : stability > 0 ? CALM_SHARE : TIE_SHARE;
        if (anchored && stability > 0) {
            incumbent.stayNear();
        }
        explore(budget.share(1 - kept));
        Plan best = incumbent.best();
        if (isDecided()) {
            return Optional.of(best);
        }
        return Optional.of(hasPast ? calm(Long.MAX_VALUE, budget) : finish(budget));
    }

    /** A plan that gains more than the shop's stability on the previous one, if there is one. */
    Optional<Plan> improve(Budget budget) {
        Schedule previous = Objects.requireNonNull(request.previous());
        double was = previous.objective().value().doubleValue()
                * previous.unit().seconds()
                / reduction.seconds(1).doubleValue();
        // The published value is rounded, so the repaired plan's cost stands for it where the two agree.
        was = Math.abs(was - (double) repaired.plan().cost) < 1 ? (double) repaired.plan().cost : was;
        long worthwhile = (long) Math.ceil(was * (1 - stability) - 1e-9) - 1;
        explore(budget.share(1 - BACKGROUND_CALM_SHARE)
                .until(() -> incumbent.bound() > worthwhile && repaired.plan().violation == 0));
        Plan best = incumbent.best();
        boolean mends = best.violation < repaired.plan().violation;
        if (budget.spent() || !(mends || best.cost <= worthwhile)) {
            return Optional.empty();
        }
        Budget brief = budget.atMost(10 * FINISHING_NANOS_A_TASK * best.problem.tasks);
        return Optional.of(calm(mends ? Long.MAX_VALUE : worthwhile, brief));
    }

    /** Looks for the best plan and the best bound. */
    private void explore(Budget budget) {
        relaxed = repaired.relaxed() == null ? null : repaired.relaxed().get();
        Problem p = repaired.plan().problem;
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
        credited = course.run(incumbent, budget.share(priced ? 1 - PRICED_BOUND_SHARE : 1), request.seed());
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
        return IntStream.range(0, p.tasks).allMatch(t -> p.options[t].length == 1 && p.pinnedStart[t] == plan.start[t]);
    }

    private Plan calm(long mostCost, Budget budget) {
        Calm calm = new Calm(
                problem -> Past.anchor(problem, repaired.previous()),
                best -> Math.max(best, Math.min(mostCost, best + (long) ((double) best * stability))));
        return calm.between(repaired.plan(), incumbent.best(), budget, request.seed());
    }

    /** A plan can be optimal and still idle or change over for nothing, as when no order is late. */
    private Plan finish(Budget budget) {
        Plan best = incumbent.best();
        Solver finisher = course.finisher();
        boolean loose = best.problem.objective == Objective.TOTAL_TARDINESS || best.problem.traits.changeovers();
        if (finisher != null && loose && incumbent.isOptimal() && !budget.spent()) {
            finisher.solve(incumbent, budget.atMost(FINISHING_NANOS_A_TASK * best.problem.tasks), request.seed());
        }
        return incumbent.best();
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
        return credited.solver().name();
    }

    String reason() {
        return credited.reason();
    }

    boolean isWarm() {
        return request.previous() != null;
    }

    List<String> warnings() {
        return course.warnings();
    }
}

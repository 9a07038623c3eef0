package io.replan.solver;

import io.replan.schedule.Score;
import io.replan.solver.bound.LowerBounds;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.reduce.Reduction;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One search from a repaired plan: for the best plan, for its bound, and for the calmest plan that is near the best. */
final class Search {
    private static final double QUICK_BOUND_SHARE = 0.1;

    private final Request request;
    private final Repair.Result repaired;
    private final Course course;
    private final Reduction reduction;
    private final Incumbent incumbent;
    private volatile BigDecimal relaxedBound = BigDecimal.ZERO;
    private Course.@Nullable Leg credited;

    Search(Request request, Repair.Result repaired, Course course) {
        this.request = request;
        this.repaired = repaired;
        this.course = course;
        reduction = Reduction.behind(repaired.plan().problem);
        incumbent = new Incumbent(repaired.plan(), repaired.warm());
    }

    Optional<Plan> revise(Budget budget) {
        Plan first = repaired.plan();
        incumbent.prove(LowerBounds.quick(
                first.problem, Arrays.stream(first.end).max().orElse(0), budget.share(QUICK_BOUND_SHARE)));
        if (!course.legs().isEmpty() && first.problem.tasks > 0) {
            credited = course.run(incumbent, budget, request.seed());
        }
        return Optional.of(incumbent.best());
    }

    Optional<Plan> improve(Budget budget) {
        return Optional.empty();
    }

    long tasks() {
        return (long) repaired.plan().problem.tasks + reduction.decided().size();
    }

    BigDecimal bound() {
        return repaired.relaxed() == null ? reduction.seconds(incumbent.bound()) : relaxedBound;
    }

    Score score() {
        return Score.of(
                incumbent.best().problem.objective,
                reduction.seconds(incumbent.best().cost),
                bound(),
                request.shop().unit());
    }

    String solver() {
        return credited == null ? "local-search" : credited.solver().name();
    }

    String reason() {
        return credited == null ? "" : credited.reason();
    }

    boolean isWarm() {
        return request.previous() != null;
    }

    List<String> warnings() {
        return course.warnings();
    }
}

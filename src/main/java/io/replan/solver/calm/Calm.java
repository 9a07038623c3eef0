package io.replan.solver.calm;

import io.replan.solver.internal.engine.Engine;
import io.replan.solver.internal.engine.TieBreaks;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;

/**
 * Chooses between a repaired plan and a searched one, and all that lies between them.
 *
 * @deprecated the planner does this itself; give it the previous schedule in a {@code Request}
 */
@Deprecated
public final class Calm {
    private final Function<Problem, Anchor> anchors;
    private final LongUnaryOperator limits;

    /** With {@code limits} giving the highest cost that may be published beside a best one. */
    public Calm(Function<Problem, Anchor> anchors, LongUnaryOperator limits) {
        this.anchors = anchors;
        this.limits = limits;
    }

    /** The plan with the fewest moved tasks that the search finds within the limit. */
    public Plan between(Plan repaired, Plan best, Budget budget, long seed) {
        return new Engine(repaired, problem -> anchors.apply(problem).previous, TieBreaks.plain(best.problem), 0)
                .settle(repaired, best, limits.applyAsLong(best.cost), false, budget, seed);
    }
}

package io.replan.solver.calm;

import io.replan.solver.internal.engine.PreviousPlan;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;

/**
 * The previous schedule's machines and sequences for a problem's tasks, against which a plan's moves are counted.
 *
 * @deprecated the planner counts moves itself; give it the previous schedule in a {@code Request}
 */
@Deprecated
public final class Anchor {
    final PreviousPlan previous;

    /** With {@code resized} batches that differ from the previous ones, each of which counts as one move. */
    public Anchor(Problem problem, int[] rank, int[] machine, int resized) {
        previous = new PreviousPlan(rank, machine, resized);
    }

    /** Whether any task has a place that it can keep. */
    public boolean holdsAny() {
        return previous.holdsAny();
    }

    /** The fewest tasks that must be picked up to turn the previous sequences into a plan's. */
    public int moved(Plan plan) {
        return previous.moved(plan);
    }
}

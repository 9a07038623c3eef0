package io.replan.solver.calm;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;

/** Chooses between a repaired plan and a searched one, and all that lies between them. */
public final class Calm {
    /** Where only the place of new work is open, this is time enough for each task of the shop. */
    private static final long PLACING_NANOS_A_TASK = 150_000;

    /** Within this part of the best cost, walks from the repaired plan find calmer plans than one from the best does. */
    private static final int REACH = 10;

    private final Function<Problem, Anchor> anchors;
    private final LongUnaryOperator limits;

    /** With {@code limits} giving the highest cost that may be published beside a best one. */
    public Calm(Function<Problem, Anchor> anchors, LongUnaryOperator limits) {
        this.anchors = anchors;
        this.limits = limits;
    }

    /** The plan with the fewest moved tasks that two walks find within the limit. */
    public Plan between(Plan repaired, Plan best, Budget budget, long seed) {
        Anchor near = anchors.apply(repaired.problem);
        Anchor far = best.problem == repaired.problem ? near : anchors.apply(best.problem);
        boolean goodEnough = repaired.violation == best.violation && repaired.cost <= limits.applyAsLong(best.cost);
        if (!near.holdsAny()) {
            return goodEnough ? repaired : best;
        }
        Frontier frontier = new Frontier();
        frontier.offer(near.moved(repaired), repaired);
        if (goodEnough && near.loose.length == 0 && near.moved(repaired) == 0) {
            return repaired;
        }
        frontier.offer(far.moved(best), best);
        boolean withinReach =
                far == near && repaired.violation == best.violation && repaired.cost - best.cost <= best.cost / REACH;
        IntFunction<Walk> walks = lane -> lane % 2 == 0 || goodEnough || withinReach
                ? new Walk(near, repaired, frontier, limits, seed + lane)
                : new Walk(far, best, frontier, limits, seed + lane);
        Budget own = goodEnough ? budget.atMost(PLACING_NANOS_A_TASK * (repaired.problem.tasks + 10)) : budget;
        if (own.threads() > 1) {
            Lanes.run(own.withThreads(2), (lane, each) -> walk(walks, lane, each));
        } else {
            walk(walks, 0, own.share(0.5));
            walk(walks, 1, own.share(1));
        }
        return frontier.calmest(limits.applyAsLong(frontier.best().cost)).getValue();
    }

    private static void walk(IntFunction<Walk> walks, int lane, Budget budget) {
        if (!budget.spent()) {
            walks.apply(lane).run(budget);
        }
    }
}

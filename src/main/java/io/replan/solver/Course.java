package io.replan.solver;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The solvers that a shop gets, one after another.
 *
 * @param finisher goes on where the cost is settled, for earlier work and fewer setups; null where a solver was named
 */
record Course(List<Leg> legs, @Nullable Solver finisher, List<String> warnings) {

    /** About what a solver needs to lay a problem out and hand a plan back. */
    private static final long STARTING_NANOS_A_TASK = 5000;

    /**
     * One solver's turn.
     *
     * @param share of the time that is left
     * @param reason why it was chosen, in a sentence
     * @param seeding its model leaves something out, so it only gives later legs a start
     */
    record Leg(Solver solver, double share, long mostNanos, String reason, boolean seeding) {
        Leg within(double mostShare, long nanos) {
            return new Leg(solver, Math.min(share, mostShare), nanos, reason, seeding);
        }
    }

    /** The leg to credit where none lowers the cost. */
    Leg main() {
        return legs.stream().filter(leg -> !leg.seeding()).findFirst().orElse(legs.get(0));
    }

    /** Runs the legs, and returns the one to credit: the last that lowered the cost. */
    Leg run(Incumbent incumbent, Budget budget, long seed) {
        Leg credited = main();
        for (int at = 0; at < legs.size() && !incumbent.isOptimal() && !budget.spent(); at++) {
            Leg leg = legs.get(at);
            Plan before = incumbent.best();
            if (isWorthStarting(at, before.problem, budget)
                    && leg.solver().fit(before.problem).level() != Fit.Level.NONE) {
                Budget own = budget.share(leg.share()).atMost(leg.mostNanos());
                leg.solver().solve(incumbent, own.until(incumbent::isOptimal), seed + at);
            }
            Plan after = incumbent.best();
            credited = after.cost < before.cost || after.violation < before.violation ? leg : credited;
        }
        return credited;
    }

    /** Among shared resources each task searches for room, so following up on a specialist costs the square of the tasks. */
    private boolean isWorthStarting(int at, Problem p, Budget budget) {
        if (at == 0) {
            return true;
        }
        long crowding = p.traits.resources() && !legs.get(at - 1).seeding() ? 1 + p.tasks / 100 : 1;
        return budget.nanosLeft() > STARTING_NANOS_A_TASK * p.tasks * crowding;
    }
}

package io.replan.solver;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.List;

/**
 * The solvers that a shop gets, one after another.
 *
 * @param specialised the first models all of the shop, and starts close to a warm plan by itself
 */
record Course(List<Leg> legs, boolean specialised, List<String> warnings) {

    /**
     * One solver's turn.
     *
     * @param share of the time that is left
     * @param reason why it was chosen, in a sentence
     * @param seeding its model leaves something out, so it only gives later legs a start
     */
    record Leg(Solver solver, double share, String reason, boolean seeding) {}

    /** Runs the legs, and returns the one to credit: the last that lowered the cost, or else the first that is no seed. */
    Leg run(Incumbent incumbent, Budget budget, long seed) {
        Leg credited = legs.stream().filter(leg -> !leg.seeding()).findFirst().orElse(legs.get(0));
        Problem fitted = incumbent.best().problem;
        for (Leg leg : legs) {
            Plan before = incumbent.best();
            if (incumbent.isOptimal() || budget.spent()) {
                break;
            }
            if (before.problem == fitted || leg.solver().fit(before.problem).level() != Fit.Level.NONE) {
                leg.solver().solve(incumbent, budget.share(leg.share()).until(incumbent::isOptimal), seed);
            }
            Plan after = incumbent.best();
            credited = after.cost < before.cost || after.violation < before.violation ? leg : credited;
        }
        return credited;
    }
}

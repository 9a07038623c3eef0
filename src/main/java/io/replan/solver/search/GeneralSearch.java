package io.replan.solver.search;

import io.replan.solver.internal.engine.Engine;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;

/** The engine as a solver on its own: it improves a plan for any shop, with no regard to an earlier schedule. */
public final class GeneralSearch implements Solver {
    @Override
    public String name() {
        return Engine.NAME;
    }

    @Override
    public Fit fit(Problem problem) {
        return Engine.FIT;
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Engine.afresh(incumbent.best()).solve(incumbent, budget, seed);
    }
}

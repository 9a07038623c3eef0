package io.replan.solver.server;

import com.google.ortools.sat.CpSolverStatus;
import io.replan.solver.exact.OrTools;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Problem;

/** What the paper's two integer programmes share. */
final class Models {
    /** About what a pair of jobs costs to build and to presolve. */
    private static final long NANOS_A_PAIR = 60_000;

    private static final long MOST_PAIRS = 250_000;

    private Models() {}

    static Fit fit(Problem problem) {
        Fit fit = Cell.fit(problem);
        return fit.level() == Fit.Level.NONE || OrTools.available()
                ? fit
                : Fit.none("the OR-Tools native library cannot load on this machine");
    }

    static boolean isAffordable(Cell cell, Budget budget) {
        return (long) cell.jobs * cell.jobs <= Math.min(MOST_PAIRS, budget.nanosLeft() / NANOS_A_PAIR)
                && OrTools.available();
    }

    static boolean hasPlan(CpSolverStatus status) {
        return status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE;
    }
}

package io.replan.solver.exact;

import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.model.Timetable;
import java.util.EnumSet;
import java.util.Set;

/** {@code cp-sat}: an exact model of the general shop. Given the time, it proves the optimum. */
public final class CpSatSolver implements Solver {
    /** About what one constraint costs to build and to presolve. */
    private static final long NANOS_A_CONSTRAINT = 25_000;

    private static final long MOST_CONSTRAINTS = 500_000;

    @Override
    public String name() {
        return "cp-sat";
    }

    @Override
    public Set<Feature> supports() {
        return EnumSet.of(
                Feature.BRANCHES,
                Feature.OWN_SETTINGS,
                Feature.BATCH_LIMITS,
                Feature.MIN_WAITS,
                Feature.MAX_WAITS,
                Feature.MATERIALS,
                Feature.COSTS,
                Feature.IDLING);
    }

    @Override
    public Fit fit(Problem problem) {
        return OrTools.available()
                ? Fit.exact("its model holds every rule of the shop")
                : Fit.none("the OR-Tools native library cannot load on this machine");
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan known = incumbent.best();
        Scope scope = Scope.around(known);
        if (scope.constraints() > Math.min(MOST_CONSTRAINTS, budget.nanosLeft() / NANOS_A_CONSTRAINT)) {
            incumbent.decline(Fit.TOO_LARGE);
            return;
        }
        ShopModel model = new ShopModel(scope);
        model.improveOn(known, incumbent.bound());
        CpSolver solver = new CpSolver();
        CpSolverStatus status = OrTools.solve(solver, model.model, budget, seed);
        if (status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE) {
            Plan found = new Solution(model, solver).plan();
            incumbent.offer(found);
            incumbent.offer(Timetable.plan(found.problem, found.sequence, found.machine));
        } else if (status != CpSolverStatus.INFEASIBLE && !incumbent.isOptimal()) {
            incumbent.decline("it found none in the time that it had");
        }
        if (scope.isWhole() && incumbent.best().violation == 0 && status != CpSolverStatus.MODEL_INVALID) {
            double proven = status == CpSolverStatus.INFEASIBLE
                    ? (double) known.cost
                    : Math.ceil(solver.bestObjectiveBound() * (1 - 1e-12) - 1e-6);
            incumbent.prove(Math.min((long) proven, incumbent.best().cost));
        }
    }
}

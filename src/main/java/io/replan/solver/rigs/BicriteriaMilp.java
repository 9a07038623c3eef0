package io.replan.solver.rigs;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * {@code bicriteria-milp}: the paper's (18)-(21). It trades the largest load of a machine against the largest sum of
 * its jobs' releases. It walks their Pareto front from the least load on, and keeps the plan that really ends first.
 */
public final class BicriteriaMilp implements Solver {
    /** Each point of the front may take this share of the time that is left. */
    private static final double POINT_SHARE = 0.3;

    @Override
    public String name() {
        return "bicriteria-milp";
    }

    @Override
    public Fit fit(Problem problem) {
        Fit fit = AssignmentModel.fit(problem);
        return fit.level() == Fit.Level.EXACT
                ? Fit.near("each order is one task, and its model spreads the releases instead of timing them")
                : fit;
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan known = incumbent.best();
        if (!AssignmentModel.isAffordable(known.problem, budget)) {
            incumbent.decline(Fit.TOO_LARGE);
            return;
        }
        Rigs rigs = new Rigs(known.problem);
        Problem p = rigs.problem;
        AssignmentModel assignment = new AssignmentModel(rigs, known);
        IntVar load = assignment.model.newIntVar(0, p.traits.horizon(), "load");
        IntVar delay = assignment.model.newIntVar(
                0, Arrays.stream(p.release).asLongStream().sum(), "delay");
        for (int m = 0; m < rigs.machines; m++) {
            int[] length = rigs.length[m];
            BoolVar used = assignment.model.newBoolVar("");
            assignment.model.addLessOrEqual(assignment.sum(m, job -> 1), LinearExpr.term(used, rigs.jobs));
            assignment.model.addLessOrEqual(
                    LinearExpr.newBuilder().addTerm(used, p.ready[m]).add(assignment.sum(m, job -> length[job])), load);
            assignment.model.addLessOrEqual(assignment.sum(m, job -> p.release[rigs.task[job]]), delay);
        }
        assignment.model.minimize(load);
        for (int point = 0; !budget.spent(); point++) {
            CpSolver solver = new CpSolver();
            if (!AssignmentModel.hasPlan(assignment.solve(solver, incumbent, budget.share(POINT_SHARE), seed))) {
                return;
            }
            if (point == 0 && incumbent.best().violation == 0) {
                incumbent.prove(Math.max(rigs.settled, Math.round(solver.bestObjectiveBound())));
            }
            long reached = IntStream.range(0, rigs.machines)
                    .mapToLong(m -> solver.value(assignment.sum(m, job -> p.release[rigs.task[job]])))
                    .max()
                    .orElse(0);
            assignment.model.addLessThan(delay, reached);
        }
    }
}

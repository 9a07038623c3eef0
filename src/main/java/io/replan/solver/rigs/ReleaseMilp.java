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

/**
 * {@code release-milp}: the exact integer programme. In place of the paper's (9)-(17), which have a variable for each
 * pair of jobs on each machine, it says that a job and all later ones on its machine fit after its release.
 */
public final class ReleaseMilp implements Solver {

    @Override
    public String name() {
        return "release-milp";
    }

    @Override
    public Fit fit(Problem problem) {
        return AssignmentModel.fit(problem);
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan known = incumbent.best();
        if (!AssignmentModel.isAffordable(known.problem, budget)) {
            incumbent.decline(Fit.TOO_LARGE);
            return;
        }
        Rigs rigs = new Rigs(known.problem);
        AssignmentModel assignment = new AssignmentModel(rigs, known);
        long latest = known.violation == 0 ? known.cost : Math.max(rigs.settled, known.problem.traits.horizon());
        IntVar makespan = assignment.model.newIntVar(rigs.settled, latest, "makespan");
        for (int m = 0; m < rigs.machines; m++) {
            fitAfterReleases(rigs, assignment, m, makespan, latest);
        }
        assignment.model.minimize(makespan);
        CpSolver solver = new CpSolver();
        if (AssignmentModel.hasPlan(assignment.solve(solver, incumbent, budget, seed))
                && incumbent.best().violation == 0) {
            incumbent.prove(Math.round(solver.bestObjectiveBound()));
        }
    }

    private static void fitAfterReleases(
            Rigs rigs, AssignmentModel assignment, int machine, IntVar makespan, long latest) {
        LinearExpr later = LinearExpr.constant(0);
        for (int job = rigs.jobs - 1; job >= 0; job--) {
            BoolVar there = assignment.on(job, machine);
            if (there != null) {
                IntVar work = assignment.model.newIntVar(0, latest, "");
                assignment.model.addEquality(
                        work, LinearExpr.newBuilder().add(later).addTerm(there, rigs.length[machine][job]));
                // The release holds wherever the job goes, which makes the LP much tighter.
                int release = rigs.problem.release[rigs.task[job]];
                int wait = Math.max(0, rigs.problem.ready[machine] - release);
                assignment.model.addLessOrEqual(
                        LinearExpr.newBuilder()
                                .add(release)
                                .addTerm(there, wait)
                                .add(work),
                        makespan);
                later = work.build();
            }
        }
    }
}

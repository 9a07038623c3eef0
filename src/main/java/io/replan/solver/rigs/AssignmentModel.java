package io.replan.solver.rigs;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import io.replan.solver.exact.OrTools;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** What both of the paper's integer programmes share, its (1)-(3): one machine for each job, within the limits. */
final class AssignmentModel {
    /** About what a pair of a job and a machine costs to build and to presolve. */
    private static final long NANOS_A_PAIR = 50_000;

    final CpModel model = new CpModel();
    private final Rigs rigs;

    /** By job, then by place in its task's options. */
    private final BoolVar[][] chosen;

    /** With the known plan as a hint. */
    AssignmentModel(Rigs rigs, Plan known) {
        this.rigs = rigs;
        Problem p = rigs.problem;
        chosen = new BoolVar[rigs.jobs][];
        for (int job = 0; job < rigs.jobs; job++) {
            int[] options = p.options[rigs.task[job]];
            chosen[job] = new BoolVar[options.length];
            for (int k = 0; k < options.length; k++) {
                chosen[job][k] = model.newBoolVar("");
                model.addHint((Literal) chosen[job][k], known.machine[rigs.task[job]] == options[k]);
            }
            model.addExactlyOne(chosen[job]);
        }
        for (int m = 0; m < rigs.machines && p.traits.taskLimits(); m++) {
            model.addLinearConstraint(sum(m, job -> 1), p.minTasks[m], p.maxTasks[m]);
        }
    }

    /** As {@link Rigs#fit}, but these models know no calendars, and need OR-Tools. */
    static Fit fit(Problem problem) {
        Fit fit = Rigs.fit(problem);
        if (fit.level() == Fit.Level.NONE) {
            return fit;
        } else if (!OrTools.available()) {
            return Fit.none("the OR-Tools native library cannot load on this machine");
        }
        return problem.traits.calendars() ? Fit.near("each order is one task, but its model has no calendars") : fit;
    }

    static boolean isAffordable(Problem problem, Budget budget) {
        return (long) problem.tasks * problem.machines * NANOS_A_PAIR <= budget.nanosLeft() && OrTools.available();
    }

    /** Whether a job is on a machine; null where it cannot be. */
    @Nullable
    BoolVar on(int job, int machine) {
        int at = Arrays.binarySearch(rigs.problem.options[rigs.task[job]], machine);
        return at < 0 ? null : chosen[job][at];
    }

    /** The sum of a number for each job over a machine's jobs. */
    LinearExpr sum(int machine, IntUnaryOperator ofJob) {
        LinearExprBuilder sum = LinearExpr.newBuilder();
        for (int job = 0; job < rigs.jobs; job++) {
            BoolVar there = on(job, machine);
            if (there != null) {
                sum.addTerm(there, ofJob.applyAsInt(job));
            }
        }
        return sum.build();
    }

    /** Solves the model as it stands, and offers the plan if there is one. */
    CpSolverStatus solve(CpSolver solver, Incumbent incumbent, Budget budget, long seed) {
        CpSolverStatus status = OrTools.solve(solver, model, budget, seed);
        if (hasPlan(status)) {
            int[] machineOf = new int[rigs.jobs];
            for (int job = 0; job < rigs.jobs; job++) {
                for (int k = 0; k < chosen[job].length; k++) {
                    if (solver.booleanValue(chosen[job][k])) {
                        machineOf[job] = rigs.problem.options[rigs.task[job]][k];
                    }
                }
            }
            incumbent.offer(rigs.plan(machineOf));
        }
        return status;
    }

    static boolean hasPlan(CpSolverStatus status) {
        return status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE;
    }
}

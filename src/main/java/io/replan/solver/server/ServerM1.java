package io.replan.solver.server;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import com.google.ortools.sat.Literal;
import io.replan.solver.exact.OrTools;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;

/**
 * {@code server-m1}: the paper's exact model. Of two jobs one is loaded first, and a job may be loaded while fewer jobs
 * are at work than there are machines. A machine that is not yet ready counts as one at work.
 */
public final class ServerM1 implements Solver {

    @Override
    public String name() {
        return "server-m1";
    }

    @Override
    public Fit fit(Problem problem) {
        return Models.fit(problem);
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan known = incumbent.best();
        Cell cell = new Cell(known.problem);
        incumbent.prove(cell.bound());
        if (!Models.isAffordable(cell, budget)) {
            incumbent.decline(Fit.TOO_LARGE);
            return;
        }
        CpModel model = new CpModel();
        IntVar[] start = new IntVar[cell.jobs];
        LinearExprBuilder cost = LinearExpr.newBuilder().add(cell.settledCost);
        for (int job = 0; job < cell.jobs; job++) {
            start[job] = model.newIntVar(cell.ready[0], known.problem.traits.horizon(), "");
            model.addHint(start[job], known.setupStart[job]);
            cost.addTerm(start[job], cell.weight[job]).add(cell.weight[job] * cell.length[job]);
        }
        sequence(cell, model, start);
        model.addGreaterOrEqual(cost, cell.bound());
        model.minimize(cost);
        CpSolver solver = new CpSolver();
        CpSolverStatus status = OrTools.solve(solver, model, budget, seed);
        if (Models.hasPlan(status)) {
            incumbent.offer(cell.plan(cell.sorted(job -> (double) solver.value(start[job]))));
            if (cell.exact) {
                incumbent.prove(
                        status == CpSolverStatus.OPTIMAL
                                ? solver.value(cost)
                                : (long) Math.floor(solver.bestObjectiveBound() * (1 - 1e-12)));
            }
        }
    }

    private static void sequence(Cell cell, CpModel model, IntVar[] start) {
        Literal[][] before = new Literal[cell.jobs][cell.jobs];
        for (int job = 0; job < cell.jobs; job++) {
            for (int other = 0; other < job; other++) {
                before[other][job] = model.newBoolVar("");
                before[job][other] = before[other][job].not();
            }
        }
        for (int job = 0; job < cell.jobs; job++) {
            LinearExprBuilder atWork = LinearExpr.newBuilder();
            for (int other = 0; other < cell.jobs; other++) {
                if (other != job) {
                    BoolVar overlaps = model.newBoolVar("");
                    model.addGreaterOrEqual(start[job], LinearExpr.affine(start[other], 1, cell.setup[other]))
                            .onlyEnforceIf(before[other][job]);
                    model.addGreaterOrEqual(start[job], LinearExpr.affine(start[other], 1, cell.length[other]))
                            .onlyEnforceIf(new Literal[] {before[other][job], overlaps.not()});
                    model.addImplication(overlaps, before[other][job]);
                    atWork.add(overlaps);
                }
            }
            for (int ready : cell.ready) {
                BoolVar unready = model.newBoolVar("");
                model.addGreaterOrEqual(start[job], ready).onlyEnforceIf(unready.not());
                atWork.add(unready);
            }
            model.addLessThan(atWork, cell.machines);
        }
    }
}

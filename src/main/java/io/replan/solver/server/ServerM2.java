package io.replan.solver.server;

import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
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
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * {@code server-m2}: the paper's model of places in the list, in which the machines take turns. Its optimum is only a
 * good plan, so it proves no more than LB1 and LB2.
 */
public final class ServerM2 implements Solver {

    @Override
    public String name() {
        return "server-m2";
    }

    @Override
    public Fit fit(Problem problem) {
        Fit fit = Models.fit(problem);
        return fit.level() == Fit.Level.EXACT
                ? Fit.near(fit.reason() + ", but its model makes them take turns and has no weights")
                : fit;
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
        BoolVar[][] holds = places(model, cell.listOf(known));
        minimizeEnds(cell, model, holds, known.problem.traits.horizon());
        CpSolver solver = new CpSolver();
        if (Models.hasPlan(OrTools.solve(solver, model, budget, seed))) {
            int[] list = new int[cell.jobs];
            Arrays.setAll(
                    list,
                    place -> IntStream.range(0, cell.jobs)
                            .filter(job -> solver.booleanValue(holds[place][job]))
                            .findFirst()
                            .orElseThrow());
            incumbent.offer(cell.plan(list));
        }
    }

    /** By place, then by job: whether it is there. */
    private static BoolVar[][] places(CpModel model, int[] hint) {
        BoolVar[][] holds = new BoolVar[hint.length][hint.length];
        for (int place = 0; place < hint.length; place++) {
            for (int job = 0; job < hint.length; job++) {
                holds[place][job] = model.newBoolVar("");
                model.addHint((Literal) holds[place][job], hint[place] == job);
            }
            model.addExactlyOne(holds[place]);
        }
        for (int job : hint) {
            model.addExactlyOne(Arrays.stream(holds).map(place -> place[job]).toArray(Literal[]::new));
        }
        return holds;
    }

    private static void minimizeEnds(Cell cell, CpModel model, BoolVar[][] holds, int horizon) {
        long[] setups = Arrays.stream(cell.setup).asLongStream().toArray();
        long[] lengths = Arrays.stream(cell.length).asLongStream().toArray();
        LinearExpr robot = LinearExpr.constant(0);
        LinearExpr[] free =
                Arrays.stream(cell.ready).mapToObj(LinearExpr::constant).toArray(LinearExpr[]::new);
        LinearExprBuilder ends = LinearExpr.newBuilder();
        for (int place = 0; place < cell.jobs; place++) {
            int machine = place % cell.machines;
            IntVar start = model.newIntVar(0, horizon, "");
            model.addGreaterOrEqual(start, robot);
            model.addGreaterOrEqual(start, free[machine]);
            robot = LinearExpr.newBuilder()
                    .add(start)
                    .addWeightedSum(holds[place], setups)
                    .build();
            free[machine] = LinearExpr.newBuilder()
                    .add(start)
                    .addWeightedSum(holds[place], lengths)
                    .build();
            ends.add(free[machine]);
        }
        model.minimize(ends);
    }
}

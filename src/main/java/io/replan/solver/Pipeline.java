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
 * @param settles whether the engine then chooses among a first plan's equals; not where a solver was named
 */
record Pipeline(List<Stage> stages, boolean settles, List<String> warnings) {
    /** About what a solver needs to lay a problem out and hand a plan back. */
    private static final long STARTING_NANOS_A_TASK = 5000;

    /**
     * One solver's turn.
     *
     * @param share of the time that is left
     * @param reason why it was chosen, in a sentence
     * @param seeding its model leaves something out, so it only gives later stages a start
     */
    record Stage(Solver solver, double share, long mostNanos, String reason, boolean seeding) {
        Stage within(double mostShare, long nanos) {
            return new Stage(solver, Math.min(share, mostShare), nanos, reason, seeding);
        }
    }

    /** The stage to credit where none lowers the cost. */
    Stage main() {
        return stages.stream().filter(stage -> !stage.seeding()).findFirst().orElse(stages.get(0));
    }

    /** Runs the stages, and returns the one to credit: the last that lowered the cost. */
    Stage run(Incumbent incumbent, Budget budget, long seed) {
        Stage credited = main();
        for (int at = 0; at < stages.size() && !incumbent.isOptimal() && !budget.spent(); at++) {
            Stage stage = stages.get(at);
            Plan before = incumbent.best();
            if (isWorthStarting(at, before.problem, budget)
                    && Fit.of(stage.solver(), before.problem).level() != Fit.Level.NONE) {
                Budget own = budget.share(stage.share()).atMost(stage.mostNanos());
                stage.solver().solve(incumbent, own.until(incumbent::isOptimal), seed + at);
            }
            Plan after = incumbent.best();
            credited = after.cost < before.cost || after.violation < before.violation ? stage : credited;
        }
        return credited;
    }

    /** Among shared resources each task searches for room, so following up on a specialist costs the square of the tasks. */
    private boolean isWorthStarting(int at, Problem p, Budget budget) {
        if (at == 0) {
            return true;
        }
        long crowding = p.traits.resources() && !stages.get(at - 1).seeding() ? 1 + p.tasks / 100 : 1;
        return budget.nanosLeft() > STARTING_NANOS_A_TASK * p.tasks * crowding;
    }
}

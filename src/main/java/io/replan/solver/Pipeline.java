package io.replan.solver;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The solvers that a shop gets, one after another.
 *
 * @param standIn where a solver was named: what takes over if that declines the shop
 */
record Pipeline(
        List<Stage> stages, List<String> warnings, @Nullable Supplier<Pipeline> standIn) {

    /** The solver of a plan that no search has touched. */
    static final String REPAIR = "repair";

    private static final long SHORT_TURN_NANOS = 200_000_000;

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

    /** Who is named as a plan's solver, and why. */
    record Credit(String name, String reason, List<String> warnings) {}

    /** The stage that the others only prepare for, or go on from. */
    Stage main() {
        return stages.stream().filter(stage -> !stage.seeding()).findFirst().orElse(stages.get(0));
    }

    /** Whether the engine then chooses among a first plan's equals; not where a solver was named. */
    boolean settles() {
        return standIn == null;
    }

    /** The credit while no solver has run. */
    Credit unsearched() {
        return new Credit(REPAIR, "No solver ran: the first plan left nothing to gain, or no time.", warnings);
    }

    /** Runs the stages. The credit goes to the last that lowered the cost, or else to the first that ran. */
    Credit run(Incumbent incumbent, Budget budget, long seed) {
        if (standIn != null) {
            return runNamed(incumbent, budget, seed, standIn);
        }
        Stage credited = null;
        for (int at = 0; at < stages.size() && !incumbent.isOptimal() && !budget.spent(); at++) {
            Stage stage = stages.get(at);
            Plan before = incumbent.best();
            if (isWorthStarting(at, before.problem, budget)
                    && Fit.of(stage.solver(), before.problem).level() != Fit.Level.NONE) {
                Budget own = budget.share(stage.share()).atMost(stage.mostNanos());
                stage.solver().solve(incumbent, own.until(incumbent::isOptimal), seed + at);
                boolean ran = incumbent.takeRefusal() == null;
                Plan after = incumbent.best();
                boolean gained = after.cost < before.cost || after.violation < before.violation;
                credited = gained || (ran && credited == null && !stage.seeding()) ? stage : credited;
            }
        }
        return credited == null ? unsearched() : new Credit(credited.solver().name(), credited.reason(), warnings);
    }

    /** A solver that was asked for gets a short turn even where a bound has already shown that nothing can be gained. */
    private Credit runNamed(Incumbent shared, Budget budget, long seed, Supplier<Pipeline> automatic) {
        Stage stage = main();
        boolean solved = shared.isOptimal();
        Incumbent incumbent = solved ? new Incumbent(shared.best(), shared.isWarm()) : shared;
        stage.solver()
                .solve(
                        incumbent,
                        budget.atMost(solved ? SHORT_TURN_NANOS : Long.MAX_VALUE)
                                .until(incumbent::isOptimal),
                        seed);
        String refusal = incumbent.takeRefusal();
        if (refusal == null) {
            return new Credit(stage.solver().name(), stage.reason(), warnings);
        }
        Credit other = automatic.get().run(shared, budget, seed);
        String warning = "%s gave no plan: %s. auto stands in. Give it more time, or use auto."
                .formatted(stage.solver().name(), refusal);
        return new Credit(other.name(), other.reason(), List.of(warning));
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

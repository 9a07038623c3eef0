package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.solver.model.Budget;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns a shop into a verified schedule. Any thread may call it. A solver that throws, hangs or gives an invalid plan
 * costs only its improvement: the repaired plan comes out, with a warning and an alarm.
 */
public final class Planner {

    /** With the standard solvers; {@code alarm} is told of each solver failure. */
    public Planner(BiConsumer<String, Throwable> alarm) {}

    /** With the standard solvers, logging their failures. */
    public Planner() {}

    /** The names that {@code policy.solver} accepts. */
    public static List<String> solverNames() {
        return List.of(
                "auto",
                "local-search",
                "cp-sat",
                "beam-exchange",
                "release-milp",
                "bicriteria-milp",
                "pdc",
                "resource-branch-and-bound",
                "batch-branch-and-bound",
                "server-annealing",
                "server-m1",
                "server-m2");
    }

    /** The revision after {@code request.previous()}, with no causes. A spent budget gives the repaired plan. */
    public Schedule plan(Request request, Budget budget) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** Searches on from {@code request.previous()}; null unless the gain is above the shop's stability. */
    public @Nullable Schedule improve(Request request, Budget budget) {
        throw new UnsupportedOperationException("SKELETON");
    }
}

package io.replan.solver.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A problem in which each order has at most one task left, and every task takes the same time on the same machines.
 *
 * @param machines those that the tasks can use
 * @param settledCost the cost of the orders that have no task left
 * @param omission what a plain model of such a shop would leave out, as a clause; null for nothing
 */
public record SameMachines(
        List<Integer> machines, long settledCost, @Nullable String omission) {

    /** Why a problem is not of this kind, as a clause; null where it is. */
    public static @Nullable String misfit(Problem p) {
        Traits traits = p.traits;
        if (traits.precedence()
                || traits.splittable()
                || traits.machineless()
                || Arrays.stream(p.order).distinct().count() < p.tasks) {
            return "not every order is one task on one machine";
        } else if (traits.changeovers() || traits.resources() || traits.taskLimits()) {
            return "it has changeovers, shared resources or limits on tasks";
        }
        for (int t = 0; t < p.tasks; t++) {
            if (!Arrays.equals(p.options[t], p.options[0]) || !isConstant(p.durations[t])) {
                return "its machines are not identical";
            }
        }
        return p.tasks == 0 ? "it has no work to plan" : null;
    }

    /** For a problem that has no {@link #misfit}. */
    public static SameMachines of(Problem p) {
        int[] ends = p.settledEnd.clone();
        boolean begun = false;
        for (int order : p.order) {
            begun |= ends[order] > 0;
            ends[order] = p.due[order];
        }
        String omission = null;
        if (p.traits.calendars()) {
            omission = "it has calendars or downtime";
        } else if (p.traits.releases() || p.traits.pins() || begun) {
            omission = "some work is pinned, is partly begun or has yet to arrive";
        }
        return new SameMachines(Arrays.stream(p.options[0]).boxed().toList(), p.cost(ends), omission);
    }

    private static boolean isConstant(int[] values) {
        for (int value : values) {
            if (value != values[0]) {
                return false;
            }
        }
        return true;
    }
}

package io.replan.solver.internal.rules;

import io.replan.solver.model.Problem;

/**
 * The machines that treat several tasks at once.
 *
 * @param capacity by machine; 0 for one that is no oven
 * @param space by task
 * @param kind by task: only tasks of one kind can share a load. They have one family and the same calendars
 * @param begun by task: its load's setup has begun, so it shares that load, and no other task does
 * @param kept by task: what it did in the last schedule, as one of the three modes here
 */
public record Ovens(long[] capacity, long[] space, int[] kind, boolean[] begun, int[] kept) {
    /** A task joins the load before it where it gains more than the load's tasks lose. */
    public static final int JOIN_IF_WORTHWHILE = 0;

    public static final int JOIN = 1;
    public static final int OPEN_LOAD = 2;

    public boolean isOven(int machine) {
        return machine >= 0 && capacity[machine] > 0;
    }

    /** Whether any of a task's machines is an oven. */
    public boolean mayTreat(Problem p, int task) {
        for (int machine : p.options[task]) {
            if (isOven(machine)) {
                return true;
            }
        }
        return false;
    }
}

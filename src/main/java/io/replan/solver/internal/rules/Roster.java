package io.replan.solver.internal.rules;

import java.util.Arrays;

/**
 * How many of a resource's people are there over time: {@code present[s]} from {@code times[s]} on. The first step is at
 * 0, and nobody is there in the last, which begins at the horizon or before it.
 */
public record Roster(int[] times, int[] present) {

    /** The last tick within {@code (from, until]} at which some go home, or -1. */
    public int lastFall(int from, int until) {
        int found = Arrays.binarySearch(times, until);
        for (int s = found >= 0 ? found : -found - 2; s > 0 && times[s] > from; s--) {
            if (present[s] < present[s - 1]) {
                return times[s];
            }
        }
        return -1;
    }
}

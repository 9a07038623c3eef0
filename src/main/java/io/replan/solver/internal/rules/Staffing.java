package io.replan.solver.internal.rules;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that tasks hold besides their machines, where that is more than the problem's own {@code needs} can say. The teams
 * include those needs.
 *
 * @param rosters by resource; null for equipment
 * @param teams by task, then by the kind of machine: the ways to meet its needs, those with the fewest skills first.
 *     Kind 0 asks for nothing itself
 * @param kind by machine + 1
 * @param kept by task: how the last schedule had it, or null
 */
public record Staffing(
        @Nullable Roster[] rosters,
        Team[][][] teams,
        int[] kind,
        @Nullable Kept[] kept) {

    /** A task's people in the last schedule. Its pauses are pairs of ticks, and hold only with the same start. */
    public record Kept(Map<String, String> uses, int start, int[] pauses) {}

    /** None where nobody can serve the task there. */
    public Team[] of(int task, int machine) {
        return teams[task][kind[machine + 1]];
    }
}

package io.replan.solver.internal.rules;

import java.util.Map;

/**
 * One way to meet all of a task's needs on a machine.
 *
 * @param uses skill to the id of the resource that is picked for it
 */
public record Team(Claim setup, Claim work, Map<String, String> uses) {
    public static final Team NONE = new Team(Claim.NONE, Claim.NONE, Map.of());

    /** With the team of another task of the same load. */
    public Team plus(Team other) {
        return other.setup.isEmpty() && other.work.isEmpty()
                ? this
                : new Team(setup.plus(other.setup), work.plus(other.work), uses);
    }
}

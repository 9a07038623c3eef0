package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/**
 * What a search may decide about each task besides its place in the list and its machine. Each has a default that the
 * timetable decides greedily, so a plain list gives a sensible plan.
 *
 * @param load one of the modes of {@link Ovens}
 * @param team a place among its teams, or {@link #BEST_TEAM}
 * @param holdBack its processing starts no earlier
 */
public record Choices(int[] load, int[] team, int[] holdBack) {
    public static final int BEST_TEAM = -1;

    static Choices of(Problem p) {
        Ovens ovens = p.rules.ovens();
        int[] team = new int[p.tasks];
        Arrays.fill(team, BEST_TEAM);
        return new Choices(ovens == null ? new int[p.tasks] : ovens.kept().clone(), team, new int[p.tasks]);
    }

    public Choices copy() {
        return new Choices(load.clone(), team.clone(), holdBack.clone());
    }

    public void takeFrom(Choices other) {
        System.arraycopy(other.load, 0, load, 0, load.length);
        System.arraycopy(other.team, 0, team, 0, team.length);
        System.arraycopy(other.holdBack, 0, holdBack, 0, holdBack.length);
    }
}

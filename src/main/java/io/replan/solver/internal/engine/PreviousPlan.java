package io.replan.solver.internal.engine;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/** The published machines and sequences of a problem's tasks, against which a plan's moves are counted. */
public final class PreviousPlan {
    /** By task: its place in the previous schedule; negative for a new one. */
    final int[] rank;

    /** By task: its previous machine; negative where it is new, or has none that it can still use. */
    final int[] home;

    /** How many tasks have a place to keep. */
    final int held;

    /** Batches that differ from the previous ones. Each counts as one move. */
    final int resized;

    public PreviousPlan(int[] rank, int[] machine, int resized) {
        this.rank = rank;
        this.resized = resized;
        home = new int[rank.length];
        Arrays.setAll(home, t -> rank[t] >= 0 ? machine[t] : -1);
        held = (int) Arrays.stream(home).filter(m -> m >= 0).count();
    }

    /** For a first plan, in which nothing can move. */
    public static PreviousPlan none(Problem p) {
        int[] none = new int[p.tasks];
        Arrays.fill(none, -1);
        return new PreviousPlan(none, none, 0);
    }

    public boolean holdsAny() {
        return held > 0;
    }

    /** The fewest tasks that must be picked up to turn the previous sequences into a plan's. */
    public int moved(Plan plan) {
        if (held == 0) {
            return resized;
        }
        int[] first = new int[plan.problem.machines + 1];
        for (int m : home) {
            first[Math.max(-1, m) + 1] += m >= 0 ? 1 : 0;
        }
        for (int m = 1; m < first.length; m++) {
            first[m] += first[m - 1];
        }
        int[] until = first.clone();
        int[] piles = new int[held];
        int staying = 0;
        for (int task : plan.sequence) {
            int m = plan.machine[task];
            if (m >= 0 && m == home[task] && stack(piles, first[m], until[m], rank[task])) {
                until[m]++;
                staying++;
            }
        }
        return held - staying + resized;
    }

    /** Whether a task is on its old machine, and in the old order with its neighbours there. */
    boolean isInPlace(int task, Sequences sequences) {
        int m = home[task];
        int before = sequences.previous[task];
        int after = sequences.next[task];
        return m >= 0
                && m == sequences.machine[task]
                && (before >= home.length || home[before] != m || rank[before] < rank[task])
                && (after == Sequences.END || home[after] != m || rank[after] > rank[task]);
    }

    /**
     * One step of patience sorting, which finds a machine's longest run in the old order: there is a pile for each task
     * that stays. True where the rank opens a new pile, at {@code until}.
     */
    static boolean stack(int[] piles, int from, int until, int rank) {
        boolean opens = until == from || piles[until - 1] < rank;
        piles[opens ? until : -Arrays.binarySearch(piles, from, until, rank) - 1] = rank;
        return opens;
    }
}

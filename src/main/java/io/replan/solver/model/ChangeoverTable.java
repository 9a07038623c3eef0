package io.replan.solver.model;

/** Changeover times in ticks, by machine and family number. */
public interface ChangeoverTable {
    /** The family of a machine that has none yet. */
    int NO_FAMILY = 0;

    int ticks(int machine, int from, int to);

    /** No changeover takes longer; 0 where the shop has none. */
    int longest();
}

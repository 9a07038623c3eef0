package io.replan.solver.search.jobshop;

/** What recent moves undid, and may not come back yet: one task ahead of another, or a task on a machine. */
final class TabuList {
    /** Pairs share slots. Few are tabu at a time, so a clash is rare, and it only forbids one move for a while. */
    private static final int SLOT_BITS = 13;

    private final long[] until = new long[1 << SLOT_BITS];
    private long now;

    void tick() {
        now++;
    }

    void clear() {
        now += Integer.MAX_VALUE;
    }

    void forbid(int first, int second, int moves) {
        until[slot(first, second)] = now + moves;
    }

    boolean forbids(int first, int second) {
        return until[slot(first, second)] > now;
    }

    private static int slot(int first, int second) {
        return (first * 0x9e3779b1 + second * 0x85ebca6b) >>> (Integer.SIZE - SLOT_BITS);
    }
}

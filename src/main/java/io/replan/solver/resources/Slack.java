package io.replan.solver.resources;

import java.util.Arrays;

/**
 * Imagined resources from {@link CoverProgram}, and how much of each may still go unused before the deadline is missed,
 * at each depth of the search. Every moment that the running tasks do not fill takes some. For one thread.
 */
final class Slack {
    private static final int MEASURES = 64;

    /** What there is of each at any moment; so small that no sum over a plan overflows. */
    final int whole;

    /** By task, then measure. */
    private final int[][] share;

    /** By depth, then measure. */
    private final int[][] spare;

    /** By measure: when it last cut a branch off. The one that has been idle longest makes room for a new one. */
    private final long[] used = new long[MEASURES];

    private final int[] taken = new int[MEASURES];
    private long clock;

    Slack(Network net, int depths, int latest) {
        whole = (int) Math.max(
                1,
                (1L << 30) / (1L + Math.max(latest, Arrays.stream(net.duration).sum())));
        share = new int[net.tasks][MEASURES];
        spare = new int[depths][MEASURES];
        used[0] = Long.MAX_VALUE;
    }

    /** Keeps prices as a measure, and returns its number. The first ones stay for good. */
    int add(int[] shares, boolean first) {
        int measure = 0;
        for (int other = 1; other < MEASURES && !first; other++) {
            measure = used[other] < used[measure] ? other : measure;
        }
        used[measure] = Math.max(used[measure], ++clock);
        for (int t = 0; t < shares.length; t++) {
            share[t][measure] = shares[t];
        }
        return measure;
    }

    /** Works out a measure from the time and the work that are left, and says whether the work fits. */
    boolean set(int depth, int measure, int timeLeft, int[] workLeft) {
        int rest = whole * timeLeft;
        for (int t = 0; t < workLeft.length; t++) {
            rest -= share[t][measure] * workLeft[t];
        }
        spare[depth][measure] = rest;
        return rest >= 0;
    }

    boolean setAll(int timeLeft, int[] workLeft) {
        boolean fits = true;
        for (int measure = 0; measure < MEASURES; measure++) {
            fits &= set(0, measure, timeLeft, workLeft);
        }
        return fits;
    }

    /** Lets some tasks run for a while, from one depth to the next, and says whether the rest still fits. */
    boolean pass(int depth, long running, int time) {
        int[] idle = taken;
        Arrays.fill(idle, whole);
        for (long rest = running; rest != 0; rest &= rest - 1) {
            int[] own = share[Long.numberOfTrailingZeros(rest)];
            for (int m = 0; m < MEASURES; m++) {
                idle[m] -= own[m];
            }
        }
        int[] was = spare[depth];
        int[] next = spare[depth + 1];
        int signs = 0;
        for (int m = 0; m < MEASURES; m++) {
            next[m] = was[m] - time * idle[m];
            signs |= next[m];
        }
        if (signs < 0) {
            int measure = 0;
            while (next[measure] >= 0) {
                measure++;
            }
            used[measure] = Math.max(used[measure], ++clock);
        }
        return signs >= 0;
    }

    int tightest(int depth) {
        int[] own = spare[depth];
        int measure = 0;
        for (int other = 1; other < MEASURES; other++) {
            measure = own[other] < own[measure] ? other : measure;
        }
        return measure;
    }

    int spare(int depth, int measure) {
        return spare[depth][measure];
    }

    int share(int task, int measure) {
        return share[task][measure];
    }
}

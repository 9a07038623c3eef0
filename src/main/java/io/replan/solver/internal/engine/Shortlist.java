package io.replan.solver.internal.engine;

import java.util.Arrays;

/** The entries with the lowest scores, up to a number, in a heap with the worst on top. For one thread. */
final class Shortlist {
    /** Only a lower score gets in. */
    double bar = Double.POSITIVE_INFINITY;

    private final double[] scores;
    private final int[] entries;
    private int size;

    Shortlist(int most) {
        scores = new double[most];
        entries = new int[most];
    }

    void clear() {
        size = 0;
        bar = Double.POSITIVE_INFINITY;
    }

    /** For a score under the {@link #bar}. */
    void add(double score, int entry) {
        int at = size < scores.length ? rise(size++, score) : sink(score);
        scores[at] = score;
        entries[at] = entry;
        bar = size < scores.length ? bar : scores[0];
    }

    int[] entries() {
        return Arrays.copyOf(entries, size);
    }

    /** The score of what is at a place in {@link #entries}. */
    double score(int at) {
        return scores[at];
    }

    private int rise(int from, double score) {
        int at = from;
        for (; at > 0 && scores[(at - 1) / 2] < score; at = (at - 1) / 2) {
            copy((at - 1) / 2, at);
        }
        return at;
    }

    private int sink(double score) {
        int at = 0;
        for (int child = 1; child < size; at = child, child = 2 * at + 1) {
            child += child + 1 < size && scores[child + 1] > scores[child] ? 1 : 0;
            if (scores[child] <= score) {
                break;
            }
            copy(child, at);
        }
        return at;
    }

    private void copy(int from, int to) {
        scores[to] = scores[from];
        entries[to] = entries[from];
    }
}

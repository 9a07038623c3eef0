package io.replan.risk.internal;

import java.util.Arrays;

/** A resource or the setup crew in one replay. Work gets it in the planned order, once enough earlier work has let go. */
final class Pool {
    private static final double SLACK = 1e-6;

    private final double size;

    /** The holds that end last, latest first, as far as they could keep anything waiting. */
    private long[] ends = new long[4];

    private double[] amounts = new double[4];
    private int count;

    Pool(double size) {
        this.size = size;
    }

    void clear() {
        count = 0;
    }

    /** From when no more than {@code room} is held. */
    long freeAt(double room) {
        double held = 0;
        for (int at = 0; at < count; at++) {
            held += amounts[at];
            if (held > room + SLACK) {
                return ends[at];
            }
        }
        return Long.MIN_VALUE;
    }

    void hold(long end, double amount) {
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, 2 * count);
            amounts = Arrays.copyOf(amounts, 2 * count);
        }
        int at = count++;
        for (; at > 0 && ends[at - 1] < end; at--) {
            ends[at] = ends[at - 1];
            amounts[at] = amounts[at - 1];
        }
        ends[at] = end;
        amounts[at] = amount;
        double held = 0;
        for (at = 0; at < count && held < size; at++) {
            held += amounts[at];
        }
        count = at;
    }
}

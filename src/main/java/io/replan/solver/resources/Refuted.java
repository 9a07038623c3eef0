package io.replan.solver.resources;

import java.util.Arrays;

/**
 * Partial plans that are known to miss a deadline. One that has begun the same tasks, and is nowhere earlier, misses it
 * too: the cutset rule of Demeulemeester and Herroelen, "A branch-and-bound procedure for the multiple
 * resource-constrained project scheduling problem". It has a fixed number of places for each task and forgets when they
 * are full, so the search's memory stays linear. For one thread.
 */
final class Refuted {
    private static final int PLACES_A_TASK = 2048;
    private static final int WAYS = 8;

    /** A place has the begun tasks, the running ones, the time with the deadline, and a byte for each running task. */
    private static final int LONGS = 4;

    private static final int MOST_LEFT = 255;

    private final long[] table;
    private final int mask;

    /** The time that one unit of a byte stands for. */
    private final int grain;

    private int turn;

    Refuted(Network net) {
        int places = (int) Math.min(
                (long) Integer.highestOneBit(net.tasks) * PLACES_A_TASK, (long) WAYS << Math.min(30, net.tasks));
        table = new long[places * LONGS];
        mask = places / WAYS - 1;
        grain = 1 + Arrays.stream(net.duration).max().orElse(0) / MOST_LEFT;
    }

    boolean covers(long begun, int time, int[] end, int deadline) {
        int first = bucket(begun);
        for (int at = first; at < first + WAYS * LONGS; at += LONGS) {
            if (table[at] == begun && (int) table[at + 2] >= deadline && isNoLater(at, time, end)) {
                return true;
            }
        }
        return false;
    }

    void add(long begun, long running, int time, int[] end, int deadline) {
        if (Long.bitCount(running) > Long.BYTES || begun == 0) {
            return;
        }
        long left = 0;
        int shift = 0;
        for (long rest = running; rest != 0; rest &= rest - 1, shift += Byte.SIZE) {
            // Rounded up: a plan that is later still misses the deadline all the more.
            left |= (long) ((end[Long.numberOfTrailingZeros(rest)] - time + grain - 1) / grain) << shift;
        }
        int at = vacancy(bucket(begun));
        table[at] = begun;
        table[at + 1] = running;
        table[at + 2] = (long) time << Integer.SIZE | deadline;
        table[at + 3] = left;
    }

    /** An empty place, or else the deeper of two, which was cheaper to refute. */
    private int vacancy(int first) {
        for (int at = first; at < first + WAYS * LONGS; at += LONGS) {
            if (table[at] == 0) {
                return at;
            }
        }
        turn++;
        int one = first + (turn & (WAYS - 1)) * LONGS;
        int other = first + ((turn + 3) & (WAYS - 1)) * LONGS;
        return table[one + 2] > table[other + 2] ? one : other;
    }

    private boolean isNoLater(int at, int time, int[] end) {
        int then = (int) (table[at + 2] >>> Integer.SIZE);
        if (then > time) {
            return false;
        }
        long left = table[at + 3];
        for (long rest = table[at + 1]; rest != 0; rest &= rest - 1, left >>>= Byte.SIZE) {
            if (then + (left & MOST_LEFT) * grain > Math.max(time, end[Long.numberOfTrailingZeros(rest)])) {
                return false;
            }
        }
        return true;
    }

    private int bucket(long begun) {
        long mixed = (begun ^ begun >>> 29) * 0x9E3779B97F4A7C15L;
        return ((int) (mixed >>> 40) & mask) * WAYS * LONGS;
    }
}

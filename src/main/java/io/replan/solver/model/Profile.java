package io.replan.solver.model;

import java.util.Arrays;

/** How much of one resource is in use over time, as a step function. */
public final class Profile {
    private static final int NEAR_STEPS = 24;

    private final int capacity;
    private int recent;

    /** Step {@code s} has {@code loads[s]} from {@code times[s]} to the next step; the last step is empty and endless. */
    private int[] times = new int[16];

    private long[] loads = new long[16];
    private int steps = 1;

    public Profile(int capacity) {
        this.capacity = capacity;
    }

    public void clear() {
        steps = 1;
        loads[0] = 0;
    }

    /** Where {@code amount} more does not fit all through an interval, the end of the last clash in it; else -1. */
    public int clashEnd(int from, int until, int amount) {
        long room = (long) capacity - amount;
        int clash = -1;
        for (int s = stepAt(from); s < steps - 1 && times[s] < until; s++) {
            if (loads[s] > room) {
                clash = times[s + 1];
            }
        }
        return clash;
    }

    /** Where {@code amount} more does not fit all through an interval, the start of the first clash in it; else -1. */
    public int clashStart(int from, int until, int amount) {
        for (int s = stepAt(from); s < steps - 1 && times[s] < until; s++) {
            if (loads[s] > capacity - amount) {
                return times[s];
            }
        }
        return -1;
    }

    /** Takes {@code amount} for an interval; a negative amount gives it back. */
    public void add(int from, int until, int amount) {
        if (from >= until) {
            return;
        }
        int first = split(from);
        int last = split(until);
        for (int s = first; s < last; s++) {
            loads[s] += amount;
        }
        mergeWithPrevious(last);
        mergeWithPrevious(first);
    }

    /** A search for room asks for one time after another, so the step is mostly just behind the last one found. */
    private int stepAt(int time) {
        if (recent < steps && times[recent] <= time) {
            for (int last = Math.min(steps - 1, recent + NEAR_STEPS); recent < last; recent++) {
                if (times[recent + 1] > time) {
                    return recent;
                }
            }
        }
        recent = search(time);
        return recent;
    }

    private int search(int time) {
        // Gallop from the back, where a plan that is being built grows.
        int high = steps - 1;
        int low = high;
        for (int stride = 2; times[low] > time; stride *= 4) {
            high = low - 1;
            low = Math.max(0, low - stride);
        }
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (times[middle] <= time) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    private int split(int time) {
        int s = stepAt(time);
        if (times[s] == time) {
            return s;
        }
        if (steps == times.length) {
            times = Arrays.copyOf(times, 2 * steps);
            loads = Arrays.copyOf(loads, 2 * steps);
        }
        System.arraycopy(times, s + 1, times, s + 2, steps - s - 1);
        System.arraycopy(loads, s, loads, s + 1, steps - s);
        times[s + 1] = time;
        steps++;
        return s + 1;
    }

    private void mergeWithPrevious(int s) {
        if (s > 0 && loads[s] == loads[s - 1]) {
            System.arraycopy(times, s + 1, times, s, steps - s - 1);
            System.arraycopy(loads, s + 1, loads, s, steps - s - 1);
            steps--;
        }
    }
}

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

    /** Becomes the same as another profile of the same capacity. */
    public void copyFrom(Profile other) {
        steps = other.steps;
        if (times.length < steps) {
            times = new int[other.times.length];
            loads = new long[other.times.length];
        }
        System.arraycopy(other.times, 0, times, 0, steps);
        System.arraycopy(other.loads, 0, loads, 0, steps);
        recent = steps - 1;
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
        int first = split(stepAt(from), from);
        int last = first;
        while (last + 1 < steps && times[last + 1] <= until) {
            loads[last++] += amount;
        }
        if (times[last] < until) {
            split(last, until);
            loads[last++] += amount;
        }
        mergeWithPrevious(last);
        mergeWithPrevious(first);
    }

    /** One question follows another closely, so the step is mostly near the last one found. */
    private int stepAt(int time) {
        int s = Math.min(recent, steps - 1);
        int limit = s - NEAR_STEPS;
        while (times[s] > time && s > limit) {
            s--;
        }
        limit = Math.min(steps - 1, s + NEAR_STEPS);
        while (s < limit && times[s + 1] <= time) {
            s++;
        }
        recent = times[s] > time || (s + 1 < steps && times[s + 1] <= time) ? search(time) : s;
        return recent;
    }

    private int search(int time) {
        int low = 0;
        int high = steps - 1;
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

    /** The step that begins at a time, which lies in step {@code s}. */
    private int split(int s, int time) {
        if (times[s] == time) {
            return s;
        }
        if (steps == times.length) {
            times = Arrays.copyOf(times, 2 * steps);
            loads = Arrays.copyOf(loads, 2 * steps);
        }
        if (s + 1 < steps) {
            System.arraycopy(times, s + 1, times, s + 2, steps - s - 1);
            System.arraycopy(loads, s + 1, loads, s + 2, steps - s - 1);
        }
        loads[s + 1] = loads[s];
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

package io.replan.solver.internal.timing;

import io.replan.solver.model.Problem;
import java.util.Arrays;

/** A step function of time that begins at tick 0: the people who are free, or a material's stock. */
final class Steps {
    private int[] times = new int[16];
    private long[] values = new long[16];
    private int count = 1;

    /** The step that was last asked for. The next question is mostly about one close by. */
    private int recent;

    int count() {
        return count;
    }

    int from(int step) {
        return times[step];
    }

    int until(int step) {
        return step + 1 < count ? times[step + 1] : Problem.BEYOND;
    }

    long value(int step) {
        return values[step];
    }

    int stepAt(int time) {
        int low = Math.min(recent, count - 1);
        int high = low;
        for (int stride = 1; times[low] > time; stride *= 2) {
            high = low - 1;
            low = Math.max(0, low - stride);
        }
        for (int stride = 1; high + 1 < count && times[high + 1] <= time; stride *= 2) {
            low = high + 1;
            high = Math.min(count - 1, high + stride);
        }
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (times[middle] <= time) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        recent = low;
        return low;
    }

    /** Adds an amount within an interval; one that reaches {@link Problem#BEYOND} has no end. */
    void add(int from, int until, long amount) {
        if (from >= until) {
            return;
        }
        int first = split(from);
        int last = until >= Problem.BEYOND ? count : split(until);
        for (int s = first; s < last; s++) {
            values[s] += amount;
        }
        mergeWithPrevious(last);
        mergeWithPrevious(first);
    }

    private int split(int time) {
        int s = stepAt(time);
        if (times[s] == time) {
            return s;
        }
        if (count == times.length) {
            times = Arrays.copyOf(times, 2 * count);
            values = Arrays.copyOf(values, 2 * count);
        }
        System.arraycopy(times, s + 1, times, s + 2, count - s - 1);
        System.arraycopy(values, s, values, s + 1, count - s);
        times[s + 1] = time;
        count++;
        return s + 1;
    }

    private void mergeWithPrevious(int s) {
        if (s > 0 && s < count && values[s] == values[s - 1]) {
            System.arraycopy(times, s + 1, times, s, count - s - 1);
            System.arraycopy(values, s + 1, values, s, count - s - 1);
            count--;
        }
    }
}

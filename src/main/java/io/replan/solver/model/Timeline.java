package io.replan.solver.model;

/**
 * Working time in ticks. After the planning horizon it is closed, so work that does not fit ends at {@link
 * Problem#BEYOND}.
 */
public final class Timeline {
    /** Plans live in the first few of thousands of stretches, so those are found by a table. */
    private static final int NEAR_STRETCHES = 24;

    private static final int NEAR_SLOTS = 512;

    private final int[] opens;
    private final int[] closes;

    /** The working time before each stretch, and one more entry for the total. */
    private final int[] worked;

    private final int longest;

    /** For the near future, by time shifted right: the first stretch that closes after that. */
    private final int[] near;

    private final int shift;

    /** From rising edges: a stretch opens at each even index and closes at the next. */
    public Timeline(int[] edges) {
        int count = edges.length / 2;
        opens = new int[count];
        closes = new int[count];
        worked = new int[count + 1];
        int most = 0;
        for (int s = 0; s < count; s++) {
            opens[s] = edges[2 * s];
            closes[s] = edges[2 * s + 1];
            worked[s + 1] = worked[s] + closes[s] - opens[s];
            most = Math.max(most, closes[s] - opens[s]);
        }
        longest = most;
        int reach = count == 0 ? 0 : opens[Math.min(count - 1, NEAR_STRETCHES)];
        shift = Math.max(0, 32 - Integer.numberOfLeadingZeros(reach / NEAR_SLOTS));
        near = new int[count == 0 ? 0 : (reach >> shift) + 1];
        for (int slot = 0, s = 0; slot < near.length; slot++) {
            while (closes[s] <= slot << shift && s < count - 1) {
                s++;
            }
            near[slot] = s;
        }
    }

    public int stretches() {
        return opens.length;
    }

    public int opens(int stretch) {
        return opens[stretch];
    }

    public int closes(int stretch) {
        return closes[stretch];
    }

    /** The first stretch that closes after {@code time}; {@link #stretches} where there is none. */
    public int stretchAt(int time) {
        if (near.length == 0) {
            return 0;
        }
        int s = near[Math.min(near.length - 1, Math.max(0, time) >> shift)];
        return time < closes[s] ? s : search(s + 1, time);
    }

    private int search(int from, int time) {
        int low = from;
        int high = from;
        for (int stride = 1; high < closes.length && closes[high] <= time; stride *= 4) {
            low = high + 1;
            high += stride;
        }
        high = Math.min(high, closes.length);
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (closes[middle] <= time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The first working moment at or after {@code time}. */
    public int next(int time) {
        int s = stretchAt(time);
        return s == opens.length ? Problem.BEYOND : Math.max(time, opens[s]);
    }

    /** The first moment at or after {@code time} from which {@code work} fits in one stretch. */
    public int nextUnbroken(int time, int work) {
        for (int s = stretchAt(time); s < opens.length && work <= longest; s++) {
            int begin = Math.max(time, opens[s]);
            if (work <= closes[s] - begin) {
                return begin;
            }
        }
        return Problem.BEYOND;
    }

    /** When {@code work} begun at {@code start} ends. */
    public int advance(int start, int work) {
        if (work == 0) {
            return start;
        }
        int s = stretchAt(start);
        if (s == opens.length) {
            return Problem.BEYOND;
        }
        int target = worked[s] + Math.max(0, start - opens[s]) + work;
        if (target > worked[opens.length]) {
            return Problem.BEYOND;
        }
        while (worked[s + 1] < target) {
            s++;
        }
        return opens[s] + target - worked[s];
    }

    /** The latest start from which {@code work}, which is positive, ends by {@code end}; -1 where there is none. */
    public int retreat(int end, int work) {
        int target = workedBy(end) - work;
        if (target < 0) {
            return -1;
        }
        int s = Math.min(stretchAt(end), opens.length - 1);
        while (worked[s] > target) {
            s--;
        }
        return opens[s] + target - worked[s];
    }

    /** The working time before {@code time}. */
    public int workedBy(int time) {
        int s = stretchAt(time);
        return s == opens.length ? worked[s] : worked[s] + Math.max(0, time - opens[s]);
    }
}

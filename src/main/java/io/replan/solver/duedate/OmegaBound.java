package io.replan.solver.duedate;

import java.util.Arrays;

/**
 * The paper's bound, in a form that also holds for machines that start after the due date.
 *
 * <p>A machine that starts before the due date is at least as tardy as the lateness of its last L jobs, summed, for any
 * L. There the k-th job from the end counts min(k, L) times. On a machine that starts later, every job is late: it
 * counts k times, and pays for the late start. So the longest jobs take the places that count least, level by level,
 * and all that is open is how many jobs each late machine takes. That is an assignment problem, whose cost is
 * M-natural-convex in those numbers (Murota, "Discrete convex analysis"): where adding, dropping or passing on one job
 * does not help, it is at its minimum. The minimum is concave in L.
 *
 * <p>Without late machines this is the tardiness of A0 less Omega, so a plan meets it when it shows either of the paper's
 * signs of optimality: an Omega of 0, or equally many late jobs on all machines.
 */
final class OmegaBound {
    /** L need not be whole: a blend of two bounds is a bound. It is counted in so many parts. */
    private static final int PARTS = 32;

    private final Presses presses;

    /** By job: the lengths of all before it, summed. */
    private final long[] sum;

    /** By late machine: how many jobs it takes. Kept between calls, as the next one's start. */
    private final int[] takes;

    /** By level w: the places that count w times or less. */
    private final int[] places;

    /** By level: what one place more, or one less, at each level up to it would change. */
    private final long[] withMore;

    private final long[] withLess;
    private final int[] lateMachines;
    private long[] start;
    private int lateCount;
    private int first;

    /** In parts: the L of the last bound, and the L being tried. That rounded up is its number of levels. */
    private int peak;

    private int depth;
    private int levels;

    /** Starts from the numbers of a good plan. */
    OmegaBound(Presses presses, Queues near) {
        this.presses = presses;
        start = presses.start;
        sum = new long[presses.jobs + 1];
        for (int job = 0; job < presses.jobs; job++) {
            sum[job + 1] = sum[job] + presses.length[job];
        }
        takes = near.count.clone();
        lateMachines = new int[presses.machines];
        places = new int[presses.jobs + 2];
        withMore = new long[presses.jobs + 2];
        withLess = new long[presses.jobs + 2];
        peak = PARTS * Arrays.stream(near.late).max().orElse(0);
    }

    /** The least tardiness of the jobs from {@code firstJob} on, on machines free from these times; one is negative. */
    long of(int firstJob, long[] free) {
        first = firstJob;
        start = free;
        lateCount = 0;
        for (int m = 0; m < presses.machines; m++) {
            if (free[m] >= 0) {
                lateMachines[lateCount++] = m;
            }
        }
        peak = Math.min(peak, (presses.jobs - first) * PARTS);
        long most = least(peak);
        for (int step = PARTS; step > 0; step /= 2) {
            most = climb(-step, climb(step, most));
        }
        return Math.floorDiv(most + PARTS - 1, PARTS);
    }

    /** Moves the peak by a step for as long as that raises its value, and returns the value. */
    private long climb(int step, long value) {
        long most = value;
        while (peak + step >= 0 && peak + step <= (presses.jobs - first) * PARTS) {
            long next = least(peak + step);
            if (next <= most) {
                break;
            }
            most = next;
            peak += step;
        }
        return most;
    }

    /** By machine: how many jobs it takes in the last bound. It means something for late machines only. */
    int[] takes() {
        least(peak);
        return takes.clone();
    }

    /** The minimum for an L, both in parts. */
    private long least(int at) {
        depth = at;
        levels = (at + PARTS - 1) / PARTS;
        long value = value();
        while (improve()) {
            value = value();
        }
        return value;
    }

    private long value() {
        long value = 0;
        Arrays.fill(places, 0, levels + 1, 0);
        for (int m = 0; m < presses.machines; m++) {
            // A place that counts L times is no better than one on an early machine, and there are any number of those.
            takes[m] = Math.min(takes[m], Math.max(0, levels - 1));
            value += start[m] * (start[m] < 0 ? depth : takes[m] * PARTS);
            if (start[m] >= 0) {
                places[takes[m]]++;
            }
        }
        int open = presses.machines;
        int taken = 0;
        for (int level = 0; level < levels; level++) {
            open -= places[level];
            places[level] = taken;
            int parts = Math.min(PARTS, depth - level * PARTS);
            value += parts * beyond(taken);
            withMore[level] = level == 0 ? 0 : withMore[level - 1] + parts * (beyond(taken + 1) - beyond(taken));
            withLess[level] = level == 0 ? 0 : withLess[level - 1] + parts * (beyond(taken - 1) - beyond(taken));
            taken += open;
        }
        return value;
    }

    /** The lengths of all but the longest so many jobs. */
    private long beyond(int longest) {
        return sum[Math.max(first, presses.jobs - longest)] - sum[first];
    }

    /** Makes the best change of one job, if any lowers the value. The index {@code lateCount} stands for no machine. */
    private boolean improve() {
        long best = 0;
        int giver = lateCount;
        int taker = lateCount;
        for (int from = 0; from <= lateCount; from++) {
            for (int to = 0; to <= lateCount; to++) {
                long change = from == to ? 0 : change(from, to);
                if (change < best) {
                    best = change;
                    giver = from;
                    taker = to;
                }
            }
        }
        if (giver < lateCount) {
            takes[lateMachines[giver]]--;
        }
        if (taker < lateCount) {
            takes[lateMachines[taker]]++;
        }
        return best < 0;
    }

    private long change(int from, int to) {
        int closed = from == lateCount ? levels : takes[lateMachines[from]];
        int opened = to == lateCount ? levels : takes[lateMachines[to]] + 1;
        if (closed == 0 || (to < lateCount && opened >= levels)) {
            return 0;
        }
        long starts =
                (to == lateCount ? 0 : start[lateMachines[to]]) - (from == lateCount ? 0 : start[lateMachines[from]]);
        return opened < closed
                ? PARTS * starts + withMore[closed - 1] - withMore[opened - 1]
                : PARTS * starts + withLess[opened - 1] - withLess[closed - 1];
    }
}

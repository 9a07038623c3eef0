package io.replan.solver.internal.rules;

import io.replan.shop.Stage;
import io.replan.solver.model.Problem;

/**
 * The waits and the overlap between each task and its predecessors in the route. All arrays are by task. What decided
 * work means for a task is in its release, its {@code latestStart} and its {@code suppliedAt}.
 *
 * @param direct how many of the first tasks that it waits for are its predecessors; the others must only have ended
 * @param maxWait {@link #ANY_WAIT} where there is none
 * @param lot the size of a transfer lot, beside that of the {@code batch}; 0 where the batch comes over whole
 * @param inLots it has a {@code transfer}, so it overlaps in any batch that is larger
 * @param latestStart each tick later is a missed maximum wait; may be negative. Or {@link #ANY_WAIT}
 * @param suppliedAt when the last transfer lot of decided predecessors arrives, or 0
 */
public record Lags(
        int[] direct,
        int[] minWait,
        int[] maxWait,
        long[] lot,
        long[] batch,
        boolean[] inLots,
        int[] latestStart,
        int[] suppliedAt) {

    public static final int ANY_WAIT = Problem.BEYOND;

    public boolean overlaps(int task) {
        return lot[task] > 0;
    }

    /** The part of some work that falls on one of a task's transfer lots, rounded up. */
    public int lotWork(int task, int work) {
        return Math.multiplyHigh(work, lot[task]) == 0 && work * lot[task] >= 0
                ? (int) -Math.floorDiv(-work * lot[task], batch[task])
                : (int) new Stage.Waiting(lot[task], batch[task]).secondsLeft(work);
    }

    /** Whether {@code earlier} is one of a task's predecessors in the route. */
    public boolean isDirect(Problem p, int earlier, int task) {
        for (int k = 0; k < direct[task]; k++) {
            if (p.before[task][k] == earlier) {
                return true;
            }
        }
        return false;
    }

    /** Whether some successor of a task has a maximum wait behind it. */
    public boolean hurries(Problem p, int task) {
        for (int later : p.after[task]) {
            if (maxWait[later] != ANY_WAIT && isDirect(p, task, later)) {
                return true;
            }
        }
        return false;
    }

    /** The ticks by which a task misses its maximum wait, given each task's end. */
    public int missedWait(Problem p, int task, int start, int[] end) {
        if (maxWait[task] == ANY_WAIT) {
            return 0;
        }
        int latest = latestStart[task];
        for (int k = 0; k < direct[task]; k++) {
            latest = Math.min(latest, end[p.before[task][k]] + maxWait[task]);
        }
        return Math.max(0, start - latest);
    }
}

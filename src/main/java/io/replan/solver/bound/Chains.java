package io.replan.solver.bound;

import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What precedence alone says about each task, as if no two tasks competed. In an order that can be split anew, one free
 * batch stands for all: it has the work of every piece, but holds up the next operation only as long as the smallest
 * batch would.
 */
final class Chains {
    /** By task: it holds no machine before this, apart from a pure changeover. */
    final int[] head;

    /** By task: the least time from its end to the end of the plan, and to the end of its own order. */
    final int[] tail;

    final int[] ownTail;

    /** By task: its least processing time, and its loading; both 0 for a batch that another stands for. */
    final int[] work;

    final int[] loading;

    /** By order: its earliest end. */
    final int[] orderEnd;

    /** By task: its least processing time in any batch that it can stand for. */
    final int[] quickest;

    private final Problem p;
    private final @Nullable Lags lags;

    Chains(Problem problem) {
        p = problem;
        lags = p.rules.lags();
        head = new int[p.tasks];
        tail = new int[p.tasks];
        ownTail = new int[p.tasks];
        work = new int[p.tasks];
        loading = new int[p.tasks];
        orderEnd = p.settledEnd.clone();
        int[] end = new int[p.tasks];
        quickest = new int[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            int arrival = p.release[t];
            int lastLot = lags == null ? 0 : lags.suppliedAt()[t];
            for (int earlier : p.before[t]) {
                int ready = overlaps(earlier, t) ? plus(head[earlier], lot(t, quickest[earlier])) : end[earlier];
                arrival = Math.max(arrival, plus(ready, minWait(earlier, t)));
                lastLot = Math.max(lastLot, overlaps(earlier, t) ? plus(end[earlier], minWait(earlier, t)) : 0);
            }
            head[t] = Problem.BEYOND;
            end[t] = Problem.BEYOND;
            quickest[t] = Problem.BEYOND;
            for (int k = 0; k < p.options[t].length; k++) {
                int m = p.options[t][k];
                int from = m < 0 ? arrival : Math.max(arrival, p.ready[m]);
                int length = smallest(t, k);
                head[t] = Math.min(head[t], from);
                end[t] = Math.min(end[t], end(t, m, from, length));
                quickest[t] = Math.min(quickest[t], length);
            }
            end[t] = lastLot > 0 ? Math.max(end[t], plus(lastLot, lot(t, quickest[t]))) : end[t];
            orderEnd[p.order[t]] = Math.max(orderEnd[p.order[t]], end[t]);
            if (!isFree(t) || p.batches.freeBatch(t) == 0) {
                work[t] = isFree(t) ? whole(t) : quickest[t];
                loading[t] = p.loading[t];
            }
        }
        for (int t = p.tasks - 1; t >= 0; t--) {
            for (int later : p.after[t]) {
                int step = plus(
                        minWait(t, later),
                        overlaps(t, later) ? lot(later, quickest[later]) : plus(quickest[later], p.loading[later]));
                tail[t] = Math.max(tail[t], plus(step, tail[later]));
                ownTail[t] =
                        p.order[later] == p.order[t] ? Math.max(ownTail[t], plus(step, ownTail[later])) : ownTail[t];
            }
        }
    }

    /** Whether a task may begin before one that it waits for has ended, in this batch or in one that it stands for. */
    boolean overlaps(int earlier, int task) {
        return lags != null
                && (lags.overlaps(task) || (lags.inLots()[task] && isFree(task)))
                && lags.isDirect(p, earlier, task);
    }

    /** Whether a task waits for the end of the one before it, and for no other. */
    boolean isInLine(int task) {
        return p.before[task].length == 1 && p.before[task][0] == task - 1 && !overlaps(task - 1, task);
    }

    /** The least part of a machine that a task fills: in an oven, its share of the space. */
    double share(int task) {
        Ovens ovens = p.rules.ovens();
        double least = 1;
        for (int k = 0; ovens != null && k < p.options[task].length; k++) {
            int m = p.options[task][k];
            if (ovens.isOven(m)) {
                least = Math.min(least, isFree(task) ? 0 : (double) ovens.space()[task] / (double) ovens.capacity()[m]);
            }
        }
        return least;
    }

    private int minWait(int earlier, int task) {
        return lags != null && lags.isDirect(p, earlier, task) ? lags.minWait()[task] : 0;
    }

    /** The least of some work that falls on one of a task's transfer lots. */
    private int lot(int task, int length) {
        return lags == null || isFree(task) || !lags.overlaps(task) ? 0 : lags.lotWork(task, length);
    }

    /** Whether a task is in a batch that may yet be split otherwise. */
    boolean isFree(int task) {
        return p.traits.splittable() && p.batches.freeBatch(task) >= 0 && p.batches.splittable(p.order[task]);
    }

    /** The processing time of the smallest batch that a task can stand for. */
    int smallest(int task, int option) {
        return isFree(task)
                ? p.batches.duration(task, option, p.batches.minBatch(p.order[task]))
                : p.durations[task][option];
    }

    /** The earliest end of a task that takes a machine at {@code from}. */
    int end(int task, int machine, int from, int length) {
        Timeline time = p.timeline(task, machine);
        int start = Math.max(
                p.pinnedStart[task], time == null ? plus(from, p.loading[task]) : time.advance(from, p.loading[task]));
        if (time == null) {
            return plus(start, length);
        }
        return time.advance(p.unbroken[task] && length > 0 ? time.nextUnbroken(start, length) : start, length);
    }

    private int whole(int task) {
        int pieces = Arrays.stream(p.batches.sizes(p.order[task])).sum();
        return IntStream.range(0, p.options[task].length)
                .map(k -> p.batches.duration(task, k, pieces))
                .min()
                .orElse(0);
    }

    private static int plus(int a, int b) {
        return Math.min(Problem.BEYOND, a + b);
    }
}

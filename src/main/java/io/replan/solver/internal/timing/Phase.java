package io.replan.solver.internal.timing;

import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * When a setup or a processing takes place.
 *
 * @param work its working time
 * @param runs where it holds people: the stretches in which it works, as pairs of ticks. Otherwise it works through all
 *     of its working time
 */
public record Phase(int start, int end, int work, int @Nullable [] runs) {
    static final Phase NEVER = new Phase(Problem.BEYOND, Problem.BEYOND, 0, null);

    static Phase instant(int at) {
        return new Phase(at, at, 0, null);
    }

    /** How much of its work is done before a tick. */
    int doneBefore(@Nullable Timeline time, int tick) {
        if (tick <= start || tick >= end) {
            return tick <= start ? 0 : work;
        }
        if (runs == null) {
            return time == null ? tick - start : time.workedBy(tick) - time.workedBy(start);
        }
        int done = 0;
        for (int r = 0; r < runs.length && runs[r] < tick; r += 2) {
            done += Math.min(tick, runs[r + 1]) - runs[r];
        }
        return done;
    }

    /** When so much of its work is done. */
    int whenDone(@Nullable Timeline time, int part) {
        if (runs == null) {
            return time == null ? Math.min(Problem.BEYOND, start + part) : time.advance(start, part);
        }
        int left = part;
        int r = 0;
        while (left > runs[r + 1] - runs[r]) {
            left -= runs[r + 1] - runs[r];
            r += 2;
        }
        return runs[r] + left;
    }

    /** The working time in which it waits for people, as pairs of ticks. */
    public int[] pauses(@Nullable Timeline time) {
        IntStream.Builder pauses = IntStream.builder();
        for (int r = 1; runs != null && r + 1 < runs.length; r += 2) {
            int from = runs[r];
            int until = runs[r + 1];
            if (time == null) {
                pauses.add(from).add(until);
                continue;
            }
            for (int s = time.stretchAt(from); s < time.stretches() && time.opens(s) < until; s++) {
                pauses.add(Math.max(from, time.opens(s))).add(Math.min(until, time.closes(s)));
            }
        }
        return pauses.build().toArray();
    }
}

package io.replan.solver.internal.engine;

import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The working time of a typical machine. Estimates count in it, so that nights and weekends need no thought until an
 * order's end is turned into a cost.
 */
final class WorkClock {
    private final @Nullable Timeline time;

    /** Takes a machine that works long hours by {@code span}, since one that is down says little of the rest. */
    WorkClock(Problem p, int span) {
        int[] byHours = IntStream.range(0, p.machines)
                .boxed()
                .sorted(Comparator.comparingInt(m -> worked(p.timeline(m), span)))
                .mapToInt(m -> m)
                .toArray();
        time = byHours.length == 0 ? null : p.timeline(byHours[byHours.length * 2 / 3]);
    }

    /** Whether it counts just this working time. */
    @SuppressWarnings("ReferenceEquality")
    boolean isThatOf(@Nullable Timeline other) {
        return time == other;
    }

    /** The working time before a moment. */
    int work(int moment) {
        return worked(time, moment);
    }

    /** The moment by which so much has been worked. Past the last shift, time counts in full. */
    int moment(int work) {
        if (time == null || work <= 0) {
            return work;
        }
        int moment = time.advance(0, work);
        int last = time.stretches() - 1;
        return moment < Problem.BEYOND
                ? moment
                : (int) Math.min(moment, (last < 0 ? 0L : time.closes(last)) + work - time.workedBy(moment));
    }

    private static int worked(@Nullable Timeline time, int moment) {
        return time == null ? moment : time.workedBy(moment);
    }
}

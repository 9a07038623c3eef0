package io.replan.solver.internal.timing;

import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * Working time for one task after another. Most work fits in the stretch that its machine used last, so that one is
 * remembered. For one thread.
 */
final class Calendars {
    private final Problem p;
    private final boolean any;

    /** By machine + 1: the stretch that was last used, and whose it is. */
    private final @Nullable Timeline[] owners;

    private final int[] opens;
    private final int[] closes;
    private @Nullable Timeline time;
    private int slot;

    Calendars(Problem problem) {
        p = problem;
        any = p.traits.calendars();
        owners = new Timeline[p.machines + 1];
        opens = new int[owners.length];
        closes = new int[owners.length];
    }

    /** The questions that follow are about this task on this machine. */
    @SuppressWarnings("ReferenceEquality")
    void select(int task, int machine) {
        if (any) {
            time = p.timeline(task, machine);
            slot = machine + 1;
            if (owners[slot] != time) {
                owners[slot] = time;
                closes[slot] = 0;
            }
        }
    }

    /** The first working moment at or after another. */
    int next(int moment) {
        Timeline line = time;
        if (line == null || (moment >= opens[slot] && moment < closes[slot])) {
            return moment;
        }
        int stretch = line.stretchAt(moment);
        if (stretch == line.stretches()) {
            return Problem.BEYOND;
        }
        opens[slot] = line.opens(stretch);
        closes[slot] = line.closes(stretch);
        return Math.max(moment, opens[slot]);
    }

    /** The first moment from which so much work fits in one stretch. */
    int nextUnbroken(int moment, int work) {
        Timeline line = time;
        return line == null ? moment : line.nextUnbroken(moment, work);
    }

    /** When work that begins at a working moment ends. */
    int advance(int from, int work) {
        Timeline line = time;
        return line == null || (from >= opens[slot] && from + work <= closes[slot])
                ? Math.min(Problem.BEYOND, from + work)
                : line.advance(from, work);
    }
}

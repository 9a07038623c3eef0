package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Staffing;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import io.replan.solver.model.Timetable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Narrows a large work centre down to the machines worth timing a task on. Under plant rules each timing searches among
 * people and tools, and of machines that differ only in when they come free, none beats the first free.
 */
final class Candidates {
    /** Up to so many machines are all timed. */
    private static final int FEW = 6;

    private record Kind(
            int work,
            int changeover,
            int staffing,
            @Nullable Timeline time) {}

    private Candidates() {}

    /** By place in the task's options: whether to time it there. Null for all of them. */
    static @Nullable BitSet of(Problem p, Timetable timetable, int task) {
        int[] options = p.options[task];
        if (options.length <= FEW || !p.rules.affectTiming() || p.traits.taskLimits()) {
            return null;
        }
        Staffing staffing = p.rules.staffing();
        BitSet worth = new BitSet();
        Map<Kind, Integer> firstFree = new HashMap<>();
        for (int k = 0; k < options.length; k++) {
            int on = options[k];
            if (p.rules.isOven(on)) {
                worth.set(k);
                continue;
            }
            int changeover = p.traits.changeovers() ? p.changeover(on, timetable.family(on), p.family[task]) : 0;
            Kind kind = new Kind(
                    p.durations[task][k],
                    changeover,
                    staffing == null ? 0 : staffing.kind()[on + 1],
                    p.timeline(task, on));
            firstFree.merge(
                    kind,
                    k,
                    (one, other) -> timetable.free(options[other]) < timetable.free(options[one]) ? other : one);
        }
        firstFree.values().forEach(worth::set);
        return worth;
    }
}

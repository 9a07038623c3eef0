package io.replan.solver;

import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.model.Problem;
import java.util.function.IntUnaryOperator;

/**
 * Builds the previous plan again: old tasks keep their machines and their order, and new ones go in as soon as their work
 * arrives after a given time.
 *
 * @param times the old tasks' begins or starts, by which they are taken
 * @param entry by task: a new one goes in no earlier
 * @param holdsTimes no old task goes earlier than it was
 */
record KeepSequences(Problem problem, PreviousTimes past, int[] times, IntUnaryOperator entry, boolean holdsTimes)
        implements ListBuilder.Guide {

    /** As early as the old sequences allow. */
    static KeepSequences early(Problem problem, PreviousTimes past, IntUnaryOperator entry) {
        return new KeepSequences(problem, past, past.begin, entry, false);
    }

    /** With the very same times, where they still hold. */
    static KeepSequences still(Problem problem, PreviousTimes past) {
        return new KeepSequences(problem, past, past.begin, task -> Problem.BEYOND, true);
    }

    @Override
    public double key(int task, int arrival) {
        return past.rank[task] == PreviousTimes.NEW
                ? Math.max(arrival, entry.applyAsInt(task)) - 0.5
                : past.key(task, times);
    }

    @Override
    public int machine(int task) {
        if (problem.options[task].length == 1) {
            return problem.options[task][0];
        }
        return past.interrupted[task] ? ListBuilder.ANY_MACHINE : past.machine[task];
    }

    @Override
    public int setupFrom(int task) {
        return holdsTimes ? past.begin[task] : 0;
    }

    @Override
    public int startFrom(int task) {
        return holdsTimes ? past.start[task] : 0;
    }
}

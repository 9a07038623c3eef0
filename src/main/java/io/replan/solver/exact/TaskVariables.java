package io.replan.solver.exact;

import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearArgument;
import com.google.ortools.sat.Literal;
import org.jspecify.annotations.Nullable;

/**
 * One task in the model.
 *
 * @param present false for a batch that is left out
 * @param pieces its batch's size, where the model chooses that
 * @param on by option
 * @param begin its setup's start; with no setup, this and {@code setupEnd} are {@code start}
 * @param setupWork the working time that its setup takes
 */
record TaskVariables(
        Literal present,
        @Nullable IntVar pieces,
        Literal[] on,
        IntVar begin,
        IntVar setupEnd,
        IntVar start,
        IntVar end,
        LinearArgument setupWork) {}

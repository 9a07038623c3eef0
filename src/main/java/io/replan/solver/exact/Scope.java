package io.replan.solver.exact;

import io.replan.shop.Objective;
import io.replan.solver.internal.rules.Feature;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The plans that a model ranges over.
 *
 * @param problem has as many batches as each order in {@code resized} can have; the model may leave some out
 * @param horizon no task ends later
 * @param isWhole an optimal plan is among them, so the model's bound holds for the problem
 */
record Scope(Problem problem, BitSet resized, int horizon, boolean isWhole) {
    private static final int MOST_BATCHES = 16;
    private static final int MOST_PIECES = 2000;

    /** Working out the horizon with calendars takes time in the square of the tasks. */
    private static final int MOST_TASKS_IN_LINE = 300;

    static Scope around(Plan known) {
        Problem given = known.problem;
        int[] @Nullable [] sizes = new int[given.orders][];
        BitSet resized = new BitSet();
        boolean whole = true;
        for (int o = 0; o < given.orders; o++) {
            if (given.batches.splittable(o)) {
                int pieces = pieces(given, o);
                int count = pieces / given.batches.minBatch(o);
                if (count > MOST_BATCHES
                        || pieces > MOST_PIECES
                        || given.rules.stocks() != null
                        || given.rules.prices() != null) {
                    whole = false;
                } else {
                    resized.set(o);
                    sizes[o] = Batches.even(pieces, count);
                }
            }
        }
        Problem p = resized.isEmpty() ? given : given.batches.resplit(sizes);
        long horizon = Math.min(byCost(known), inLine(p));
        if (horizon >= Problem.BEYOND) {
            long span = Arrays.stream(known.end).max().orElse(0);
            return new Scope(p, resized, (int) Math.min(Problem.BEYOND - 1, 2 * span), false);
        }
        return new Scope(p, resized, (int) horizon, whole);
    }

    static int pieces(Problem p, int order) {
        return Arrays.stream(p.batches.sizes(order)).sum();
    }

    /** About how many constraints the model has. */
    long constraints() {
        long[] onMachine = new long[problem.machines];
        long count = 0;
        for (int t = 0; t < problem.tasks; t++) {
            count += 4;
            for (int m : problem.options[t]) {
                Timeline time = problem.timeline(t, m);
                count += 3 + (time == null ? 0 : 8L * (time.stretchAt(horizon) + 1));
                if (m >= 0 && problem.traits.changeovers()) {
                    count += 4 * onMachine[m]++;
                }
            }
        }
        return count;
    }

    /** No plan that costs as little as a known one has a task that ends later. */
    private static long byCost(Plan known) {
        Problem p = known.problem;
        if (known.violation > 0) {
            return Problem.BEYOND;
        }
        if (p.objective == Objective.MAKESPAN) {
            return known.cost;
        }
        return Arrays.stream(p.order)
                .mapToLong(o -> p.weight[o] == 0 ? Problem.BEYOND : p.due[o] + known.cost / p.weight[o])
                .max()
                .orElse(0);
    }

    /** No left-justified plan ends later than the tasks would, one after another, each at its worst. */
    private static long inLine(Problem p) {
        if (!p.traits.calendars()) {
            // Another split can round each task up by a tick.
            return (long) p.traits.horizon() + p.tasks;
        }
        // Work that is held back may best wait for a long stretch, however far off.
        if (p.tasks > MOST_TASKS_IN_LINE || p.rules.has(Feature.MAX_WAITS) || p.rules.has(Feature.IDLING)) {
            return Problem.BEYOND;
        }
        int at = IntStream.concat(
                        IntStream.concat(Arrays.stream(p.release), Arrays.stream(p.pinnedStart)),
                        IntStream.concat(
                                Arrays.stream(p.ready), p.holds.stream().mapToInt(Hold::until)))
                .reduce(p.rules.lastFixedTime(p), Math::max);
        for (int placed = 0; placed < p.tasks && at < Problem.BEYOND; placed++) {
            int from = at;
            at = IntStream.range(0, p.tasks)
                    .map(t -> latestEnd(p, t, from))
                    .max()
                    .orElse(from);
        }
        return at;
    }

    private static int latestEnd(Problem p, int task, int after) {
        Lags lags = p.rules.lags();
        int from = Math.min(Problem.BEYOND, after + (lags == null ? 0 : lags.minWait()[task]));
        long latest = from;
        int setup = Math.min(Problem.BEYOND, p.loading[task] + p.longestChangeover());
        for (int k = 0; k < p.options[task].length; k++) {
            Timeline time = p.timeline(task, p.options[task][k]);
            int work = p.batches.freeBatch(task) < 0
                    ? p.durations[task][k]
                    : p.batches.duration(task, k, pieces(p, p.order[task]));
            int start = time == null ? 0 : time.advance(from, setup);
            latest = Math.max(
                    latest,
                    time == null
                            ? (long) from + setup + work
                            : time.advance(p.unbroken[task] ? time.nextUnbroken(start, work) : start, work));
        }
        return (int) Math.min(Problem.BEYOND, latest);
    }
}

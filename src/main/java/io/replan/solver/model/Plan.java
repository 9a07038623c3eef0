package io.replan.solver.model;

import io.replan.solver.internal.timing.Details;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A timed plan for a {@link Problem}. Nobody may change its arrays. Make one with {@link Timetable}.
 *
 * <p>Plans compare by violation, then cost, then slack.
 */
public final class Plan {
    /** A task that does not fit before the horizon outweighs any missed pin or task count. */
    public static final long UNPLACED = 1L << 42;

    /** The problem whose tasks these are. Plans for one shop differ here where they split its orders differently. */
    public final Problem problem;

    /** The tasks, each after all that it waits for and all that its machine runs before it. */
    public final int[] sequence;

    /** By task. A task without a setup has {@code setupStart} and {@code setupEnd} at its {@code start}. */
    public final int[] machine;

    public final int[] setupStart;
    public final int[] setupEnd;
    public final int[] start;
    public final int[] end;

    /** Ticks by which pins and maximum waits are missed, plus tasks outside machines' limits, plus {@link #UNPLACED} for each such task. */
    public final long violation;

    public final long cost;

    /** Breaks ties: the tasks' ends and setup times, summed. Less means work done earlier, with fewer setups. */
    public final long slack;

    /** Loads, teams and pauses; null where the problem has no plant rules. */
    public final @Nullable Details details;

    /** A plan's times, by task. */
    public record Times(int[] setupStart, int[] setupEnd, int[] start, int[] end) {}

    /** From times that keep every rule of the problem. */
    public Plan(Problem problem, int[] sequence, int[] machine, Times times) {
        this(problem, sequence, machine, times, null);
    }

    /** The same under plant rules, which add to the violation and the cost. */
    public Plan(Problem problem, int[] sequence, int[] machine, Times times, @Nullable Details details) {
        if (details == null && problem.rules.affectTiming()) {
            throw new IllegalArgumentException("a plan under plant rules must come from a Timetable");
        }
        this.details = details;
        this.problem = problem;
        this.sequence = sequence;
        this.machine = machine;
        setupStart = times.setupStart();
        setupEnd = times.setupEnd();
        start = times.start();
        end = times.end();
        int[] orderEnds = problem.settledEnd.clone();
        int[] taken = new int[problem.machines];
        long broken = 0;
        long sum = 0;
        for (int t = 0; t < problem.tasks; t++) {
            orderEnds[problem.order[t]] = Math.max(orderEnds[problem.order[t]], end[t]);
            sum += (long) end[t] + setupEnd[t] - setupStart[t];
            if (machine[t] >= 0) {
                taken[machine[t]]++;
            }
            if (end[t] >= Problem.BEYOND) {
                broken += UNPLACED;
            } else if (problem.pinnedStart[t] != Problem.UNPINNED) {
                broken += start[t] - problem.pinnedStart[t];
            }
        }
        for (int m = 0; m < problem.machines; m++) {
            broken += Math.max(0, problem.minTasks[m] - taken[m]) + Math.max(0, taken[m] - problem.maxTasks[m]);
        }
        violation = details == null ? broken : details.violation();
        cost = details == null ? problem.cost(orderEnds) : details.cost();
        slack = sum;
    }

    public boolean isBetterThan(Plan other) {
        if (violation != other.violation) {
            return violation < other.violation;
        }
        return cost != other.cost ? cost < other.cost : slack < other.slack;
    }

    /** The tasks by start, ties as in {@link #sequence}: another valid sequence for this plan. */
    public int[] byStart() {
        long[] keys = new long[sequence.length];
        Arrays.setAll(keys, at -> (long) start[sequence[at]] << 32 | at);
        Arrays.sort(keys);
        int[] sorted = new int[keys.length];
        Arrays.setAll(sorted, at -> sequence[(int) keys[at]]);
        return sorted;
    }
}

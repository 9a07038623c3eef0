package io.replan.solver.internal.nowait;

import static java.util.Objects.requireNonNull;

import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A flow line on which each batch goes through every stage with fixed waits. All that is left to choose is the order of
 * the batches, and the time from one's start to the next one's depends on those two alone. So the makespan is the length
 * of a tour: Wismer, "Solution of the flowshop-scheduling problem with no intermediate queues".
 *
 * @param firstTask by job; a job's tasks are consecutive
 */
record NoWaitLine(Problem p, int stages, int[] firstTask) {
    private static final long MOST_LOOKUPS = 40_000_000;

    /** Null where the tasks on machines are no such line. Tasks that need no machine are left aside. */
    static @Nullable NoWaitLine of(Problem p) {
        Lags lags = p.rules.lags();
        int[] firsts = IntStream.range(0, p.tasks)
                .filter(t -> p.options[t][0] >= 0 && p.before[t].length == 0)
                .toArray();
        long onMachines =
                Arrays.stream(p.options).filter(options -> options[0] >= 0).count();
        if (lags == null
                || p.traits.flexible()
                || firsts.length < 3
                || onMachines != (long) firsts.length * p.machines
                || (long) firsts.length * onMachines > MOST_LOOKUPS) {
            return null;
        }
        for (int first : firsts) {
            for (int stage = 0; stage < p.machines; stage++) {
                int t = first + stage;
                boolean follows = stage == 0
                        || (t < p.tasks
                                && p.before[t].length == 1
                                && p.before[t][0] == t - 1
                                && lags.maxWait()[t] == lags.minWait()[t]);
                if (!follows
                        || p.options[t][0] < 0
                        || p.options[t][0] != p.options[firsts[0] + stage][0]
                        || p.loading[t] > 0) {
                    return null;
                }
            }
        }
        return new NoWaitLine(p, p.machines, firsts);
    }

    /** By the job before, then the job after. A last node stands for the line's beginning and its end. */
    int[][] distances() {
        int jobs = firstTask.length;
        int[][] starts = Arrays.stream(firstTask).mapToObj(this::starts).toArray(int[][]::new);
        int[][] distances = new int[jobs + 1][jobs + 1];
        for (int from = 0; from <= jobs; from++) {
            for (int to = 0; to < jobs; to++) {
                int distance = from == jobs ? p.release[firstTask[to]] : 0;
                for (int stage = 0; stage < stages; stage++) {
                    int task = firstTask[to] + stage;
                    int machine = p.options[task][0];
                    int free = from == jobs
                            ? p.ready[machine]
                            : starts[from][stage] + p.durations[firstTask[from] + stage][0];
                    int family = from == jobs ? p.startFamily[machine] : p.family[firstTask[from] + stage];
                    distance = Math.max(
                            distance,
                            free
                                    + (p.traits.changeovers() ? p.changeover(machine, family, p.family[task]) : 0)
                                    - starts[to][stage]);
                }
                distances[from][to] = distance;
            }
            distances[from][jobs] =
                    from == jobs ? 0 : starts[from][stages - 1] + p.durations[firstTask[from] + stages - 1][0];
        }
        return distances;
    }

    /** By stage: the time from a job's start to its start there. */
    private int[] starts(int first) {
        int[] minWait = requireNonNull(p.rules.lags()).minWait();
        int[] starts = new int[stages];
        for (int stage = 1; stage < stages; stage++) {
            starts[stage] = starts[stage - 1] + p.durations[first + stage - 1][0] + minWait[first + stage];
        }
        return starts;
    }

    /** The jobs in the order of a plan, after the node of the line's beginning. */
    int[] tour(Plan plan) {
        IntStream jobs = IntStream.range(0, firstTask.length)
                .boxed()
                .sorted(Comparator.comparingInt(job -> plan.start[firstTask[job]]))
                .mapToInt(job -> job);
        return IntStream.concat(IntStream.of(firstTask.length), jobs).toArray();
    }

    /** A tour, timed under every rule of the shop. */
    Plan plan(int[] tour) {
        double[] keys = new double[p.tasks];
        int beginning = IntStream.range(0, tour.length)
                .filter(at -> tour[at] == firstTask.length)
                .findFirst()
                .orElseThrow();
        for (int place = 1; place < tour.length; place++) {
            int first = firstTask[tour[(beginning + place) % tour.length]];
            Arrays.fill(keys, first, first + stages, place);
        }
        return ListBuilder.following(
                p,
                keys,
                Arrays.stream(p.options).mapToInt(options -> options[0]).toArray());
    }
}

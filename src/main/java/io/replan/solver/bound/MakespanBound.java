package io.replan.solver.bound;

import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The one-machine and energy bounds: Jackson's preemptive schedule on a bottleneck, after Carlier, "The one-machine
 * sequencing problem".
 */
final class MakespanBound {
    /** Finding each family's cheapest changeover takes time in the square of their number. */
    private static final long MOST_CHANGEOVER_LOOKUPS = 200_000;

    private MakespanBound() {}

    static double of(Chains chains, Bottleneck bottleneck, IntUnaryOperator tail) {
        int[] tasks = bottleneck.tasks();
        double[] keys =
                Arrays.stream(tasks).mapToDouble(t -> -tail.applyAsInt(t)).toArray();
        double[] bound = {0};
        new FastMachine(
                        bottleneck.supply(),
                        Arrays.stream(tasks).map(t -> chains.head[t]).toArray(),
                        bottleneck.loads())
                .run(
                        keys,
                        (job, from, until) -> bound[0] =
                                Math.max(bound[0], bottleneck.supply().when(until) - keys[job]));
        return bound[0];
    }

    /** All the work, and one changeover into each family that no machine is set up for. */
    static double withChangeovers(Problem p, Chains chains, Bottleneck bottleneck) {
        int[] machines = bottleneck.machines();
        int[] families = Arrays.stream(bottleneck.tasks())
                .map(t -> p.family[t])
                .distinct()
                .toArray();
        int[] sources = IntStream.concat(
                        Arrays.stream(p.family), Arrays.stream(machines).map(m -> p.startFamily[m]))
                .distinct()
                .toArray();
        if (machines.length == 0
                || families.length == 0
                || (long) families.length * sources.length * machines.length > MOST_CHANGEOVER_LOOKUPS) {
            return 0;
        }
        double work = Arrays.stream(bottleneck.loads()).sum();
        long[] entries = new long[families.length];
        for (int f = 0; f < families.length; f++) {
            entries[f] = Problem.BEYOND;
            for (int m : machines) {
                for (int from : sources) {
                    if (from != families[f] && (from > 1 || from == p.startFamily[m])) {
                        entries[f] = Math.min(entries[f], p.changeover(m, from, families[f]));
                    }
                }
            }
        }
        // Each machine's first family may come cheaper, or free, so the dearest entries are left out.
        Arrays.sort(entries);
        for (int f = 0; f < families.length - machines.length; f++) {
            work += (double) entries[f];
        }
        return bottleneck.supply().when(work)
                + Arrays.stream(bottleneck.tasks())
                        .map(t -> chains.tail[t])
                        .min()
                        .orElse(0);
    }
}

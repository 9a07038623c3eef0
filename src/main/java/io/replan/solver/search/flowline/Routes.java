package io.replan.solver.search.flowline;

import io.replan.solver.model.Problem;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the line in a problem whose tasks have one machine each, and wait only for their own batch. */
final class Routes {
    /** Where batches skip stages at will, the shop is nearer to a job shop. */
    private static final double LEAST_COVER = 0.7;

    private Routes() {}

    /** Each batch's first task, and then the number of tasks. */
    static int[] firstTasks(Problem p) {
        return IntStream.rangeClosed(0, p.tasks)
                .filter(t -> t == p.tasks || p.before[t].length == 0)
                .toArray();
    }

    /** The machines that have work, in an order that every route follows; null where there is none. */
    static int @Nullable [] stages(Problem p) {
        BitSet[] feeds = new BitSet[p.machines];
        Arrays.setAll(feeds, m -> new BitSet());
        BitSet used = new BitSet();
        int[] sources = new int[p.machines];
        for (int t = 0; t < p.tasks; t++) {
            int machine = p.options[t][0];
            used.set(machine);
            if (p.before[t].length > 0 && !feeds[p.options[t - 1][0]].get(machine)) {
                feeds[p.options[t - 1][0]].set(machine);
                sources[machine]++;
            }
        }
        Queue<Integer> open = new ArrayDeque<>();
        used.stream().filter(m -> sources[m] == 0).forEach(open::add);
        int[] stages = new int[used.cardinality()];
        int count = 0;
        while (!open.isEmpty()) {
            int machine = open.remove();
            stages[count++] = machine;
            for (int m = feeds[machine].nextSetBit(0); m >= 0; m = feeds[machine].nextSetBit(m + 1)) {
                if (--sources[m] == 0) {
                    open.add(m);
                }
            }
        }
        return count == stages.length ? stages : null;
    }

    /** Whether the batches use most of the stages, counting those that they have passed already. */
    static boolean areAlike(Problem p, int[] stages) {
        int[] first = firstTasks(p);
        long covered = p.tasks;
        for (int job = 0; job + 1 < first.length; job++) {
            covered += Math.min(p.batches.step(first[job]), stages.length - (first[job + 1] - first[job]));
        }
        return (double) covered >= LEAST_COVER * stages.length * (first.length - 1);
    }
}

package io.replan.solver.search.project;

import io.replan.solver.model.Hold;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A project's resource amounts side by side in longs, so that one subtraction tests many resources. Each amount has a
 * guard bit above it, set in what is free; a demand that does not fit borrows that bit.
 */
public final class Packing {
    /** How many longs hold one amount of every resource. */
    public final int words;

    /** By word. */
    public final long[] guards;

    /** By task, then word. */
    public final long[] demand;

    /** From 0, rising: each time at which a task is released or a hold begins or ends. */
    public final int[] times;

    /** By place in {@link #times}, then word: what the holds leave from then on. In the last place that is all. */
    public final long[] free;

    private final int[] word;
    private final int[] shift;

    public Packing(Project project) {
        int resources = project.capacity.length;
        word = new int[resources];
        shift = new int[resources];
        long[] bits = new long[resources + 1];
        int last = 0;
        for (int r = 0, used = 0; r < resources; r++) {
            int width = Integer.SIZE - Integer.numberOfLeadingZeros(project.capacity[r]);
            if (used + width >= Long.SIZE) {
                last++;
                used = 0;
            }
            word[r] = last;
            shift[r] = used;
            bits[last] |= 1L << (used + width);
            used += width + 1;
        }
        words = last + 1;
        guards = Arrays.copyOf(bits, words);
        demand = new long[project.tasks * words];
        for (int t = 0; t < project.tasks; t++) {
            for (int k = 0; k < project.needs[t].length; k++) {
                int r = project.needs[t][k];
                demand[t * words + word[r]] += (long) project.amounts[t][k] << shift[r];
            }
        }
        IntStream edges = project.holds.stream().flatMapToInt(hold -> IntStream.of(hold.from(), hold.until()));
        times = IntStream.concat(IntStream.concat(IntStream.of(0), edges), Arrays.stream(project.release))
                .filter(time -> time >= 0)
                .sorted()
                .distinct()
                .toArray();
        free = leftByHolds(project);
    }

    private long[] leftByHolds(Project project) {
        long[] left = new long[times.length * words];
        long[] change = new long[times.length];
        for (int r = 0; r < word.length; r++) {
            Arrays.fill(change, 0);
            for (Hold hold : project.holds) {
                if (hold.resource() == r) {
                    change[Arrays.binarySearch(times, Math.max(0, hold.from()))] += hold.amount();
                    change[Arrays.binarySearch(times, hold.until())] -= hold.amount();
                }
            }
            long held = 0;
            for (int at = 0; at < times.length; at++) {
                held += change[at];
                // Work that was reported may hold more than there is.
                left[at * words + word[r]] |= Math.max(0, project.capacity[r] - held) << shift[r];
            }
        }
        Arrays.setAll(left, at -> left[at] | guards[at % words]);
        return left;
    }
}

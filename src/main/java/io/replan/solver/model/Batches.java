package io.replan.solver.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a problem's orders are split, and the way to split them otherwise. An order's free pieces are those in no begun
 * or pinned batch. Its free batches each have the whole route still ahead. Sizes count pieces, or thousandths of one
 * where an order has decimals.
 */
public interface Batches {

    /** Whether the order's free pieces can be split in more than one way. */
    boolean splittable(int order);

    /** The smallest size that a free batch of a splittable order may have. */
    int minBatch(int order);

    /** The largest size that a free batch of a splittable order may have. */
    default int maxBatch(int order) {
        return Integer.MAX_VALUE;
    }

    /** The fewest batches that hold the free pieces of a splittable order. */
    default int fewestBatches(int order) {
        return (Arrays.stream(sizes(order)).sum() - 1) / maxBatch(order) + 1;
    }

    /** The sizes of the order's free batches; they add up to its free pieces. */
    int[] sizes(int order);

    /** A task's place in {@link #sizes}, or -1 where its batch is fixed. */
    int freeBatch(int task);

    /** A task's place in its order's route. */
    int step(int task);

    /** The processing time of a task in a free batch, at a place in its options, had the batch {@code size} pieces. */
    int duration(int task, int option, int size);

    /**
     * The same shop with other free batches: the same ticks, orders, machines and cost, but other tasks.
     *
     * @param sizes by order; null keeps that order's batches
     */
    Problem resplit(int[] @Nullable [] sizes);

    /** So many sizes that add up to the pieces and differ by at most one, the larger first. */
    static int[] even(int pieces, int count) {
        return IntStream.range(0, count)
                .map(b -> pieces / count + (b < pieces % count ? 1 : 0))
                .toArray();
    }
}

package io.replan.solver.reduce;

import io.replan.shop.Limits;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The sizes that an order's free batches may have, in grains: pieces, or thousandths where the order has decimals.
 *
 * @param free its pieces in no fixed batch
 * @param least as {@code free} where the planner may not choose
 */
record Sizing(Quantity grain, int free, int least, int most) {
    /** For an order whose batches are all as {@link #fixed} gives them. */
    static final Sizing FIXED = new Sizing(Quantity.ONE, 0, 1, Integer.MAX_VALUE);

    /** One batch of whole pieces. */
    static Sizing whole(int pieces) {
        return new Sizing(Quantity.ONE, pieces, pieces, Integer.MAX_VALUE);
    }

    /** {@code load} is the most that its ovens hold, or null. An order with a {@code smallestBatch} is split to fit them. */
    static Sizing of(Order order, Quantity free, @Nullable Quantity load) {
        Quantity least = order.smallestBatch();
        Quantity most = Objects.requireNonNullElse(order.largestBatch(), free).min(free);
        if (least == null || free.isZero()) {
            return free.isWhole() && !free.isZero() && most.equals(free) ? whole(free.roundedUp()) : FIXED;
        }
        Quantity grain = free.isWhole() && least.min(free).isWhole() && most.isWhole() ? Quantity.ONE : new Quantity(1);
        long count = free.lotsOf(grain);
        if (count > Integer.MAX_VALUE) {
            return FIXED;
        }
        Sizing asked = new Sizing(grain, (int) count, (int) least.min(free).lotsOf(grain), (int) most.lotsOf(grain));
        int fitting = load == null ? 0 : (int) (load.min(most).thousandths() / grain.thousandths());
        Sizing loadable = new Sizing(grain, asked.free, asked.least, fitting);
        if (fitting > 0
                && loadable.canHold()
                && (long) loadable.fewest() * order.operations().size() <= Limits.CURRENT.openTasks()) {
            return loadable;
        }
        return asked.canHold() ? asked : FIXED;
    }

    /** The batches of an order whose sizes the planner does not choose: full ones and the rest, or else even ones. */
    static List<Quantity> fixed(Order order, Quantity free) {
        List<Quantity> sizes = new ArrayList<>();
        Quantity left = free;
        for (long count = order.fewestBatches(free); count > 0; count--) {
            Quantity size =
                    Objects.requireNonNullElse(order.largestBatch(), left).min(left);
            if (order.smallestBatch() != null) {
                Quantity grain = free.isWhole() && size.isWhole() ? Quantity.ONE : new Quantity(1);
                size = grain.times(left.lotsOf(grain.times(count)));
            }
            sizes.add(size);
            left = left.less(size);
        }
        return sizes;
    }

    boolean hasChoice() {
        return free / 2 >= least;
    }

    int fewest() {
        return (free - 1) / most + 1;
    }

    boolean allows(int[] split) {
        return Arrays.stream(split).asLongStream().sum() == free
                && Arrays.stream(split).allMatch(size -> least <= size && size <= most);
    }

    private boolean canHold() {
        return (long) fewest() * least <= free;
    }
}

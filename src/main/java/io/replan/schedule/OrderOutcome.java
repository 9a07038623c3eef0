package io.replan.schedule;

import io.replan.shop.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * How an open order that is not blocked comes out.
 *
 * @param tardiness seconds past its due date
 * @param missing pieces that scrap leaves it short of its quantity
 * @param why what holds it back, where it is late
 */
public record OrderOutcome(
        String id,
        long end,
        long tardiness,
        Quantity missing,
        @Nullable Delay why) {

    /** With a shortfall of whole pieces. */
    public OrderOutcome(String id, long end, long tardiness, int shortfall, @Nullable Delay why) {
        this(id, end, tardiness, Quantity.of(shortfall), why);
    }

    /** @deprecated rounds up; use {@link #missing} */
    @Deprecated
    public int shortfall() {
        return missing.roundedUp();
    }
}

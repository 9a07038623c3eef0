package io.replan.event;

import org.jspecify.annotations.Nullable;

/** The orders that have left one shop. They are kept outside its live state, so that the state does not grow. */
public interface ClosedOrders {
    ClosedOrders NONE = order -> null;

    /** Null where no such order has left. */
    @Nullable
    Closure find(String order);
}

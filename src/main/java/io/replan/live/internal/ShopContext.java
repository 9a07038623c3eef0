package io.replan.live.internal;

import io.replan.event.ClosedOrders;
import io.replan.format.CloudEvent;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a shop outside its state.
 *
 * @param past null where no history is kept, so that nothing can be retracted
 * @param deferred oldest first; null where the caller cannot keep any, so that no event waits
 * @param arrival when an event reached the service, in epoch seconds; null where no clock is read
 * @param hurried other shops are waiting, so fewer events count as a backlog
 */
public record ShopContext(
        ClosedOrders closed,
        @Nullable Past past,
        @Nullable List<Deferred> deferred,
        @Nullable ToLongFunction<CloudEvent> arrival,
        boolean hurried) {
    public ShopContext(
            ClosedOrders closed,
            @Nullable Past past,
            @Nullable List<Deferred> deferred,
            @Nullable ToLongFunction<CloudEvent> arrival) {
        this(closed, past, deferred, arrival, false);
    }

    public static ShopContext of(ClosedOrders closed) {
        return new ShopContext(closed, null, null, null);
    }
}

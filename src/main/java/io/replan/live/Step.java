package io.replan.live;

import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one run of events did to a shop. It is stored whole or not at all.
 *
 * @param outcomes one for each event taken, in order
 * @param revised the new state and revision; null where every event was refused
 * @param closed the orders that left the shop
 */
public record Step(List<Outcome> outcomes, @Nullable ShopState revised, Map<String, Closure> closed) {

    /**
     * What became of one event.
     *
     * @param rejection why it changed nothing; null where it was applied
     */
    public record Outcome(CloudEvent event, @Nullable String rejection) {}
}

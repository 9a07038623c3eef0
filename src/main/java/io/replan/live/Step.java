package io.replan.live;

import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one run of events did to a shop. It is stored whole or not at all.
 *
 * @param outcomes one for each event taken, in order
 * @param revised the new state and revision; null where no event was applied
 * @param closed the orders that left the shop
 * @param reopened the orders that a retraction has taken off the closed ones
 * @param log the outcomes, and among them those of events that had waited for an order, as they took effect
 */
public record Step(
        List<Outcome> outcomes,
        @Nullable ShopState revised,
        Map<String, Closure> closed,
        Set<String> reopened,
        List<Outcome> log) {

    public Step(List<Outcome> outcomes, @Nullable ShopState revised, Map<String, Closure> closed) {
        this(outcomes, revised, closed, Set.of(), outcomes);
    }

    /** The causes of the revision. */
    public List<CloudEvent> applied() {
        return log.stream().filter(Outcome::isApplied).map(Outcome::event).toList();
    }

    /**
     * What became of one event.
     *
     * @param rejection why it changed nothing; null where it was applied, or waits
     * @param waitsUntil how long it waits for an order, on the shop's clock; null where it does not
     */
    public record Outcome(
            CloudEvent event,
            @Nullable String rejection,
            @Nullable Long waitsUntil) {
        public Outcome(CloudEvent event, @Nullable String rejection) {
            this(event, rejection, null);
        }

        public boolean isApplied() {
            return rejection == null && waitsUntil == null;
        }
    }
}

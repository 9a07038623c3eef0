package io.replan.audit;

import io.replan.format.CloudEvent;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record from the topic, and what became of it.
 *
 * @param postedBy who sent it by HTTP; null where it came straight to Kafka
 * @param event null where the record was no event
 * @param original the record's value
 * @param rejection why it changed nothing; null where it was applied, or waits
 * @param waitsUntil how long it waits for an order; null where it does not. It then gets a second record
 */
public record SettledEvent(
        Instant receivedAt,
        @Nullable String postedBy,
        @Nullable CloudEvent event,
        byte[] original,
        @Nullable String rejection,
        @Nullable Long waitsUntil) {

    public SettledEvent(
            Instant receivedAt,
            @Nullable String postedBy,
            @Nullable CloudEvent event,
            byte[] original,
            @Nullable String rejection) {
        this(receivedAt, postedBy, event, original, rejection, null);
    }

    public boolean isApplied() {
        return rejection == null && waitsUntil == null;
    }
}

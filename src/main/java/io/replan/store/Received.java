package io.replan.store;

import io.replan.format.CloudEvent;
import org.jspecify.annotations.Nullable;

/**
 * One record of the events topic, as it is kept until its shop's worker settles it.
 *
 * @param shop empty where the record names none
 * @param original the record's value
 * @param event null where the record is no event
 * @param rejection why it cannot apply, where that is known without its shop
 */
public record Received(
        String shop,
        Origin origin,
        @Nullable String postedBy,
        byte[] original,
        @Nullable CloudEvent event,
        @Nullable String rejection) {

    /** Where on Kafka the record was. */
    public record Origin(String topic, int partition, long offset) {}

    Received rejected(String reason) {
        return new Received(shop, origin, postedBy, original, event, reason);
    }
}

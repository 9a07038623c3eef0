package io.replan.store;

import io.replan.format.Words;
import org.jspecify.annotations.Nullable;

/**
 * A record, with what tells it from a repeat.
 *
 * @param identity a digest in hexadecimal, equal for records that claim to be the same event
 * @param content a digest in hexadecimal, equal for records that say the same
 * @param recordTime epoch milliseconds
 */
public record Arrival(Received received, String identity, String content, long recordTime) {
    /** For a record that the database refuses as it is: only its beginning, and the reason. */
    public Arrival abridged(String reason) {
        return new Arrival(received.abridged(reason), content, content, recordTime);
    }

    /** Another event has this one's identity. It gets one of its own, so that it too is reported only once. */
    Arrival asClash(@Nullable String earlierShop) {
        String reason = earlierShop == null || earlierShop.equals(received.shop())
                ? "An earlier event has the same source and id, and other content. Give each event its own id."
                : "An event of the shop %s has the same source and id. They name an event across all shops, so give each shop its own source."
                        .formatted(Words.quote(earlierShop));
        return new Arrival(received.rejected(reason), identity + content, content, recordTime);
    }
}

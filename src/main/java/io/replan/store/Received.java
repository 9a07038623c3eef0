package io.replan.store;

import io.replan.format.CloudEvent;
import io.replan.format.Words;
import java.nio.ByteBuffer;
import java.util.Arrays;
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

    /** How much is kept of a record that cannot be kept whole. */
    public static final int PREFIX_BYTES = 4096;

    /** The end of the reason for rejecting a record of which only the beginning is kept. */
    public static String whatIsKept(long size, String sha256) {
        return size <= PREFIX_BYTES
                ? ""
                : " Of its %s bytes, the first %s are kept. The SHA-256 of the whole is %s."
                        .formatted(Words.count(size), Words.count(PREFIX_BYTES), sha256);
    }

    Received abridged(String reason) {
        return new Received(
                shop,
                origin,
                postedBy,
                Arrays.copyOf(original, Math.min(original.length, PREFIX_BYTES)),
                null,
                reason + whatIsKept(original.length, Digests.of(ByteBuffer.wrap(original))));
    }
}

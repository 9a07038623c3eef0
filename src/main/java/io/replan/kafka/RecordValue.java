package io.replan.kafka;

import io.replan.shop.Limits;
import io.replan.store.Digests;
import io.replan.store.Received;
import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * A record's value; of one that is too large to be an event, only the beginning.
 *
 * @param sha256 of the whole, where {@code bytes} is not the whole
 */
public record RecordValue(byte[] bytes, int size, @Nullable String sha256) {
    static final RecordValue NONE = new RecordValue(new byte[0], 0, null);

    /** Reads from the client's own buffer, so that an oversized value is never copied. */
    public static final class Reader implements Deserializer<RecordValue> {
        @Override
        public RecordValue deserialize(String topic, byte @Nullable [] data) {
            return data == null ? NONE : of(ByteBuffer.wrap(data));
        }

        @Override
        public RecordValue deserialize(String topic, Headers headers, @Nullable ByteBuffer data) {
            return data == null ? NONE : of(data);
        }
    }

    static RecordValue of(ByteBuffer value) {
        int size = value.remaining();
        boolean whole = size <= Limits.CURRENT.eventBytes();
        byte[] bytes = new byte[whole ? size : Math.min(size, Received.PREFIX_BYTES)];
        value.duplicate().get(bytes);
        return new RecordValue(bytes, size, whole ? null : Digests.of(value.duplicate()));
    }
}

package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and writes the envelope of events. Every reader throws {@link BadInputException} and nothing else. */
public final class CloudEvents {
    private CloudEvents() {}

    /**
     * Reads a Kafka record in structured or binary mode.
     *
     * @param headers by name, as on the record
     * @param recordTime epoch seconds: the event's time where it has none
     */
    public static CloudEvent fromRecord(byte @Nullable [] value, Map<String, byte[]> headers, long recordTime) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** Reads an event in structured mode; {@code defaultTime} stands in for a missing time. */
    public static CloudEvent fromJson(JsonNode event, long defaultTime) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** The event in structured mode. */
    public static ObjectNode toJson(CloudEvent event) {
        throw new UnsupportedOperationException("SKELETON");
    }
}

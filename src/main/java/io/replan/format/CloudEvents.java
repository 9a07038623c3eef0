package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and writes the envelope of events. Every reader throws {@link BadInputException} and nothing else. */
public final class CloudEvents {
    private static final String VERSION = "1.0";
    private static final String HEADER_PREFIX = "ce_";
    private static final String CONTENT_TYPE = "content-type";
    private static final List<String> ATTRIBUTES = List.of("specversion", "source", "id", "type", "subject", "time");

    private CloudEvents() {}

    /**
     * Reads a Kafka record in structured or binary mode.
     *
     * @param headers by name, as on the record
     * @param recordTime epoch seconds: the event's time where it has none
     */
    public static CloudEvent fromRecord(byte @Nullable [] value, Map<String, byte[]> headers, long recordTime) {
        byte[] body = value == null ? new byte[0] : value;
        checkSize(body.length);
        ObjectNode envelope = envelope(headers);
        String contentType = envelope.path("datacontenttype").asText().toLowerCase(Locale.ROOT);
        if (!contentType.startsWith("application/cloudevents")
                && ATTRIBUTES.stream().anyMatch(envelope::has)) {
            return read(envelope, "header " + HEADER_PREFIX, body, recordTime);
        }
        if (body.length == 0) {
            throw new BadInputException(
                    "", "The record is empty. Send a CloudEvent as JSON, or its attributes as ce_ headers.");
        }
        return fromJson(Json.parse(body), recordTime);
    }

    /** Refuses an event of so many bytes if it is above the limit. */
    public static void checkSize(long bytes) {
        if (bytes > Limits.CURRENT.eventBytes()) {
            throw new BadInputException(
                    "",
                    "The event has %s bytes, and the limit is %s. Send its orders one by one, or raise REPLAN_LIMITS_EVENT_BYTES."
                            .formatted(Words.count(bytes), Words.count(Limits.CURRENT.eventBytes())));
        }
    }

    /** Reads an event in structured mode; {@code defaultTime} stands in for a missing time. */
    public static CloudEvent fromJson(JsonNode event, long defaultTime) {
        if (!event.isObject()) {
            throw new BadInputException(
                    "",
                    "This is " + Words.show(event)
                            + ". Give a CloudEvent: an object with specversion, source, id, type and subject.");
        }
        return read(event, "", new byte[0], defaultTime);
    }

    /** The event in structured mode. */
    public static ObjectNode toJson(CloudEvent event) {
        ObjectNode json = Json.object()
                .put("specversion", VERSION)
                .put("source", event.source())
                .put("id", event.id())
                .put("type", event.type())
                .put("subject", event.subject())
                .put("time", Iso.instant(event.time()));
        return json.set("data", event.data());
    }

    private static ObjectNode envelope(Map<String, byte[]> headers) {
        ObjectNode envelope = Json.object();
        headers.forEach((header, value) -> {
            String name = header.toLowerCase(Locale.ROOT);
            String attribute = name.startsWith(HEADER_PREFIX) ? name.substring(HEADER_PREFIX.length()) : "";
            if (value != null && name.equals(CONTENT_TYPE)) {
                envelope.put("datacontenttype", new String(value, StandardCharsets.ISO_8859_1));
            } else if (value != null && ATTRIBUTES.contains(attribute)) {
                envelope.put(attribute, headerText(name, value));
            }
        });
        return envelope;
    }

    private static String headerText(String name, byte[] value) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(value))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new BadInputException("header " + name, "It is not UTF-8. Encode it as UTF-8.");
        }
    }

    private static CloudEvent read(JsonNode envelope, String prefix, byte[] body, long defaultTime) {
        Field event = Field.root("", envelope, (owner, field) -> place(prefix, field));
        Field version = attribute(event, "specversion", "\"1.0\"");
        if (!VERSION.equals(version.value().textValue())) {
            version.expected("\"1.0\"");
        }
        String source = attribute(event, "source", "the name of the system that sends the event")
                .id();
        String id = attribute(event, "id", "an id that no other event of this source has")
                .id();
        String type = attribute(event, "type", "the kind of event, such as \"order.arrived\"")
                .id();
        String subject = attribute(event, "subject", "the shop's id").id();
        Field time = event.get("time");
        if (!time.given() && !Times.isClock(defaultTime)) {
            time.fault("It is missing, and the record's timestamp is out of range. Give the event its time.");
        }
        long when = time.or(defaultTime, field -> Times.clock(field, null));
        Field contentType = event.get("datacontenttype");
        if (contentType.given() && !isJson(contentType.text())) {
            contentType.expected("\"application/json\", with JSON data");
        }
        Field encoded = event.get("data_base64");
        byte[] data = event.finish(encoded.or(body, field -> decode(field, event.get("data"))));
        return new CloudEvent(
                source, id, type, subject, when, data(data.length > 0 ? Json.parse(data) : envelope.path("data")));
    }

    private static @Nullable String place(String prefix, @Nullable String field) {
        if (field == null || prefix.isEmpty()) {
            return null;
        }
        return ATTRIBUTES.contains(field) ? prefix + field : "header " + CONTENT_TYPE;
    }

    /** Any other attribute may be an extension, so a misspelt one shows only by the absence of the right one. */
    private static Field attribute(Field event, String name, String wanted) {
        Field attribute = event.get(name);
        if (!attribute.given()) {
            List<String> others = event.value().properties().stream()
                    .map(Map.Entry::getKey)
                    .filter(other -> !ATTRIBUTES.contains(other))
                    .toList();
            String slip = Words.nearest(name, others);
            attribute.expected(
                    wanted + (slip == null ? "" : "; " + Words.quote(slip) + " looks like a misspelling of it"));
        }
        return attribute;
    }

    private static boolean isJson(String contentType) {
        String type = contentType.replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
        return type.isEmpty() || type.endsWith("/json") || type.endsWith("+json");
    }

    private static byte[] decode(Field encoded, Field plain) {
        if (plain.given()) {
            encoded.fault("It cannot stand beside \"data\". Give one of them.");
        }
        try {
            return Base64.getDecoder().decode(encoded.value().asText());
        } catch (IllegalArgumentException e) {
            encoded.expected("JSON in Base64, or use \"data\"");
            return new byte[0];
        }
    }

    private static JsonNode data(JsonNode given) {
        return given.isMissingNode() || given.isNull() ? Json.object() : given;
    }
}

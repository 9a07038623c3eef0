package io.replan.kafka;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.store.Arrival;
import io.replan.store.Digests;
import io.replan.store.Received;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Reads a record of the events topic as far as can be done without its shop. No record makes it throw. */
final class Arrivals {
    /** Stands in for a missing time, to show that it was missing. */
    private static final long NO_TIME = 1;

    /** A header is cut to this length, which is more than any attribute may have. */
    private static final int LONGEST_HEADER = 16 << 10;

    /** Another thread may have taken the memory for a moment. */
    private static final int TRIES_WITHOUT_MEMORY = 3;

    private final ConsumerRecord<byte[], RecordValue> record;
    private final RecordValue value;
    private final Map<String, byte[]> headers = new HashMap<>();
    private final Received.Origin origin;
    private final @Nullable String postedBy;

    private Arrivals(ConsumerRecord<byte[], RecordValue> record, Seal seal) {
        this.record = record;
        value = Objects.requireNonNullElse(record.value(), RecordValue.NONE);
        for (Header header : record.headers()) {
            byte[] text = header.value();
            headers.put(
                    header.key().toLowerCase(Locale.ROOT),
                    text == null || text.length <= LONGEST_HEADER ? text : Arrays.copyOf(text, LONGEST_HEADER));
        }
        origin = new Received.Origin(record.topic(), record.partition(), record.offset());
        postedBy = seal.poster(headers, value.bytes());
    }

    static Arrival of(ConsumerRecord<byte[], RecordValue> record, Seal seal) {
        Arrivals reader = new Arrivals(record, seal);
        for (int tries = 0; tries < TRIES_WITHOUT_MEMORY; tries++) {
            try {
                return reader.event();
            } catch (BadInputException e) {
                return reader.noEvent(reader.framing().orElse(String.valueOf(e.getMessage())));
            } catch (RuntimeException | StackOverflowError e) {
                return reader.noEvent("The record could not be read: " + e);
            } catch (OutOfMemoryError e) {
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
        return reader.noEvent("")
                .abridged("Reading it needs more memory than Replan has. Send it in parts, or raise -Xmx.");
    }

    private Arrival event() {
        CloudEvents.checkSize(value.size());
        CloudEvent said = CloudEvents.fromRecord(value.bytes(), headers, NO_TIME);
        String content = Digests.ofParts(Json.write(out -> writeCanonical(CloudEvents.toJson(said), out)));
        CloudEvent event = said.time() == NO_TIME
                ? CloudEvents.fromRecord(value.bytes(), headers, Math.floorDiv(record.timestamp(), 1000))
                : said;
        return new Arrival(
                new Received(event.subject(), origin, postedBy, value.bytes(), event, null),
                Digests.ofParts(EventSender.utf8(event.source()), EventSender.utf8(event.id())),
                content,
                recordTime());
    }

    private Arrival noEvent(String reason) {
        String shop =
                name(record.key()).or(() -> name(headers.get("ce_subject"))).orElse("");
        String kept = value.sha256() == null ? "" : Received.whatIsKept(value.size(), value.sha256());
        // It has no id, so it is known by its place. The time tells it from one in a topic that was made anew.
        String identity = Digests.ofParts(EventSender.utf8(
                record.topic() + " " + record.partition() + " " + record.offset() + " " + record.timestamp()));
        return new Arrival(
                new Received(shop, origin, postedBy, value.bytes(), null, reason + kept),
                identity,
                identity,
                recordTime());
    }

    /** A sender's clock that is ahead must not put its events behind all that come later. */
    private long recordTime() {
        long now = System.currentTimeMillis();
        return record.timestamp() < 0 ? now : Math.min(now, record.timestamp());
    }

    /** Text in UTF-16 or UTF-32 may begin with a zero too, but goes on with more of them. */
    private Optional<String> framing() {
        byte[] bytes = value.bytes();
        boolean wideText = bytes.length > 7 && (bytes[1] == '{' || bytes[3] == '{') && bytes[4] == 0 && bytes[6] == 0;
        String registry = null;
        if (bytes.length > 5 && bytes[0] == 0 && !wideText) {
            registry =
                    "a schema registry's framing (a zero byte and the schema id %s), as Confluent's and Apicurio's serializers write"
                            .formatted(Integer.toUnsignedString(
                                    ByteBuffer.wrap(bytes).getInt(1)));
        } else if (bytes.length > 18 && bytes[0] == 3 && (bytes[1] == 0 || bytes[1] == 5)) {
            registry = "the framing of AWS Glue's schema registry";
        }
        return Optional.ofNullable(registry)
                .map(name -> "The record begins with " + name
                        + ". Send plain JSON, with a string or byte-array serializer.");
    }

    /** Empty unless the bytes could be an id. */
    private static Optional<String> name(byte @Nullable [] bytes) {
        if (bytes == null || bytes.length > LONGEST_HEADER) {
            return Optional.empty();
        }
        return Optional.of(new String(bytes, StandardCharsets.UTF_8))
                .filter(text -> text.length() <= Limits.CURRENT.idLength()
                        && Arrays.equals(EventSender.utf8(text), bytes)
                        && Words.printable(text).equals(text));
    }

    /** A sender that tries again may write the same fields in another order, or 2.0 for 2. */
    private static void writeCanonical(JsonNode json, JsonGenerator out) throws IOException {
        if (json.isObject()) {
            out.writeStartObject();
            for (Map.Entry<String, JsonNode> field : json.properties().stream()
                    .sorted(Map.Entry.comparingByKey())
                    .toList()) {
                out.writeFieldName(field.getKey());
                writeCanonical(field.getValue(), out);
            }
            out.writeEndObject();
        } else if (json.isArray()) {
            out.writeStartArray();
            for (JsonNode element : json) {
                writeCanonical(element, out);
            }
            out.writeEndArray();
        } else if (json.isNumber()) {
            out.writeString("\0" + json.decimalValue().stripTrailingZeros());
        } else if (json.isTextual()) {
            out.writeString(json.textValue());
        } else {
            out.writeRawValue(json.asText());
        }
    }
}

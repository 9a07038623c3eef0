package io.replan.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.store.Arrival;
import io.replan.store.Received;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Reads a record of the events topic as far as can be done without its shop. No record makes it throw. */
final class Arrivals {
    /** Stands in for a missing time, to show that it was missing. */
    private static final long NO_TIME = 1;

    private Arrivals() {}

    static Arrival of(ConsumerRecord<byte[], byte[]> record) {
        Map<String, byte[]> headers = new HashMap<>();
        for (Header header : record.headers()) {
            headers.put(header.key(), header.value());
        }
        byte[] original = Objects.requireNonNullElse(record.value(), new byte[0]);
        Received.Origin origin = new Received.Origin(record.topic(), record.partition(), record.offset());
        String postedBy = name(headers.get(EventSender.POSTED_BY));
        try {
            CloudEvent said = CloudEvents.fromRecord(original, headers, NO_TIME);
            CloudEvent event = said.time() == NO_TIME
                    ? CloudEvents.fromRecord(original, headers, Math.floorDiv(record.timestamp(), 1000))
                    : said;
            return new Arrival(
                    new Received(event.subject(), origin, postedBy, original, event, null),
                    digest(EventSender.utf8(event.source()), EventSender.utf8(event.id())),
                    digest(Json.bytes(canonical(CloudEvents.toJson(said)))));
        } catch (RuntimeException e) {
            String reason = e instanceof BadInputException ? e.getMessage() : "The record could not be read: " + e;
            String shop = Objects.requireNonNullElse(name(record.key()), "");
            // It has no id, so it is known by its place. The time tells it from one in a topic that was made anew.
            String identity = digest(EventSender.utf8(
                    record.topic() + " " + record.partition() + " " + record.offset() + " " + record.timestamp()));
            return new Arrival(new Received(shop, origin, postedBy, original, null, reason), identity, identity);
        }
    }

    /** Null unless the bytes could be an id. */
    private static @Nullable String name(byte @Nullable [] bytes) {
        if (bytes == null) {
            return null;
        }
        String text = new String(bytes, StandardCharsets.UTF_8);
        boolean fits = text.length() <= Limits.CURRENT.idLength()
                && Arrays.equals(EventSender.utf8(text), bytes)
                && Words.printable(text).equals(text);
        return fits ? text : null;
    }

    /** A sender that tries again may write the same fields in another order, or 2.0 for 2. */
    private static JsonNode canonical(JsonNode json) {
        ObjectNode object = Json.object();
        if (json.isObject()) {
            json.properties().stream()
                    .sorted(Map.Entry.comparingByKey())
                    .forEach(field -> object.set(field.getKey(), canonical(field.getValue())));
            return object;
        }
        if (json.isArray()) {
            ArrayNode array = object.arrayNode();
            json.forEach(element -> array.add(canonical(element)));
            return array;
        }
        return json.isNumber() ? object.textNode("\0" + json.decimalValue().stripTrailingZeros()) : json;
    }

    private static String digest(byte[]... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (byte[] part : parts) {
                digest.update(
                        ByteBuffer.allocate(Integer.BYTES).putInt(part.length).array());
                digest.update(part);
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256.", e);
        }
    }
}

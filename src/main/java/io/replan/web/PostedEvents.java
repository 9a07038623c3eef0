package io.replan.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.web.access.Refusal;
import io.vertx.core.MultiMap;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** Reads the events in a request's body, and checks their envelopes. */
final class PostedEvents {
    static final int MOST_EVENTS = 10_000;
    static final int LARGEST_BODY = 2 * Limits.CURRENT.eventBytes();

    private static final int MOST_FAULTS = 50;

    /**
     * One event.
     *
     * @param bytes in structured mode. No time is added, so that the same request gives the same bytes again.
     */
    record Posted(CloudEvent event, byte[] bytes) {}

    private PostedEvents() {}

    /** Events that are to be sent: each needs its own source and id. */
    static List<Posted> toSend(MultiMap headers, InputStream body, String shop) throws IOException {
        JsonNode document = BinaryMode.isUsed(headers) ? BinaryMode.envelope(headers, bytes(body)) : document(body);
        return read(document, shop, Instant.now().getEpochSecond(), (envelope, index) -> {});
    }

    /** Events that are only supposed, at the shop's clock unless they say otherwise. */
    static List<CloudEvent> supposed(InputStream body, String shop, long asOf) throws IOException {
        return read(document(body), shop, asOf, (envelope, index) -> {
                    envelope.putIfAbsent("source", envelope.textNode("what-if"));
                    envelope.putIfAbsent("id", envelope.textNode(String.valueOf(index)));
                })
                .stream()
                .map(Posted::event)
                .toList();
    }

    static Refusal tooLarge() {
        return new Refusal(
                413,
                "The body is above the limit of %s bytes. Send less at a time, or raise REPLAN_LIMITS_EVENT_BYTES."
                        .formatted(Words.count(LARGEST_BODY)));
    }

    private static List<Posted> read(
            JsonNode document, String shop, long time, BiConsumer<ObjectNode, Integer> complete) {
        List<JsonNode> envelopes = document.isArray() ? document.valueStream().toList() : List.of(document);
        List<Posted> events = new ArrayList<>();
        List<BadInputException.Fault> faults = new ArrayList<>();
        for (int index = 0; index < envelopes.size() && faults.size() < MOST_FAULTS; index++) {
            try {
                if (envelopes.get(index) instanceof ObjectNode envelope) {
                    envelope.putIfAbsent("specversion", envelope.textNode("1.0"));
                    envelope.putIfAbsent("subject", envelope.textNode(shop));
                    complete.accept(envelope, index);
                }
                events.add(check(envelopes.get(index), shop, time));
            } catch (BadInputException bad) {
                String item = document.isArray() ? "[" + index + "]" : "";
                bad.faults()
                        .forEach(fault -> faults.add(new BadInputException.Fault(
                                item + (item.isEmpty() || fault.place().isEmpty() ? "" : ".") + fault.place(),
                                fault.message())));
            }
        }
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
        return events;
    }

    private static byte[] bytes(InputStream body) throws IOException {
        byte[] bytes = body.readNBytes(LARGEST_BODY + 1);
        if (bytes.length > LARGEST_BODY) {
            throw tooLarge();
        }
        return bytes;
    }

    private static JsonNode document(InputStream body) throws IOException {
        JsonNode document = Json.parse(bytes(body));
        if (document.isArray() && (document.isEmpty() || document.size() > MOST_EVENTS)) {
            throw new BadInputException(
                    "",
                    "The list has %s events. Give from 1 to %s."
                            .formatted(Words.count(document.size()), Words.count(MOST_EVENTS)));
        }
        return document;
    }

    private static Posted check(JsonNode envelope, String shop, long time) {
        CloudEvent event = CloudEvents.fromJson(envelope, time);
        // Roles are judged by the path, so the subject must not name another shop.
        if (!event.subject().equals(shop)) {
            throw new BadInputException(
                    "subject",
                    "It is %s, and the path names %s. Post it to its own shop, or leave it out."
                            .formatted(Words.quote(event.subject()), Words.quote(shop)));
        }
        byte[] bytes = Json.bytes(envelope);
        try {
            CloudEvents.checkSize(bytes.length);
        } catch (BadInputException e) {
            throw new Refusal(413, String.valueOf(e.getMessage()));
        }
        return new Posted(event, bytes);
    }
}

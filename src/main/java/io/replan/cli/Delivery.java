package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** Posts events to a service, and finds their outcomes in its log. */
record Delivery(ServiceClient service) {
    private static final int MOST_EVENTS_AT_ONCE = 1000;
    private static final int MOST_BYTES_AT_ONCE = 1 << 20;
    private static final int POLL_MILLIS = 100;
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    /** Each shop's events keep their order. */
    void post(List<ObjectNode> events) {
        events.stream()
                .collect(Collectors.groupingBy(
                        event -> event.path("subject").asText(), LinkedHashMap::new, Collectors.toList()))
                .forEach((shop, own) -> batches(own)
                        .forEach(batch -> service.post(ServiceClient.shopPath(shop, "/events"), Json.bytes(batch))));
    }

    private static List<ArrayNode> batches(List<ObjectNode> events) {
        List<ArrayNode> batches = new ArrayList<>();
        long bytes = 0;
        for (ObjectNode event : events) {
            int size = Json.bytes(event).length;
            if (batches.isEmpty()
                    || bytes + size > MOST_BYTES_AT_ONCE
                    || batches.get(batches.size() - 1).size() == MOST_EVENTS_AT_ONCE) {
                batches.add(event.arrayNode());
                bytes = 0;
            }
            batches.get(batches.size() - 1).add(event);
            bytes += size;
        }
        return batches;
    }

    /** The event's entry in the log, which has its {@code revision} or the {@code reason} for its rejection. */
    JsonNode awaitOutcome(ObjectNode event) throws InterruptedException {
        for (long start = System.nanoTime();
                System.nanoTime() - start < PATIENCE.toNanos();
                Thread.sleep(POLL_MILLIS)) {
            for (JsonNode entry : entriesNamedAs(event)) {
                // An earlier event may have had the same name and other content.
                if (entry.has("event") && isSame(event, CloudEvents.fromJson(entry.get("event"), 0))) {
                    return entry;
                }
            }
        }
        throw new CommandFailure(
                "The service has the event %s and has not come to it yet. Follow the shop with `replan watch`."
                        .formatted(Words.quote(event.path("id").asText())));
    }

    /** The log has times in UTC, and may spell a number otherwise. */
    private static boolean isSame(ObjectNode given, CloudEvent logged) {
        CloudEvent sent = CloudEvents.fromJson(given, logged.time());
        Comparator<JsonNode> byValue = (one, other) -> one.isNumber() && other.isNumber()
                ? one.decimalValue().compareTo(other.decimalValue())
                : one.equals(other) ? 0 : 1;
        return sent.type().equals(logged.type())
                && sent.time() == logged.time()
                && sent.data().equals(byValue, logged.data());
    }

    private JsonNode entriesNamedAs(ObjectNode event) {
        String query = "/events?source=%s&id=%s"
                .formatted(
                        ServiceClient.encode(event.path("source").asText()),
                        ServiceClient.encode(event.path("id").asText()));
        try {
            return Json.parseStored(service.get(
                            ServiceClient.shopPath(event.path("subject").asText(), query)))
                    .path("events");
        } catch (BadInputException e) {
            // A new shop is unknown until its first event is through.
            return event.arrayNode();
        }
    }
}

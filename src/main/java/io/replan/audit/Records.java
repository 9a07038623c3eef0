package io.replan.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.shop.BadInputException;
import io.replan.shop.internal.Rules;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Writes the hashed part of the chain's records: a JSON object that {@link Link#closing} completes. */
public final class Records {
    static final String SCHEDULE_FIELD = ",\"schedule\":";

    private static final String VERSION_FIELD = ",\"version\":\"";

    private Records() {}

    /** An event's record; {@code revision} is the one that it caused, if it was applied. */
    public static byte[] event(Link previous, String shop, SettledEvent settled, long revision) {
        ObjectNode record = begin("event", previous, shop)
                .put(
                        "receivedAt",
                        settled.receivedAt().truncatedTo(ChronoUnit.MILLIS).toString());
        if (settled.postedBy() != null) {
            record.put("postedBy", settled.postedBy());
        }
        if (settled.waitsUntil() != null) {
            record.put("outcome", "waiting").put("until", Iso.instant(settled.waitsUntil()));
        } else if (settled.rejection() == null) {
            record.put("outcome", "applied").put("revision", revision);
        } else {
            record.put("outcome", "rejected").put("reason", settled.rejection());
        }
        if (settled.event() == null) {
            record.put("original", Base64.getEncoder().encodeToString(settled.original()));
        } else {
            record.put("originalHash", Link.sha256(settled.original()));
            record.set("event", CloudEvents.toJson(settled.event()));
        }
        return unclosed(record, "");
    }

    /** A revision's record, up to where its schedule follows. */
    public static byte[] revisionOpening(Link previous, String shop, long revision, Instant publishedAt, byte[] state) {
        return revisionOpening(previous, shop, revision, publishedAt, state, 0);
    }

    /** The same for a shop that has forgotten the orders that closed up to the revision {@code forgotten}. */
    public static byte[] revisionOpening(
            Link previous, String shop, long revision, Instant publishedAt, byte[] state, long forgotten) {
        ObjectNode record = begin("revision", previous, shop)
                .put("revision", revision)
                .put("publishedAt", publishedAt.toString())
                .put("version", ProgramVersion.CURRENT)
                .put("stateHash", Link.sha256(state));
        return unclosed(forgotten > 0 ? record.put("forgotten", forgotten) : record, SCHEDULE_FIELD);
    }

    /** The fields of a {@link #revisionOpening}. */
    public static ObjectNode readOpening(byte[] opening) {
        return read(Arrays.copyOf(opening, opening.length - SCHEDULE_FIELD.length()));
    }

    /**
     * The first line of a history whose beginning is archived. It is no record of the chain.
     *
     * @param previous what the first record follows
     * @param closedOrders by id, each one's {@code closure}, and its {@code revision} if it can be forgotten
     * @param state as at the first record, which is a revision; null for a shop that has none
     */
    public static byte[] checkpoint(Link previous, String shop, ObjectNode closedOrders, byte @Nullable [] state) {
        ObjectNode line = Json.object()
                .put("kind", "checkpoint")
                .put("position", previous.position())
                .put("hash", previous.hash())
                .put("shop", shop);
        if (state != null) {
            line.set("closedOrders", closedOrders);
            line.putRawValue("state", new RawValue(new String(state, StandardCharsets.UTF_8)));
        }
        return Json.bytes(line);
    }

    /** The fields of a record that lacks only its closing brace. */
    public static ObjectNode read(byte[] hashed) {
        byte[] closed = Arrays.copyOf(hashed, hashed.length + 1);
        closed[hashed.length] = '}';
        return (ObjectNode) Json.parseStored(closed);
    }

    /** The event of a record. It is not read as a new one would be: today's limits may be lower than those of its day. */
    public static CloudEvent appliedEvent(JsonNode record) {
        JsonNode event = record.path("event");
        Long time = Iso.parseInstant(event.path("time").asText(), null);
        if (time == null) {
            throw new BadInputException("", "The applied event has no time.");
        }
        return new CloudEvent(
                event.path("source").asText(),
                event.path("id").asText(),
                event.path("type").asText(),
                event.path("subject").asText(),
                time,
                event.path("data"));
    }

    /** Those of the release that wrote a {@link #revisionOpening}. */
    public static Rules rules(byte[] opening) {
        String text = new String(opening, StandardCharsets.ISO_8859_1);
        int from = text.indexOf(VERSION_FIELD) + VERSION_FIELD.length();
        return Rules.of(text.substring(from, text.indexOf('"', from)));
    }

    private static ObjectNode begin(String kind, Link previous, String shop) {
        return Json.object()
                .put("kind", kind)
                .put("position", previous.position() + 1)
                .put("previous", previous.hash())
                .put("shop", shop);
    }

    private static byte[] unclosed(ObjectNode record, String more) {
        byte[] whole = Json.bytes(record);
        byte[] tail = more.getBytes(StandardCharsets.UTF_8);
        byte[] open = Arrays.copyOf(whole, whole.length - 1 + tail.length);
        System.arraycopy(tail, 0, open, whole.length - 1, tail.length);
        return open;
    }
}

package io.replan.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Base64;

/** Writes the hashed part of the chain's records: a JSON object that {@link Link#closing} completes. */
public final class Records {
    static final String SCHEDULE_FIELD = ",\"schedule\":";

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
        if (settled.rejection() == null) {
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
        ObjectNode record = begin("revision", previous, shop)
                .put("revision", revision)
                .put("publishedAt", publishedAt.toString())
                .put("version", ProgramVersion.CURRENT)
                .put("stateHash", Link.sha256(state));
        return unclosed(record, SCHEDULE_FIELD);
    }

    /** The fields of a record that lacks only its closing brace. */
    public static ObjectNode read(byte[] hashed) {
        byte[] closed = Arrays.copyOf(hashed, hashed.length + 1);
        closed[hashed.length] = '}';
        return (ObjectNode) Json.parseStored(closed);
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

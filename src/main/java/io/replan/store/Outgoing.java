package io.replan.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.schedule.Schedule;
import java.util.Base64;

/**
 * A CloudEvent to publish.
 *
 * @param time epoch seconds
 * @param data JSON; empty for a tombstone
 */
public record Outgoing(Kind kind, String shop, String id, long time, byte[] data) {
    /** A rejected event above this size is left out of its message, which must fit any broker. The history has it. */
    private static final int LARGEST_QUOTED_EVENT = 256 << 10;

    private static final int LONGEST_REASON = 20_000;

    /** Which topic it is for. */
    public enum Kind {
        SCHEDULE,
        REJECTION
    }

    static Outgoing schedule(Schedule schedule, byte[] published) {
        return new Outgoing(
                Kind.SCHEDULE,
                schedule.shop(),
                schedule.shop() + "/" + schedule.revision(),
                schedule.asOf(),
                published);
    }

    /** Takes a shop off the compacted topic. */
    static Outgoing tombstone(String shop) {
        return new Outgoing(Kind.SCHEDULE, shop, shop + "/closed", 0, new byte[0]);
    }

    public boolean isTombstone() {
        return data.length == 0;
    }

    static Outgoing rejection(Waiting waiting, String reason) {
        Received received = waiting.received();
        ObjectNode data = Json.object()
                .put("shop", received.shop())
                .put("reason", reason.length() > LONGEST_REASON ? reason.substring(0, LONGEST_REASON) + "…" : reason);
        data.putObject("record")
                .put("topic", received.origin().topic())
                .put("partition", received.origin().partition())
                .put("offset", received.origin().offset());
        CloudEvent event = received.event();
        if (event != null) {
            data.put("source", event.source()).put("id", event.id()).put("type", event.type());
        }
        if (received.original().length <= LARGEST_QUOTED_EVENT) {
            if (event == null) {
                data.put("original", Base64.getEncoder().encodeToString(received.original()));
            } else {
                data.set("event", CloudEvents.toJson(event));
            }
        }
        return new Outgoing(
                Kind.REJECTION,
                received.shop(),
                "rejected-" + waiting.position(),
                waiting.receivedAt().getEpochSecond(),
                Json.bytes(data));
    }
}

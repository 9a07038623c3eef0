package io.replan.store;

/**
 * A record, with what tells it from a repeat.
 *
 * @param identity a digest in hexadecimal, equal for records that claim to be the same event
 * @param content a digest in hexadecimal, equal for records that say the same
 */
public record Arrival(Received received, String identity, String content) {
    /** Another event has this one's identity. It gets one of its own, so that it too is reported only once. */
    Arrival asClash() {
        return new Arrival(
                received.rejected(
                        "An earlier event has the same source and id, and other content. Give each event its own id."),
                identity + content,
                content);
    }
}

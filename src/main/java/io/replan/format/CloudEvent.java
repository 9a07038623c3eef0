package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.schedule.Cause;

/**
 * An event whose envelope is read. Its data is read later, against the shop whose units and ids it uses.
 *
 * @param subject the shop's id
 * @param time epoch seconds
 * @param data an empty object where the event has none
 */
public record CloudEvent(String source, String id, String type, String subject, long time, JsonNode data) {
    public Cause cause() {
        return new Cause(source, id);
    }
}

package io.replan.store.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Records;
import io.replan.format.CloudEvent;
import io.replan.live.internal.Past;
import io.replan.schedule.Cause;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Shows in a shop's event log who took back what. */
record Retractions(Jdbi database, String shop) {
    /** Gives each retraction the event that it {@code retracts}, and that event the one that it is {@code retractedBy}. */
    void mark(List<ObjectNode> entries) {
        List<ObjectNode> applied =
                entries.stream().filter(entry -> entry.has("revision")).toList();
        if (applied.isEmpty()) {
            return;
        }
        long first = applied.stream()
                .mapToLong(entry -> entry.path("revision").asLong())
                .min()
                .orElseThrow();
        database.useHandle(handle -> {
            Map<Cause, ObjectNode> byTarget = new HashMap<>();
            handle.select(
                            "SELECT record, headline FROM history_event WHERE shop = ? AND type = 'event.retracted' AND revision >= ? ORDER BY revision",
                            shop,
                            first)
                    .map((row, unused) -> Records.read(row.getBytes(1)).put("text", row.getString(2)))
                    .forEach(record -> byTarget.putIfAbsent(Past.target(Records.appliedEvent(record)), brief(record)));
            for (ObjectNode entry : byTarget.isEmpty() ? List.<ObjectNode>of() : applied) {
                CloudEvent event = Records.appliedEvent(entry);
                if (event.type().equals(Past.RETRACTION)) {
                    find(handle, Past.target(event)).ifPresent(target -> entry.set("retracts", target));
                } else if (byTarget.containsKey(event.cause())) {
                    entry.set("retractedBy", byTarget.get(event.cause()));
                }
            }
        });
    }

    private Optional<ObjectNode> find(Handle handle, Cause event) {
        return handle.select(
                        "SELECT record, headline FROM history_event WHERE shop = ? AND id = ? AND source = ? AND revision + 0 > 0",
                        shop,
                        event.id(),
                        event.source())
                .map((row, unused) -> brief(Records.read(row.getBytes(1)).put("text", row.getString(2))))
                .findFirst();
    }

    private static ObjectNode brief(ObjectNode record) {
        ObjectNode brief = ((ObjectNode) record.path("event")).retain("source", "id", "type", "time");
        return brief.setAll(record.retain("text", "revision", "postedBy"));
    }
}

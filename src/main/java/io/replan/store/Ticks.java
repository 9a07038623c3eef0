package io.replan.store;

import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.live.internal.WallClock;
import io.replan.store.history.History;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Stores the ticks of the shops that go by the wall clock, as events like any other. */
public final class Ticks {
    private final Database database;

    public Ticks(Database database) {
        this.database = database;
    }

    /** Gives a tick to each shop in which it would change something, and returns those that no instance had stored yet. */
    public List<Received> store(long minute) {
        Set<String> overdue = new Deferrals(database).overdue(minute);
        List<Arrival> ticks = new ArrayList<>();
        new History(database.jdbi()).shops().forEach((shop, summary) -> {
            Long after = summary.has("tickAfter")
                    ? Iso.parseInstant(summary.get("tickAfter").asText(), null)
                    : null;
            if (after != null && (after < minute || overdue.contains(shop))) {
                ticks.add(arrival(WallClock.tick(shop, minute)));
            }
        });
        return ticks.isEmpty() ? List.of() : new Inbox(database).store(ticks);
    }

    private static Arrival arrival(CloudEvent tick) {
        byte[] json = Json.bytes(CloudEvents.toJson(tick));
        return new Arrival(
                new Received(tick.subject(), new Received.Origin(WallClock.SOURCE, -1, -1), null, json, tick, null),
                Digests.ofParts(
                        tick.source().getBytes(StandardCharsets.UTF_8),
                        tick.id().getBytes(StandardCharsets.UTF_8)),
                Digests.ofParts(json),
                System.currentTimeMillis());
    }
}

package io.replan.store;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** The events that are stored and wait for their shop's worker. */
public final class Inbox {
    private static final int MOST_EVENTS_A_TURN = 1000;
    private static final int MOST_BYTES_A_TURN = 16 << 20;

    private final Database database;

    public Inbox(Database database) {
        this.database = database;
    }

    /** Stores, in one transaction and in order, all that are no repeats, and returns those. */
    public List<Received> store(List<Arrival> arrivals) {
        return database.inTransaction(handle -> {
            List<Received> fresh = withoutRepeats(handle, arrivals);
            if (!fresh.isEmpty()) {
                insert(handle, fresh);
            }
            return fresh;
        });
    }

    /** How many events wait, for each shop that has any. */
    public Map<String, Integer> waitingByShop() {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery("select shop, count(*) from waiting_event group by shop")
                        .map((row, unused) -> Map.entry(row.getString(1), row.getInt(2)))
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** The shops with waiting events that this instance is to deal with. */
    public List<String> ownShops() {
        return database.jdbi()
                .withHandle(handle -> handle.select(
                                "select distinct shop from waiting_event where instance = ?", database.instance())
                        .mapTo(String.class)
                        .list());
    }

    /** The first of a shop's waiting events, as many as one turn of its worker should take. */
    static List<Waiting> oldest(Handle handle, String shop) {
        return handle.select("""
                        select * from (
                            select *, sum(length(original)) over (order by position) - length(original) as bytes_before
                            from (select * from waiting_event where shop = ? order by position limit ?) oldest) sized
                        where bytes_before < ? order by position""", shop, MOST_EVENTS_A_TURN, MOST_BYTES_A_TURN)
                .map((row, unused) -> waiting(row))
                .list();
    }

    static boolean leavesRoom(List<Waiting> turn) {
        return turn.size() < MOST_EVENTS_A_TURN
                && turn.stream()
                                .mapToLong(one -> one.received().original().length)
                                .sum()
                        < MOST_BYTES_A_TURN;
    }

    static boolean hasAny(Handle handle, String shop) {
        return handle.select("select exists (select from waiting_event where shop = ?)", shop)
                .mapTo(Boolean.class)
                .one();
    }

    static void remove(Handle handle, String shop, List<Waiting> settled) {
        int removed = handle.createUpdate("delete from waiting_event where shop = :shop and position = any(:positions)")
                .bind("shop", shop)
                .bindArray(
                        "positions",
                        Long.class,
                        settled.stream().map(Waiting::position).toList())
                .execute();
        if (removed != settled.size()) {
            throw new IllegalStateException("events were settled without a change of their shop's version");
        }
    }

    private static List<Received> withoutRepeats(Handle handle, List<Arrival> arrivals) {
        Map<String, String> known = remember(handle, arrivals);
        List<Received> fresh = new ArrayList<>();
        for (Arrival arrival : arrivals) {
            String earlier = known.putIfAbsent(arrival.identity(), arrival.content());
            if (earlier == null) {
                fresh.add(arrival.received());
            } else if (!earlier.equals(arrival.content())) {
                Arrival clash = arrival.asClash();
                if (remember(handle, List.of(clash)).isEmpty()) {
                    fresh.add(clash.received());
                }
            }
        }
        return fresh;
    }

    /** Records each identity with its first content, and returns the content of those that were known before. */
    private static Map<String, String> remember(Handle handle, List<Arrival> arrivals) {
        // Sorted, so that two instances with the same records wait for each other and do not deadlock.
        Map<String, String> first = new TreeMap<>();
        arrivals.forEach(arrival -> first.putIfAbsent(arrival.identity(), arrival.content()));
        handle.createQuery("""
                        insert into seen_event
                        select decode(identity, 'hex'), decode(content, 'hex')
                        from unnest(:identities, :contents) as given (identity, content)
                        on conflict do nothing returning encode(identity, 'hex')""")
                .bindArray("identities", String.class, first.keySet())
                .bindArray("contents", String.class, first.values())
                .mapTo(String.class)
                .list()
                .forEach(first::remove);
        Map<String, String> known = new HashMap<>();
        if (!first.isEmpty()) {
            handle.createQuery("""
                            select given, (select encode(content, 'hex') from seen_event where identity = decode(given, 'hex'))
                            from unnest(:identities) as given""")
                    .bindArray("identities", String.class, first.keySet())
                    .map((row, unused) -> Map.entry(row.getString(1), Objects.requireNonNullElse(row.getString(2), "")))
                    .forEach(entry -> known.put(entry.getKey(), entry.getValue()));
        }
        return known;
    }

    private void insert(Handle handle, List<Received> records) {
        PreparedBatch batch = handle.prepareBatch("""
                insert into waiting_event (shop, instance, posted_by, record_topic, record_partition, record_offset,
                                           original, event, rejection)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?)""");
        for (Received received : records) {
            CloudEvent event = received.event();
            batch.bind(0, received.shop())
                    .bind(1, database.instance())
                    .bind(2, Database.storable(received.postedBy()))
                    .bind(3, received.origin().topic())
                    .bind(4, received.origin().partition())
                    .bind(5, received.origin().offset())
                    .bind(6, received.original())
                    .bind(7, event == null ? null : Json.bytes(CloudEvents.toJson(event)))
                    .bind(8, Database.storable(received.rejection()))
                    .add();
        }
        batch.execute();
    }

    private static Waiting waiting(ResultSet row) throws SQLException {
        byte[] event = row.getBytes("event");
        return new Waiting(
                row.getLong("position"),
                row.getObject("received_at", OffsetDateTime.class).toInstant(),
                new Received(
                        row.getString("shop"),
                        new Received.Origin(
                                row.getString("record_topic"),
                                row.getInt("record_partition"),
                                row.getLong("record_offset")),
                        row.getString("posted_by"),
                        row.getBytes("original"),
                        event == null ? null : event(Json.parseStored(event)),
                        row.getString("rejection")));
    }

    /** Intake has checked it, under the limits of that day. */
    private static CloudEvent event(JsonNode stored) {
        return new CloudEvent(
                stored.path("source").asText(),
                stored.path("id").asText(),
                stored.path("type").asText(),
                stored.path("subject").asText(),
                Instant.parse(stored.path("time").asText()).getEpochSecond(),
                stored.path("data"));
    }
}

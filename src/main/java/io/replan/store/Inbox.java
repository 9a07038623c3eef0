package io.replan.store;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.shop.BadInputException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.argument.Argument;
import org.jspecify.annotations.Nullable;

/** The events that are stored and wait for their shop's worker. */
public final class Inbox {
    public static final int MOST_EVENTS_A_TURN = 1000;
    private static final int MOST_BYTES_A_TURN = 4 << 20;

    /**
     * What waits for one shop.
     *
     * @param own some of it is this instance's to deal with
     * @param orphaned some of it was left by an instance that has gone
     */
    public record Pile(int events, double oldestSeconds, boolean own, boolean orphaned) {}

    private final Database database;

    public Inbox(Database database) {
        this.database = database;
    }

    /** Stores, in one transaction and in order, all that are no repeats, and returns those. */
    public List<Received> store(List<Arrival> arrivals) {
        return database.inTransaction(handle -> store(handle, arrivals));
    }

    /** The same, together with the offsets from which to read on. */
    public List<Received> store(List<Arrival> arrivals, Offsets offsets, Map<Integer, Long> reached) {
        return database.inTransaction(handle -> {
            List<Received> fresh = store(handle, arrivals);
            offsets.advance(handle, reached);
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

    /** For each shop that has waiting events. It reads them all. */
    public Map<String, Pile> piles() {
        return database.jdbi()
                .withHandle(handle -> handle.select("""
                        select shop, sum(events), extract(epoch from now() - min(oldest)), bool_or(instance = ?),
                               bool_or(instance not in (select instance from lease))
                        from (select shop, instance, count(*) as events, min(received_at) as oldest
                              from waiting_event group by shop, instance) parts
                        group by shop""", database.instance())
                        .map((row, unused) -> Map.entry(
                                row.getString(1),
                                new Pile(row.getInt(2), row.getDouble(3), row.getBoolean(4), row.getBoolean(5))))
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** The first of a shop's waiting events, as many as one turn of its worker should take, and at most {@code most}. */
    static List<Waiting> oldest(Handle handle, String shop, int most) {
        return handle.select("""
                        select * from (
                            select *, sum(length(original)) over (order by record_time, position) - length(original) as bytes_before
                            from (select * from waiting_event where shop = ? order by record_time, position limit ?) oldest) sized
                        where bytes_before < ? order by record_time, position""", shop, most, MOST_BYTES_A_TURN)
                .map((row, unused) -> waiting(row))
                .list();
    }

    /** The first of a shop's waiting events, rejected, with only its beginning. It reads no more of it than that. */
    static List<Waiting> firstAbridged(Handle handle, String shop, String reason) {
        return handle.select("""
                        select shop, position, received_at, posted_by, record_topic, record_partition, record_offset,
                               substring(original for ?) as original, length(original) as size,
                               encode(sha256(original), 'hex') as hash
                        from waiting_event where shop = ? order by record_time, position limit 1""", Received.PREFIX_BYTES, shop)
                .map((row, unused) ->
                        waiting(row, null, reason + Received.whatIsKept(row.getLong("size"), row.getString("hash"))))
                .list();
    }

    static boolean leavesRoom(List<Waiting> turn, int most) {
        return turn.size() < most
                && turn.stream()
                                .mapToLong(one -> one.received().original().length)
                                .sum()
                        < MOST_BYTES_A_TURN;
    }

    /** Notes, before they are tried, that one more instance has tried the events that it adopted. */
    static void attempt(Handle handle, String shop, int most) {
        handle.execute("""
                update waiting_event set attempts = attempts + 1, adopted = false where shop = ? and adopted and position in (
                    select position from waiting_event where shop = ? order by record_time, position limit ?)""", shop, shop, most);
    }

    static void forgetAttempts(Handle handle, String shop) {
        handle.execute("""
                update waiting_event set attempts = 0 where shop = ? and attempts > 0 and position in (
                    select position from waiting_event where shop = ? order by record_time, position limit ?)""", shop, shop, MOST_EVENTS_A_TURN);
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

    private List<Received> store(Handle handle, List<Arrival> arrivals) {
        List<Arrival> fresh = SeenEvents.withoutRepeats(handle, arrivals);
        if (!fresh.isEmpty()) {
            insert(handle, fresh);
        }
        return fresh.stream().map(Arrival::received).toList();
    }

    /**
     * A record counts as no older than the one before it of its shop and partition, so that merging partitions by time
     * keeps the order within each.
     */
    private void insert(Handle handle, List<Arrival> arrivals) {
        List<Received> records = arrivals.stream().map(Arrival::received).toList();
        handle.createUpdate("""
                        with given as (
                            select * from unnest(:shops, :posters, :topics, :partitions, :offsets, :originals, :events, :rejections, :times)
                            with ordinality as given (shop, posted_by, topic, partition, record_offset, original, event, rejection, time, place)),
                        before as materialized (
                            select shop, partition, (
                                select record_time from waiting_event where shop = pairs.shop and record_partition = pairs.partition
                                order by record_time desc limit 1) as time
                            from (select distinct shop, partition from given) pairs)
                        insert into waiting_event (shop, instance, posted_by, record_topic, record_partition, record_offset,
                                                   original, event, rejection, record_time)
                        select shop, :instance, posted_by, topic, partition, record_offset, original, event, rejection,
                               greatest(before.time, max(given.time) over (partition by shop, partition order by place))
                        from given join before using (shop, partition) order by place""")
                .bind("instance", database.instance())
                .bindArray("shops", String.class, column(records, Received::shop))
                .bindArray("posters", String.class, column(records, one -> Database.storable(one.postedBy())))
                .bindArray(
                        "topics",
                        String.class,
                        column(records, one -> one.origin().topic()))
                .bindArray(
                        "partitions",
                        Integer.class,
                        column(records, one -> one.origin().partition()))
                .bindArray(
                        "offsets",
                        Long.class,
                        column(records, one -> one.origin().offset()))
                .bind("originals", bytes(column(records, Received::original)))
                .bind("events", bytes(column(records, Inbox::structured)))
                .bindArray("rejections", String.class, column(records, one -> Database.storable(one.rejection())))
                .bindArray(
                        "times",
                        Long.class,
                        arrivals.stream().map(Arrival::recordTime).toList())
                .execute();
    }

    private static <T> List<@Nullable T> column(List<Received> records, Function<Received, @Nullable T> field) {
        return records.stream().<@Nullable T>map(field).toList();
    }

    private static Argument bytes(List<byte @Nullable []> values) {
        return (place, statement, unused) -> statement.setObject(place, values.toArray(byte[][]::new));
    }

    private static byte @Nullable [] structured(Received received) {
        return received.event() == null ? null : Json.bytes(CloudEvents.toJson(received.event()));
    }

    static Waiting waiting(ResultSet row) throws SQLException {
        byte[] event = row.getBytes("event");
        try {
            return waiting(row, event == null ? null : event(Json.parseStored(event)), row.getString("rejection"));
        } catch (BadInputException | DateTimeParseException e) {
            return waiting(row, null, "The stored event cannot be read: " + e.getMessage());
        }
    }

    private static Waiting waiting(ResultSet row, @Nullable CloudEvent event, @Nullable String rejection)
            throws SQLException {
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
                        event,
                        rejection));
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

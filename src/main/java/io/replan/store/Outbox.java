package io.replan.store;

import com.github.luben.zstd.Zstd;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** The messages that are committed and not yet known to be on Kafka. */
public final class Outbox {
    private static final int MOST_MESSAGES_A_ROUND = 200;
    private static final int MOST_PACKED_BYTES_A_ROUND = 2 << 20;

    private static final String DUE_SCHEDULES = """
            select kind, shop, min(position) as position from outbox where kind = 'SCHEDULE' and shop <> all(:except)
            group by kind, shop having bool_or(instance = :instance) order by 3 limit :most""";
    private static final String DUE_REJECTIONS = """
            select kind, shop, position from outbox where kind = 'REJECTION' and shop <> all(:except) and instance = :instance
            order by shop, position limit :most""";

    /**
     * The messages of one kind that wait.
     *
     * @param orphaned some were left by an instance that has gone
     */
    public record Unsent(int messages, double oldestSeconds, boolean orphaned) {
        public static final Unsent NONE = new Unsent(0, 0, false);
    }

    /** A message in its place. */
    public record Entry(long position, Outgoing message) {}

    private final Database database;

    public Outbox(Database database) {
        this.database = database;
    }

    /**
     * What this instance may send side by side: its rejections, or the oldest schedule of each shop for which it has one.
     * That may be another instance's, since no revision may overtake an earlier one.
     */
    public List<Entry> next(Outgoing.Kind kind, Set<String> exceptShops) {
        String due = kind == Outgoing.Kind.SCHEDULE ? DUE_SCHEDULES : DUE_REJECTIONS;
        return database.inTransaction(handle -> handle.createQuery("with oldest as (" + due + ")" + """
                        select * from (
                            select outbox.*, sum(length(data)) over (order by position) - length(data) as bytes_before
                            from oldest join outbox using (kind, shop, position)) sized
                        where bytes_before < :bytes order by position""")
                .bind("instance", database.instance())
                .bindArray("except", String.class, exceptShops)
                .bind("most", MOST_MESSAGES_A_ROUND)
                .bind("bytes", MOST_PACKED_BYTES_A_ROUND)
                .map((row, unused) -> entry(row))
                .list());
    }

    /** Removes what Kafka has acknowledged; returns the positions of those that no other instance had removed. */
    public Set<Long> remove(List<Entry> sent) {
        return database.inTransaction(handle -> {
            // Losing this to a crash only sends the same messages again, so it need not wait for the disk.
            handle.execute("set local synchronous_commit = off");
            return handle.createQuery("""
                            delete from outbox where (kind, shop, position) in (select * from unnest(:kinds, :shops, :positions))
                            returning position""")
                    .bindArray(
                            "kinds",
                            String.class,
                            sent.stream()
                                    .map(entry -> entry.message().kind().name())
                                    .toList())
                    .bindArray(
                            "shops",
                            String.class,
                            sent.stream().map(entry -> entry.message().shop()).toList())
                    .bindArray(
                            "positions",
                            Long.class,
                            sent.stream().map(Entry::position).toList())
                    .mapTo(Long.class)
                    .set();
        });
    }

    /** Which of these schedules, given as their shops by position, are no longer here. */
    public List<Long> missing(Map<Long, String> schedules) {
        return database.inTransaction(handle -> handle.createQuery("""
                        select position from unnest(:shops, :positions) as given (shop, position) where not exists (
                            select from outbox where (kind, shop, position) = ('SCHEDULE', given.shop, given.position))""")
                .bindArray("shops", String.class, schedules.values())
                .bindArray("positions", Long.class, schedules.keySet())
                .mapTo(Long.class)
                .list());
    }

    /** For each kind that has any. */
    public Map<Outgoing.Kind, Unsent> unsent() {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery("""
                        select kind, count(*), extract(epoch from now() - min(created_at)),
                               bool_or(instance not in (select instance from lease))
                        from outbox group by kind""")
                        .map((row, unused) -> Map.entry(
                                Outgoing.Kind.valueOf(row.getString(1)),
                                new Unsent(row.getInt(2), row.getDouble(3), row.getBoolean(4))))
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** The caller holds the lock on the messages' shop, so their positions rise in the order of its commits. */
    static void add(Handle handle, UUID instance, List<Outgoing> messages) {
        PreparedBatch batch = handle.prepareBatch(
                "insert into outbox (kind, shop, instance, message_id, event_time, data) values (?, ?, ?, ?, ?, ?)");
        for (Outgoing message : messages) {
            batch.add(
                    message.kind().name(),
                    message.shop(),
                    instance,
                    message.id(),
                    message.time(),
                    Zstd.compress(message.data(), 1));
        }
        batch.execute();
    }

    private static Entry entry(ResultSet row) throws SQLException {
        byte[] packed = row.getBytes("data");
        return new Entry(
                row.getLong("position"),
                new Outgoing(
                        Outgoing.Kind.valueOf(row.getString("kind")),
                        row.getString("shop"),
                        row.getString("message_id"),
                        row.getLong("event_time"),
                        Zstd.decompress(packed, Math.toIntExact(Zstd.getFrameContentSize(packed)))));
    }
}

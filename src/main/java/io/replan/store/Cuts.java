package io.replan.store;

import io.replan.audit.Link;
import io.replan.audit.Records;
import io.replan.live.internal.Past;
import io.replan.schedule.Cause;
import io.replan.store.history.Checkpoint;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** Cuts the beginning off shops' histories, once it is archived, and with it what the other tables hold of that time. */
public final class Cuts {
    /** Fewer are not worth a file. */
    private static final int FEWEST_RECORDS = 2000;

    /** So that one transaction can remove them. */
    private static final int MOST_RECORDS = 20_000;

    /**
     * What can be archived.
     *
     * @param last the archive's last record. A revision stays in the database too, as the first.
     */
    public record Cut(String shop, Checkpoint from, Checkpoint to, Link last) {}

    private final Database database;

    public Cuts(Database database) {
        this.database = database;
    }

    /** Every id with a history, also those whose every event was rejected. */
    public List<String> shops() {
        return database.jdbi()
                .withHandle(handle -> handle.select("select id from shop order by id")
                        .mapTo(String.class)
                        .list());
    }

    /** The next stretch that is older than {@code before} and that no retraction can need; empty where there is too little. */
    public Optional<Cut> next(String shop, Instant before) {
        return database.inTransaction(handle -> {
            Checkpoint from = Checkpoint.of(handle, shop);
            long limit = from.previous().position() + MOST_RECORDS;
            Optional<Long> firstRevision =
                    number(handle, "select min(position) from history_revision where shop = ?", shop);
            Optional<Cut> cut =
                    firstRevision.filter(position -> position <= limit).isPresent()
                            ? atRevision(handle, shop, from, before, limit)
                            : amongRejections(handle, shop, from, before, limit);
            return cut.filter(found -> found.last().position() - from.previous().position() >= FEWEST_RECORDS);
        });
    }

    /** Removes what the cut covers, unless the history no longer begins where it did. Returns whether it has. */
    public boolean make(Cut cut) {
        return database.inTransaction(handle -> {
            String shop = cut.shop();
            long position = cut.to().previous().position();
            long revision = cut.to().revision();
            // A worker that has read the closed orders must not commit as if they had been forgotten.
            handle.execute("update shop set version = version + 1 where id = ?", shop);
            if (!Checkpoint.of(handle, shop).equals(cut.from())
                    || !isKept(handle, cut)
                    || retractedFrom(handle, shop, revision) <= revision) {
                handle.rollback();
                return false;
            }
            handle.execute("set local replan.cuts_history = on");
            handle.execute("delete from history_event where shop = ? and position <= ?", shop, position);
            handle.execute("delete from history_revision where shop = ? and revision < ?", shop, revision);
            handle.execute("""
                    insert into history_checkpoint values (?, ?, ?, ?) on conflict (shop) do update
                    set position = excluded.position, hash = excluded.hash, revision = excluded.revision""", shop, position, cut.to().previous().hash(), revision);
            forgetOrders(handle, shop, revision);
            forgetIds(handle, shop);
            return true;
        });
    }

    /** Only a key revision can come first, since the others are compressed against it. */
    private static Optional<Cut> atRevision(Handle handle, String shop, Checkpoint from, Instant before, long limit) {
        long retractable = number(
                        handle,
                        "select revision from history_event where shop = ? and revision > 0 order by revision desc offset ? limit 1",
                        shop,
                        Past.RETRACTABLE - 1)
                .orElse(0L);
        long old = number(
                        handle,
                        "select revision from history_revision where shop = ? and published_at < ? order by published_at desc limit 1",
                        shop,
                        before)
                .orElse(0L);
        long latest = Math.min(retractable - 1, old);
        long fitting = number(
                        handle,
                        "select revision from history_revision where shop = ? and position <= ? order by position desc limit 1",
                        shop,
                        limit)
                .orElse(0L);
        // Large revisions and overlapping retractions may leave no place within the limit.
        for (long reach = fitting; ; reach += reach - from.revision() + 1) {
            Optional<Cut> cut = notAfter(handle, shop, from, Math.min(latest, reach));
            if (reach >= latest
                    || cut.filter(found ->
                                    found.last().position() - from.previous().position() >= FEWEST_RECORDS)
                            .isPresent()) {
                return cut;
            }
        }
    }

    private static Optional<Cut> notAfter(Handle handle, String shop, Checkpoint from, long latest) {
        for (long revision = latest; revision > from.revision(); ) {
            long key = number(
                            handle,
                            "select key_revision from history_revision where shop = ? and revision = ?",
                            shop,
                            revision)
                    .orElse(0L);
            revision = retractedFrom(handle, shop, key) - 1;
            if (revision >= key) {
                return handle.select(
                                "select position, hash, opening from history_revision where shop = ? and revision = ?",
                                shop,
                                key)
                        .map((row, unused) -> {
                            Link previous = new Link(
                                    row.getLong(1) - 1,
                                    Records.readOpening(row.getBytes(3))
                                            .path("previous")
                                            .asText());
                            return new Cut(
                                    shop,
                                    from,
                                    new Checkpoint(previous, key),
                                    new Link(row.getLong(1), row.getString(2)));
                        })
                        .findOne();
            }
        }
        return Optional.empty();
    }

    /** For an id that is not defined, and so has only rejections. The last one stays, for the next to follow. */
    private static Optional<Cut> amongRejections(
            Handle handle, String shop, Checkpoint from, Instant before, long limit) {
        long last = number(handle, "select min(position) from history_event where shop = ? and revision = 1", shop)
                .or(() -> number(handle, "select max(position) from history_event where shop = ?", shop))
                .orElse(0L);
        for (long span = Math.min(limit, last - 1) - from.previous().position(); span >= FEWEST_RECORDS; span /= 2) {
            Optional<Link> old = handle.select(
                            "select position, hash, record from history_event where shop = ? and position = ?",
                            shop,
                            from.previous().position() + span)
                    .map((row, unused) ->
                            Map.entry(new Link(row.getLong(1), row.getString(2)), receivedAt(row.getBytes(3))))
                    .findOne()
                    .filter(record -> record.getValue().isBefore(before))
                    .map(Map.Entry::getKey);
            if (old.isPresent()) {
                return old.map(link -> new Cut(shop, from, new Checkpoint(link, 0), link));
            }
        }
        return Optional.empty();
    }

    /** The first revision with an event that a retraction after {@code revision} has taken back. */
    private static long retractedFrom(Handle handle, String shop, long revision) {
        List<Cause> targets = handle.select(
                        "select record from history_event where shop = ? and type = 'event.retracted' and revision > ?",
                        shop,
                        revision)
                .map((row, unused) -> Past.target(Records.appliedEvent(Records.read(row.getBytes(1)))))
                .list();
        return handle.createQuery("""
                        select min(revision) from unnest(:sources, :ids) as target (source, id), lateral (
                            select revision from history_event
                            where shop = :shop and id = target.id and source = target.source and revision + 0 > 0 limit 1) found""")
                .bind("shop", shop)
                .bindArray(
                        "sources",
                        String.class,
                        targets.stream().map(Cause::source).toList())
                .bindArray("ids", String.class, targets.stream().map(Cause::id).toList())
                .mapTo(Long.class)
                .findOne()
                .orElse(Long.MAX_VALUE);
    }

    /** It may have been erased, and its id used again. */
    private static boolean isKept(Handle handle, Cut cut) {
        String table = cut.to().revision() > 0 ? "history_revision" : "history_event";
        return number(
                        handle,
                        "select position from " + table + " where shop = ? and position = ? and hash = ?",
                        cut.shop(),
                        cut.last().position(),
                        cut.last().hash())
                .isPresent();
    }

    /** The revisions that stay were made while some of these orders were still known, so their checkpoint needs those. */
    private static void forgetOrders(Handle handle, String shop, long revision) {
        handle.execute("""
                with gone as (delete from closed_order where shop = ? and revision <= ? returning shop, revision, id, closure)
                insert into forgotten_order select * from gone""", shop, revision);
        handle.select("select opening from history_revision where shop = ? and revision = ?", shop, revision + 1)
                .map((row, unused) ->
                        Records.readOpening(row.getBytes(1)).path("forgotten").asLong())
                .findOne()
                .ifPresent(forgotten -> handle.execute(
                        "delete from forgotten_order where shop = ? and revision <= ?", shop, forgotten));
    }

    /** Of the events that came before every one that is kept, or still waits. */
    private static void forgetIds(Handle handle, String shop) {
        handle.select("select record from history_event where shop = ? order by position limit 1", shop)
                .map((row, unused) -> receivedAt(row.getBytes(1)))
                .findOne()
                .ifPresent(first -> handle.createUpdate("""
                                delete from seen_event where shop = :shop and seen_at < least(
                                    cast(:first as timestamptz),
                                    (select min(received_at) from waiting_event where shop = :shop),
                                    (select min(received_at) from deferred_event where shop = :shop))""")
                        .bind("shop", shop)
                        .bind("first", first)
                        .execute());
    }

    private static Instant receivedAt(byte[] record) {
        return Instant.parse(Records.read(record).path("receivedAt").asText());
    }

    private static Optional<Long> number(Handle handle, String sql, Object... values) {
        return handle.select(sql, values).mapTo(Long.class).findOne();
    }
}

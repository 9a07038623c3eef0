package io.replan.store.history;

import io.replan.audit.Link;
import io.replan.audit.Records;
import io.replan.audit.SettledEvent;
import io.replan.format.CloudEvent;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.format.report.Narration;
import io.replan.live.ShopState;
import io.replan.schedule.Changes;
import io.replan.shop.Limits;
import java.sql.Types;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;

/** Appends to a shop's history, inside the transaction that commits the shop's state. */
public final class HistoryWriter {
    static final int REVISIONS_PER_KEY = 24;
    private static final int LONGEST_HEADLINE = 300;

    /** With a shop's hash code, names the advisory lock on its chain. */
    private static final int LOCK_CLASS = 0x48495354;

    private record Key(long revision, byte[] schedule, byte[] state) {}

    private final Handle transaction;
    private final String shop;
    private Link head;

    private HistoryWriter(Handle transaction, String shop) {
        this.transaction = transaction;
        this.shop = shop;
        // The chain spans two tables, so no unique index could keep two writers from forking it.
        transaction.execute("SELECT pg_advisory_xact_lock(?, ?)", LOCK_CLASS, shop.hashCode());
        this.head = History.head(transaction, shop);
    }

    /**
     * Appends events in log order, then the revision that they caused.
     *
     * @param revised null where every event was refused
     * @return the schedule to publish, which carries the chain's head; null where there is no revision
     */
    public static byte @Nullable [] append(
            Handle transaction, String shop, List<SettledEvent> events, @Nullable ShopState revised) {
        HistoryWriter writer = new HistoryWriter(transaction, shop);
        if (!events.isEmpty()) {
            writer.events(events, revised == null ? 0 : revised.schedule().revision());
        }
        return revised == null ? null : writer.revision(revised);
    }

    private void events(List<SettledEvent> events, long revision) {
        try (PreparedBatch batch = transaction.prepareBatch("""
                INSERT INTO history_event
                    (shop, position, hash, record, revision, source, id, type, event_time, order_id, headline)
                VALUES (:shop, :position, :hash, :record, :revision, :source, :id, :type, :time, :order, :headline)""")) {
            for (SettledEvent settled : events) {
                byte[] record = Records.event(head, shop, settled, revision);
                head = head.next(record);
                CloudEvent event = settled.event();
                batch.bind("shop", shop)
                        .bind("position", head.position())
                        .bind("hash", head.hash())
                        .bind("record", record)
                        .bindBySqlType("revision", settled.isApplied() ? revision : null, Types.BIGINT)
                        .bind("source", event == null ? null : event.source())
                        .bind("id", event == null ? null : event.id())
                        .bind("type", event == null ? null : event.type())
                        .bindBySqlType("time", event == null ? null : event.time(), Types.BIGINT)
                        .bind("order", event == null ? null : orderOf(event))
                        .bind("headline", event == null ? null : headline(event))
                        .add();
            }
            batch.execute();
        }
    }

    /** A refused event may name anything, and only what could be an id fits the index. */
    private static @Nullable String orderOf(CloudEvent event) {
        String order = event.data()
                .path(event.type().startsWith("order.") ? "id" : "order")
                .asText();
        boolean fits = !order.isEmpty() && order.length() <= Limits.CURRENT.idLength() && order.indexOf(0) < 0;
        return fits ? order : null;
    }

    private static String headline(CloudEvent event) {
        String text = Narration.headline(event);
        return text.codePointCount(0, text.length()) <= LONGEST_HEADLINE
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_HEADLINE)) + "...";
    }

    private byte[] revision(ShopState revised) {
        long revision = revised.schedule().revision();
        byte[] schedule = ScheduleJson.write(revised.schedule());
        byte[] state = ShopJson.write(revised.shop());
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        byte[] opening = Records.revisionOpening(
                head,
                shop,
                revision,
                now,
                state,
                Checkpoint.of(transaction, shop).revision());
        head = head.next(opening, schedule);
        Key key = keyFor(revision);
        transaction
                .createUpdate("""
                        INSERT INTO history_revision (shop, revision, position, hash, opening, as_of, published_at,
                                                      summary, orders_changed, key_revision, schedule, state)
                        VALUES (:shop, :revision, :position, :hash, :opening, :asOf, :now,
                                :summary, :orders, :key, :schedule, :state)""")
                .bind("shop", shop)
                .bind("revision", revision)
                .bind("position", head.position())
                .bind("hash", head.hash())
                .bind("opening", opening)
                .bind("asOf", revised.schedule().asOf())
                .bind("now", now)
                .bind("summary", Summaries.of(revised, now, head))
                .bindBySqlType("orders", ordersChanged(revised.schedule().changes()), Types.ARRAY)
                .bind("key", key.revision())
                .bind("schedule", Frames.pack(schedule, key.schedule()))
                .bind("state", Frames.pack(state, key.state()))
                .execute();
        return head.anchor(schedule);
    }

    /** The key of the revision before, while that is recent; otherwise this revision becomes a key. */
    private Key keyFor(long revision) {
        return transaction
                .createQuery("""
                        SELECT revision, schedule, state FROM history_revision
                        WHERE shop = :shop AND revision > :tooOld AND revision =
                            (SELECT key_revision FROM history_revision WHERE shop = :shop AND revision = :before)""")
                .bind("shop", shop)
                .bind("tooOld", revision - REVISIONS_PER_KEY)
                .bind("before", revision - 1)
                .map((row, unused) -> new Key(
                        row.getLong("revision"),
                        Frames.unpack(row.getBytes("schedule"), Frames.NO_KEY),
                        Frames.unpack(row.getBytes("state"), Frames.NO_KEY)))
                .findOne()
                .orElseGet(() -> new Key(revision, Frames.NO_KEY, Frames.NO_KEY));
    }

    private static int[] ordersChanged(Changes changes) {
        return Stream.of(changes.added(), changes.removed(), changes.moved(), changes.shifted())
                .flatMap(List::stream)
                .mapToInt(task -> task.order().hashCode())
                .distinct()
                .toArray();
    }
}

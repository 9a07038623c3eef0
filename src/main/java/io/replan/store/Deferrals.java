package io.replan.store;

import static java.util.Objects.requireNonNull;

import io.replan.format.CloudEvent;
import io.replan.live.internal.Deferred;
import java.util.List;
import java.util.Set;
import org.jdbi.v3.core.Handle;

/** The events that wait for an order. They come and go in the transaction that commits their shop. */
public final class Deferrals {
    /** One of them, which is rejected once the shop's clock is past {@code until}. */
    public record Entry(Waiting waiting, long until) {
        public Deferred deferred() {
            return new Deferred(requireNonNull(waiting.received().event()), until);
        }
    }

    private final Database database;

    public Deferrals(Database database) {
        this.database = database;
    }

    /** Oldest first. */
    public List<Entry> of(String shop) {
        return database.jdbi()
                .withHandle(handle -> handle.select(
                                "select *, null as rejection from deferred_event where shop = ? order by place", shop)
                        .map((row, unused) -> new Entry(Inbox.waiting(row), row.getLong("until")))
                        .list());
    }

    /** The shops in which some would be rejected, if their clocks stood at {@code instant}. */
    public Set<String> overdue(long instant) {
        return database.jdbi()
                .withHandle(handle -> handle.select("select distinct shop from deferred_event where until < ?", instant)
                        .mapTo(String.class)
                        .set());
    }

    /** Takes in those that begin to wait, while they are still in the inbox, and lets go of those that have stopped. */
    static void settle(Handle handle, String shop, List<ShopStore.Verdict> verdicts) {
        for (ShopStore.Verdict verdict : verdicts) {
            long position = verdict.waiting().position();
            if (verdict.waitsUntil() != null) {
                CloudEvent event = requireNonNull(verdict.waiting().received().event());
                handle.execute("""
                        insert into deferred_event (shop, position, until, source, id, received_at, posted_by,
                                                    record_topic, record_partition, record_offset, original, event)
                        select shop, position, ?, ?, ?, received_at, posted_by,
                               record_topic, record_partition, record_offset, original, event
                        from waiting_event where shop = ? and position = ?""", verdict.waitsUntil(), event.source(), event.id(), shop, position);
            } else if (verdict.hasWaited()) {
                handle.execute("delete from deferred_event where shop = ? and position = ?", shop, position);
            }
        }
    }
}

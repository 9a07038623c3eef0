package io.replan.store;

import io.replan.store.history.History;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** Removes all that the database holds of a shop. One that is cut short leaves the shop closed, and can be done again. */
public final class Erasure {
    /** Each has a column {@code shop}. The outbox and the waiting events empty themselves. */
    static final List<String> TABLES = List.of(
            "seen_event",
            "deferred_event",
            "closed_order",
            "forgotten_order",
            "history_event",
            "history_revision",
            "history_checkpoint");

    private static final int ROWS_AT_ONCE = 5000;

    /** What came of it. */
    public enum Result {
        ERASED,
        UNKNOWN,
        STILL_OPEN
    }

    private final Database database;
    private final History history;

    public Erasure(Database database) {
        this.database = database;
        this.history = new History(database.jdbi());
    }

    /** The shop must be closed, or have nothing but rejected events. */
    public Result erase(String shop) {
        if (history.head(shop).position() == 0) {
            return Result.UNKNOWN;
        }
        long latest = history.latestRevision(shop);
        if (latest > 0 && !history.closes(shop, latest)) {
            return Result.STILL_OPEN;
        }
        SeenEvents.claim(database, shop);
        if (latest > 0) {
            // The last revision and its key stay to the end, and say that the shop is closed.
            long key = database.jdbi()
                    .withHandle(handle -> handle.select(
                                    "select key_revision from history_revision where shop = ? and revision = ?",
                                    shop,
                                    latest)
                            .mapTo(Long.class)
                            .findOne()
                            .orElse(0L));
            thin(shop, latest, "seen_event", "true");
            thin(shop, latest, "closed_order", "true");
            thin(
                    shop,
                    latest,
                    "history_event",
                    "coalesce(revision, 0) < " + latest + " and position < "
                            + history.head(shop).position());
            thin(shop, latest, "history_revision", "revision > 1 and revision < " + key);
        }
        return database.inTransaction(handle -> {
            if (!lock(handle, shop, latest)) {
                return Result.STILL_OPEN;
            }
            TABLES.forEach(table -> handle.execute("delete from " + table + " where shop = ?", shop));
            // Instances keep states by their versions, so a new shop of this id must not count through the same ones.
            handle.execute("""
                    with gone as (delete from shop where id = ? returning version)
                    update replan_deployment set first_version = greatest(first_version, (select version + 1 from gone))""", shop);
            return Result.ERASED;
        });
    }

    /** Years of history are too much for one transaction. */
    private void thin(String shop, long latest, String table, String condition) {
        int removed;
        do {
            removed = database.inTransaction(handle -> lock(handle, shop, latest)
                    ? handle.execute(
                            "delete from %1$s where ctid = any(array(select ctid from %1$s where shop = ? and %2$s limit ?))"
                                    .formatted(table, condition),
                            shop,
                            ROWS_AT_ONCE)
                    : 0);
        } while (removed == ROWS_AT_ONCE);
    }

    /** False where the shop has been defined since, or erased and defined anew. */
    private static boolean lock(Handle handle, String shop, long latest) {
        handle.execute("select from shop where id = ? for update", shop);
        handle.execute("set local replan.cuts_history = on");
        long now = handle.select("select coalesce(max(revision), 0) from history_revision where shop = ?", shop)
                .mapTo(Long.class)
                .one();
        return now == latest || now == 0;
    }
}

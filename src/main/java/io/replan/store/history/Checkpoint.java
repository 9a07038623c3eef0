package io.replan.store.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Link;
import io.replan.audit.Records;
import io.replan.format.Json;
import java.util.Locale;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Where the history in the database begins.
 *
 * @param previous what its first record follows
 * @param revision that record's; 0 where nothing is archived, or the shop had no revision
 */
public record Checkpoint(Link previous, long revision) {
    static final Checkpoint NONE = new Checkpoint(Link.START, 0);

    public static Checkpoint of(Handle handle, String shop) {
        return handle.select("SELECT * FROM history_checkpoint WHERE shop = ?", shop)
                .map((row, unused) -> new Checkpoint(History.link(row), row.getLong("revision")))
                .findOne()
                .orElse(NONE);
    }

    /** The first line of an export. Those orders that 0.1.0 closed have no revision, so later ones are told by their arrival. */
    byte[] line(Jdbi database, String shop) {
        ObjectNode closed = Json.object();
        database.useHandle(handle -> handle.createQuery("""
                        SELECT id, closure, revision FROM forgotten_order WHERE shop = :shop
                        UNION ALL
                        SELECT id, closure, 0 FROM closed_order WHERE shop = :shop AND revision IS NULL AND NOT EXISTS (
                            SELECT FROM history_event WHERE shop = :shop AND order_id = closed_order.id
                                AND type = 'order.arrived' AND revision > 0)
                        ORDER BY revision, id""")
                .bind("shop", shop)
                .map((row, unused) -> Map.entry(
                        row.getString(1),
                        Json.object()
                                .put("closure", row.getString(2).toLowerCase(Locale.ROOT))
                                .put("revision", row.getLong(3))))
                .forEach(order -> closed.set(order.getKey(), order.getValue())));
        return Records.checkpoint(previous, shop, closed, new History(database).state(shop, revision));
    }
}

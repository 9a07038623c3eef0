package io.replan.store.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Link;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.live.ShopState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Reads shops' revisions. A method that names a revision gives null where there is no such one. */
public final class History {
    private final Jdbi database;

    public History(Jdbi database) {
        this.database = database;
    }

    /** The summary of each shop's latest revision, by the shop's id. */
    public Map<String, ObjectNode> shops() {
        Map<String, ObjectNode> shops = new LinkedHashMap<>();
        database.useHandle(handle -> handle.createQuery("""
                        SELECT first.shop, latest.summary FROM (
                            SELECT shop FROM history_revision WHERE revision = 1
                            UNION SELECT shop FROM history_checkpoint WHERE revision > 0) first,
                        LATERAL (SELECT summary FROM history_revision WHERE shop = first.shop
                                 ORDER BY revision DESC LIMIT 1) latest
                        ORDER BY first.shop""")
                .map((row, unused) -> Map.entry(row.getString("shop"), summary(row)))
                .forEach(shop -> shops.put(shop.getKey(), shop.getValue())));
        return shops;
    }

    /** The number of a shop's latest revision; 0 where it has none. */
    public long latestRevision(String shop) {
        return number("SELECT max(revision) FROM history_revision WHERE shop = ?", shop);
    }

    /** The number of the first revision that is not archived; 0 where there is none. */
    public long firstRevision(String shop) {
        return number("SELECT min(revision) FROM history_revision WHERE shop = ?", shop);
    }

    /** Whether the shop was closed in that revision. */
    public boolean closes(String shop, long revision) {
        return summaries(shop, new Page(revision - 1, revision + 1, 1, false)).entries().stream()
                .anyMatch(summary -> summary.path("closed").asBoolean());
    }

    /** The last revision published by then; 0 where there is none. */
    public long publishedBy(String shop, Instant time) {
        return number("""
                SELECT revision FROM history_revision WHERE shop = ? AND published_at <= ?
                ORDER BY published_at DESC, revision DESC LIMIT 1""", shop, time);
    }

    /** The last revision whose clock had not passed {@code asOf}; 0 where there is none. */
    public long standingAt(String shop, long asOf) {
        return number(
                "SELECT revision FROM history_revision WHERE shop = ? AND as_of <= ? ORDER BY as_of DESC, revision DESC LIMIT 1",
                shop,
                asOf);
    }

    public Slice<ObjectNode> summaries(String shop, Page page) {
        return summaries(page, "", shop);
    }

    /** The revisions that changed a task of {@code order}, and a rare few more whose orders hash alike. */
    public Slice<ObjectNode> changing(String shop, String order, Page page) {
        return summaries(page, " AND ? = ANY (orders_changed)", shop, order.hashCode());
    }

    /** The schedule document, byte for byte as it was published. */
    public byte @Nullable [] published(String shop, long revision) {
        return database.withHandle(handle -> handle.select(documentSql("schedule"), shop, revision)
                        .map((row, unused) -> link(row).anchor(document(row)))
                        .findOne())
                .orElse(null);
    }

    /** The shop's document as it stood at a revision. */
    public byte @Nullable [] state(String shop, long revision) {
        return database.withHandle(handle -> handle.select(documentSql("state"), shop, revision)
                        .map((row, unused) -> document(row))
                        .findOne())
                .orElse(null);
    }

    /** The shop and its schedule at a revision. */
    public @Nullable ShopState at(String shop, long revision) {
        byte[] state = state(shop, revision);
        byte[] schedule = published(shop, revision);
        return state == null || schedule == null
                ? null
                : new ShopState(ShopJson.readStored(state), ScheduleJson.read(schedule), closes(shop, revision));
    }

    /** The last record of a shop's chain; {@link Link#START} where it has none. */
    public Link head(String shop) {
        return database.withHandle(handle -> head(handle, shop));
    }

    static Link head(Handle handle, String shop) {
        return handle.createQuery("""
                        (SELECT position, hash FROM history_event WHERE shop = :shop ORDER BY position DESC LIMIT 1)
                        UNION ALL
                        (SELECT position, hash FROM history_revision WHERE shop = :shop ORDER BY position DESC LIMIT 1)
                        ORDER BY position DESC LIMIT 1""")
                .bind("shop", shop)
                .map((row, unused) -> link(row))
                .findOne()
                .orElse(Link.START);
    }

    /** Selects one revision's frame of a column, with the frame of its key if it has one. */
    static String documentSql(String column) {
        return "SELECT own.position, own.hash, own.opening, own." + column + " AS frame, key." + column + """
                 AS key_frame
                FROM history_revision own LEFT JOIN history_revision key
                    ON key.shop = own.shop AND key.revision = own.key_revision AND key.revision < own.revision
                WHERE own.shop = ? AND own.revision = ?""";
    }

    static byte[] document(ResultSet row) throws SQLException {
        byte[] key = row.getBytes("key_frame");
        return Frames.unpack(row.getBytes("frame"), key == null ? Frames.NO_KEY : Frames.unpack(key, Frames.NO_KEY));
    }

    static Link link(ResultSet row) throws SQLException {
        return new Link(row.getLong("position"), row.getString("hash"));
    }

    private Slice<ObjectNode> summaries(Page page, String condition, Object... values) {
        String sql = "SELECT summary FROM history_revision WHERE shop = ?" + condition + page.sql("revision");
        List<ObjectNode> rows = database.withHandle(handle ->
                handle.select(sql, values).map((row, unused) -> summary(row)).list());
        return Slice.of(rows, page, summary -> summary.path("revision").asLong());
    }

    private static ObjectNode summary(ResultSet row) throws SQLException {
        return (ObjectNode) Json.parseStored(row.getBytes("summary"));
    }

    private long number(String sql, Object... values) {
        return database.withHandle(handle -> handle.select(sql, values)
                .map((row, unused) -> row.getLong(1))
                .findOne()
                .orElse(0L));
    }
}

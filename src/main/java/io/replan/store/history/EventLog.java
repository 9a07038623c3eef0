package io.replan.store.history;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Records;
import io.replan.format.Iso;
import io.replan.format.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Reads the events of shops' histories. */
public final class EventLog {
    /** A page ends early once it holds so many bytes: a thousand events of the largest size would not fit the heap. */
    private static final int PAGE_BYTES = 4 << 20;

    /** The first field of that name is the record's own. */
    private static final String WAITED =
            "substring(record FROM position('\"outcome\":' IN record) FOR 19) = '\"outcome\":\"waiting\"'";

    static final String REJECTED = "revision IS NULL AND NOT " + WAITED;

    private static final String STILL_WAITS =
            "(source, id) IN (SELECT source, id FROM deferred_event WHERE deferred_event.shop = history_event.shop)";

    /** Which events are wanted. One that has waited for an order is listed once, with what has become of it. Conditions are combined with AND. */
    public static final class Filter {
        private final StringBuilder sql =
                new StringBuilder("shop = ? AND (revision IS NOT NULL OR NOT " + WAITED + " OR " + STILL_WAITS + ")");
        private final List<Object> values = new ArrayList<>();

        private final String shop;

        public Filter(String shop) {
            this.shop = shop;
            values.add(shop);
        }

        public Filter applied(boolean applied) {
            sql.append(applied ? " AND revision IS NOT NULL" : " AND " + REJECTED);
            return this;
        }

        public Filter waiting() {
            sql.append(" AND revision IS NULL AND ").append(WAITED);
            return this;
        }

        /** Those that began or ended work. */
        public Filter reports() {
            sql.append(" AND type IN ('operation.started', 'operation.completed')");
            return applied(true);
        }

        public Filter revision(@Nullable Long revision) {
            return equal("revision", revision);
        }

        public Filter source(@Nullable String source) {
            return equal("source", source);
        }

        public Filter id(@Nullable String id) {
            return equal("id", id);
        }

        public Filter type(@Nullable String type) {
            return equal("type", type);
        }

        public Filter order(@Nullable String order) {
            return equal("order_id", order);
        }

        /** Those about any of these orders. */
        public Filter orders(Collection<String> orders) {
            sql.append(" AND order_id = ANY (?)");
            values.add(orders.toArray(String[]::new));
            return this;
        }

        private Filter equal(String column, @Nullable Object value) {
            if (value != null) {
                sql.append(" AND ").append(column).append(" = ?");
                values.add(value);
            }
            return this;
        }
    }

    private final Jdbi database;

    public EventLog(Jdbi database) {
        this.database = database;
    }

    /** The events' records, each with its hash and a few words on it. */
    public Slice<ObjectNode> page(Filter filter, Page page) {
        String sql = "SELECT position, hash, headline, CASE WHEN sum(octet_length(record)) OVER (ORDER BY position"
                + (page.newestFirst() ? " DESC" : "") + ") - octet_length(record) < " + PAGE_BYTES
                + " THEN record END AS record FROM (SELECT * FROM history_event WHERE " + filter.sql
                + page.sql("position") + ") page ORDER BY position" + (page.newestFirst() ? " DESC" : "");
        List<Optional<ObjectNode>> rows = database.withHandle(handle -> handle.select(sql, filter.values.toArray())
                .map((row, unused) -> entry(row.getBytes("record"), row.getString("hash"), row.getString("headline")))
                .list());
        List<ObjectNode> entries =
                rows.stream().flatMap(Optional::stream).limit(page.limit()).toList();
        new Retractions(database, filter.shop).mark(entries);
        return new Slice<>(
                entries,
                entries.size() == rows.size()
                        ? null
                        : page.beyond(
                                entries.get(entries.size() - 1).path("position").asLong()));
    }

    private static Optional<ObjectNode> entry(byte @Nullable [] record, String hash, @Nullable String headline) {
        if (record == null) {
            return Optional.empty();
        }
        ObjectNode entry = Records.read(record).put("hash", hash);
        entry.remove(List.of("kind", "previous", "shop"));
        return Optional.of(headline == null ? entry : entry.put("text", headline));
    }

    /** The first {@code most} causes of the revisions after {@code after}, up to {@code last}. */
    public ArrayNode causes(String shop, long after, long last, int most) {
        ArrayNode causes = Json.object().arrayNode();
        database.useHandle(handle -> handle.select("""
                        SELECT source, id, type, event_time, headline, revision FROM history_event
                        WHERE shop = ? AND revision > ? AND revision <= ? ORDER BY revision, position LIMIT ?""", shop, after, last, most)
                .map((row, unused) -> Json.object()
                        .put("source", row.getString("source"))
                        .put("id", row.getString("id"))
                        .put("type", row.getString("type"))
                        .put("time", Iso.instant(row.getLong("event_time")))
                        .put("text", row.getString("headline"))
                        .put("revision", row.getLong("revision")))
                .forEach(causes::add));
        return causes;
    }

    public long countCauses(String shop, long after, long last) {
        return database.withHandle(handle -> handle.select(
                        "SELECT count(*) FROM history_event WHERE shop = ? AND revision > ? AND revision <= ?",
                        shop,
                        after,
                        last)
                .mapTo(Long.class)
                .one());
    }
}

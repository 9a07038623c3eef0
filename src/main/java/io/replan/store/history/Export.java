package io.replan.store.history;

import io.replan.audit.Link;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Writes a shop's history as JSON Lines. It holds a few records at a time, and no connection while it writes, so a
 * slow reader costs the service nothing.
 */
public final class Export {
    private static final int PLACES_AT_ONCE = 500;
    private static final int BYTES_AT_ONCE = 4 << 20;

    /** Where a record is; {@code revision} is 0 for an event, and {@code record} is null unless the event is small. */
    private record Place(Link link, long revision, byte @Nullable [] record) {}

    private final Jdbi database;
    private final String shop;

    public Export(Jdbi database, String shop) {
        this.database = database;
        this.shop = shop;
    }

    /** The checkpoint if there is one, every record from there up to {@code head}, and the end line. */
    public void write(Link head, OutputStream out) throws IOException {
        write(database.withHandle(handle -> Checkpoint.of(handle, shop)), head, out);
    }

    /** Fails where the history has been cut since {@code start} was read. */
    public void write(Checkpoint start, Link head, OutputStream out) throws IOException {
        if (!start.equals(Checkpoint.NONE)) {
            out.write(start.line(database, shop));
            out.write('\n');
        }
        for (long after = start.previous().position(); after < head.position(); after += PLACES_AT_ONCE) {
            long last = Math.min(head.position(), after + PLACES_AT_ONCE);
            List<Place> places = places(after, last);
            if (places.size() < last - after) {
                throw new IOException(
                        "The history was archived or erased while it was being exported. Export it again.");
            }
            for (Place place : places) {
                for (byte[] part : hashedParts(place)) {
                    out.write(part);
                }
                out.write(place.link().closing());
                out.write('\n');
            }
        }
        out.write(head.endLine());
        out.write('\n');
    }

    private List<Place> places(long after, long last) {
        return database.withHandle(handle -> handle.createQuery("""
                        SELECT position, hash, 0 AS revision, CASE WHEN octet_length(record) < :small THEN record END AS record
                        FROM history_event WHERE shop = :shop AND position > :after AND position <= :last
                        UNION ALL
                        SELECT position, hash, revision, NULL
                        FROM history_revision WHERE shop = :shop AND position > :after AND position <= :last
                        ORDER BY position""")
                .bind("small", BYTES_AT_ONCE / PLACES_AT_ONCE)
                .bind("shop", shop)
                .bind("after", after)
                .bind("last", last)
                .map((row, unused) -> new Place(History.link(row), row.getLong("revision"), row.getBytes("record")))
                .list());
    }

    private List<byte[]> hashedParts(Place place) {
        if (place.record() != null) {
            return List.of(place.record());
        }
        return database.withHandle(handle -> place.revision() > 0
                ? handle.select(History.documentSql("schedule"), shop, place.revision())
                        .map((row, unused) -> List.of(row.getBytes("opening"), History.document(row)))
                        .one()
                : handle.select(
                                "SELECT record FROM history_event WHERE shop = ? AND position = ?",
                                shop,
                                place.link().position())
                        .map((row, unused) -> List.of(row.getBytes("record")))
                        .one());
    }
}

package io.replan.store.history;

import static java.util.Objects.requireNonNull;

import io.replan.audit.Records;
import io.replan.format.CloudEvent;
import io.replan.format.ShopJson;
import io.replan.live.internal.Excerpt;
import io.replan.live.internal.LookupFailure;
import io.replan.live.internal.Past;
import io.replan.schedule.Cause;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** A shop's history in the database up to one revision, read a page at a time. A failure to read is a {@link LookupFailure}. */
public final class StoredPast implements Past {
    private static final int REVISIONS_A_PAGE = 500;

    /** A larger record is fetched when its turn comes, so that a page of syncs does not fill the heap. */
    private static final int LARGEST_PAGED_RECORD = 16 << 10;

    private record Heading(long asOf, Rules rules) {}

    private record Row(long revision, long position, byte @Nullable [] record) {}

    private final Jdbi database;
    private final String shop;
    private final long last;

    public StoredPast(Jdbi database, String shop, long last) {
        this.database = database;
        this.shop = shop;
        this.last = last;
    }

    @Override
    public @Nullable Place find(Cause event) {
        return read(handle -> handle.select("""
                        SELECT revision, type, (SELECT count(*) FROM (
                            SELECT FROM history_event WHERE shop = own.shop AND position > own.position AND revision <= ?
                            ORDER BY position LIMIT ?) later)
                        FROM history_event own WHERE shop = ? AND id = ? AND source = ? AND revision + 0 <= ?""", last, MOST_REPLAYED, shop, event.id(), event.source(), last)
                        .map((row, unused) -> new Place(row.getLong(1), row.getString(2), row.getLong(3)))
                        .findFirst())
                .orElse(null);
    }

    @Override
    public boolean wasRejected(Cause event) {
        return read(handle -> handle.select(
                        "SELECT EXISTS (SELECT FROM history_event WHERE shop = ? AND id = ? AND source = ? AND "
                                + EventLog.REJECTED + ")",
                        shop,
                        event.id(),
                        event.source())
                .mapTo(Boolean.class)
                .one());
    }

    @Override
    public List<Cause> retractedSince(long revision) {
        return read(handle -> handle.select(
                        "SELECT record FROM history_event WHERE shop = ? AND type = 'event.retracted' AND revision BETWEEN ? AND ?",
                        shop,
                        revision,
                        last)
                .map((row, unused) -> Past.target(Records.appliedEvent(Records.read(row.getBytes(1)))))
                .list());
    }

    @Override
    public Stream<Revision> since(long revision) {
        return LongStream.iterate(revision, first -> first <= last, first -> first + REVISIONS_A_PAGE)
                .boxed()
                .flatMap(first -> page(first, Math.min(last, first + REVISIONS_A_PAGE - 1)));
    }

    @Override
    public @Nullable Shop shopAt(long revision) {
        Optional<byte[]> state =
                LookupFailure.guard(() -> Optional.ofNullable(new History(database).state(shop, revision)));
        return state.map(ShopJson::readStored).orElse(null);
    }

    private Stream<Revision> page(long first, long end) {
        Map<Long, Heading> headings = read(handle -> handle.select(
                        "SELECT revision, as_of, opening FROM history_revision WHERE shop = ? AND revision BETWEEN ? AND ?",
                        shop,
                        first - 1,
                        end)
                .map((row, unused) ->
                        Map.entry(row.getLong(1), new Heading(row.getLong(2), Records.rules(row.getBytes(3)))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
        Map<Long, List<Row>> rows = read(handle -> handle.select("""
                        SELECT revision, position, CASE WHEN octet_length(record) <= ? THEN record END FROM history_event
                        WHERE shop = ? AND revision BETWEEN ? AND ? ORDER BY revision, position""", LARGEST_PAGED_RECORD, shop, first, end)
                .map((row, unused) -> new Row(row.getLong(1), row.getLong(2), row.getBytes(3)))
                .collect(Collectors.groupingBy(Row::revision, LinkedHashMap::new, Collectors.toList())));
        Plans plans = new Plans();
        return rows.entrySet().stream().map(entry -> {
            long number = entry.getKey();
            long asOf = requireNonNull(headings.get(number - 1)).asOf();
            List<CloudEvent> events = entry.getValue().stream().map(this::event).toList();
            return new Revision(
                    number,
                    requireNonNull(headings.get(number)).rules(),
                    events,
                    asOf,
                    () -> Excerpt.of(events, asOf).from(plans.document(number - 1)));
        });
    }

    private CloudEvent event(Row row) {
        byte[] record = row.record() != null
                ? row.record()
                : read(handle -> handle.select(
                                "SELECT record FROM history_event WHERE shop = ? AND position = ?",
                                shop,
                                row.position())
                        .mapTo(byte[].class)
                        .one());
        return Records.appliedEvent(Records.read(record));
    }

    private <T> T read(Function<Handle, T> query) {
        return LookupFailure.guard(() -> database.withHandle(query::apply));
    }

    /** Once one schedule is wanted the next ones mostly are, so all that share its key are fetched with it. */
    private final class Plans {
        private Map<Long, byte[]> frames = Map.of();
        private long keyRevision;
        private byte[] key = Frames.NO_KEY;

        byte[] document(long revision) {
            if (!frames.containsKey(revision)) {
                frames = read(handle -> {
                    long own = handle.select(
                                    "SELECT key_revision FROM history_revision WHERE shop = ? AND revision = ?",
                                    shop,
                                    revision)
                            .mapTo(Long.class)
                            .one();
                    return handle.select(
                                    "SELECT revision, schedule FROM history_revision WHERE shop = ? AND revision BETWEEN ? AND ? AND key_revision = ?",
                                    shop,
                                    own,
                                    own + HistoryWriter.REVISIONS_PER_KEY,
                                    own)
                            .map((row, unused) -> Map.entry(row.getLong(1), row.getBytes(2)))
                            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
                });
                keyRevision = Collections.min(frames.keySet());
                key = Frames.unpack(requireNonNull(frames.get(keyRevision)), Frames.NO_KEY);
            }
            return revision == keyRevision ? key : Frames.unpack(requireNonNull(frames.get(revision)), key);
        }
    }
}

package io.replan.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** How far each partition of the events topic is stored. Reading goes on from here, whatever the consumer group says. */
public final class Offsets {
    /** Whether a partition is still catching up. One that has stood still for a while holds nobody up. */
    static final String CATCHING_UP = """
            exists (select from topic_offset where next_offset < catch_up_to and moved_at > now() - interval '15 seconds')""";

    /**
     * The records that Kafka has of one partition.
     *
     * @param end the offset after the last
     */
    public record Range(long first, long end) {}

    /**
     * Where to go on reading a partition.
     *
     * @param missed how many records before that were deleted unread, if that is news
     * @param anew the topic is not the one that was read before
     */
    public record Resumption(int partition, long offset, long missed, boolean anew) {}

    private record Stored(String topicId, long next) {}

    private final Database database;
    private final String topic;

    public Offsets(Database database, String topic) {
        this.database = database;
        this.topic = topic;
    }

    /**
     * Holds what is stored against what Kafka has.
     *
     * @param ranges by partition; null for one that cannot be asked
     * @param catchUp makes workers wait until all that Kafka has now is stored
     */
    public List<Resumption> resume(String topicId, Map<Integer, @Nullable Range> ranges, boolean catchUp) {
        return database.inTransaction(handle -> {
            Map<Integer, Stored> stored = handle.select(
                            "select partition, topic_id, next_offset from topic_offset where topic = ? order by partition for update",
                            topic)
                    .map((row, unused) -> Map.entry(row.getInt(1), new Stored(row.getString(2), row.getLong(3))))
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
            List<Resumption> resumptions = new ArrayList<>();
            for (int partition : new TreeSet<>(ranges.keySet())) {
                Range range = Objects.requireNonNullElse(ranges.get(partition), new Range(0, 0));
                Stored was = stored.get(partition);
                Resumption next = was != null && was.topicId().equals(topicId)
                        ? new Resumption(
                                partition,
                                Math.max(was.next(), range.first()),
                                Math.max(0, range.first() - was.next()),
                                false)
                        : new Resumption(partition, range.first(), 0, was != null);
                handle.execute(
                        """
                        insert into topic_offset as was (topic, partition, topic_id, next_offset, catch_up_to, missed)
                        values (?, ?, ?, ?, ?, ?) on conflict (topic, partition) do update set
                            topic_id = excluded.topic_id, next_offset = excluded.next_offset, moved_at = now(),
                            catch_up_to = case when ? then excluded.catch_up_to else was.catch_up_to end,
                            missed = was.missed + excluded.missed""",
                        topic,
                        partition,
                        topicId,
                        next.offset(),
                        range.end(),
                        next.missed(),
                        catchUp || next.anew());
                resumptions.add(next);
            }
            return resumptions;
        });
    }

    public boolean isCatchingUp() {
        return database.jdbi()
                .withHandle(handle -> handle.select("select " + CATCHING_UP)
                        .mapTo(Boolean.class)
                        .one());
    }

    /** For partitions that hold no more events before these offsets, only the marks of transactions. */
    public void nothingMoreBefore(Map<Integer, Long> offsets) {
        database.jdbi()
                .useHandle(handle ->
                        offsets.forEach((partition, offset) -> handle.execute("""
                update topic_offset set catch_up_to = next_offset
                where topic = ? and partition = ? and next_offset < catch_up_to and catch_up_to <= ?""", topic, partition, offset)));
    }

    /** How many records Kafka has ever deleted before they were read. */
    public long missed() {
        return database.jdbi()
                .withHandle(handle -> handle.select(
                                "select coalesce(sum(missed), 0) from topic_offset where topic = ?", topic)
                        .mapTo(Long.class)
                        .one());
    }

    /** The last writer wins: one that comes late can only cause records to be read again. */
    void advance(Handle handle, Map<Integer, Long> reached) {
        handle.createUpdate("""
                        update topic_offset set next_offset = reached.next_offset, moved_at = now()
                        from (select partition, given.next_offset
                              from topic_offset join unnest(:partitions, :offsets) as given (partition, next_offset) using (partition)
                              where topic = :topic order by partition for update of topic_offset) reached
                        where topic = :topic and topic_offset.partition = reached.partition""")
                .bind("topic", topic)
                .bindArray("partitions", Integer.class, reached.keySet())
                .bindArray("offsets", Long.class, reached.values())
                .execute();
    }
}

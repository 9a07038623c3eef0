package io.replan.kafka;

import static java.util.Objects.requireNonNull;

import io.replan.store.Offsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks Kafka about the topics. Every call throws {@link KafkaException} within seconds where it gets no answer. */
public final class Brokers implements AutoCloseable {
    /**
     * What the events topic holds.
     *
     * @param ranges by partition; null for one that has no leader
     */
    public record Extent(String topicId, Map<Integer, Offsets.@Nullable Range> ranges) {}

    private final Admin admin;
    private final Topics topics;

    public Brokers(KafkaClients clients, Topics topics, Duration patience) {
        this.admin = clients.admin(patience);
        this.topics = topics;
    }

    public Admin admin() {
        return admin;
    }

    /** Kafka's id of each of the three topics that exists, by its name. */
    public Map<String, String> topicIds() {
        Map<String, String> ids = new HashMap<>();
        admin.describeTopics(topics.names()).topicNameValues().forEach((name, asked) -> {
            try {
                ids.put(name, answer(asked).topicId().toString());
            } catch (UnknownTopicOrPartitionException e) {
                ids.remove(name);
            } catch (TopicAuthorizationException e) {
                // It may well exist. Reading or publishing fails, and says so.
                ids.put(name, "");
            }
        });
        return ids;
    }

    public void createMissingTopics() {
        try {
            topics.create(admin);
        } catch (ExecutionException | InterruptedException e) {
            throw unwrapped(e);
        }
    }

    public Extent extent() {
        TopicDescription topic = answer(requireNonNull(
                admin.describeTopics(List.of(topics.events())).topicNameValues().get(topics.events())));
        List<TopicPartition> led = topic.partitions().stream()
                .filter(partition ->
                        partition.leader() != null && !partition.leader().isEmpty())
                .map(partition -> new TopicPartition(topics.events(), partition.partition()))
                .toList();
        ListOffsetsResult firsts = offsets(led, OffsetSpec.earliest());
        ListOffsetsResult ends = offsets(led, OffsetSpec.latest());
        Map<Integer, Offsets.@Nullable Range> ranges = new HashMap<>();
        topic.partitions().forEach(partition -> ranges.put(partition.partition(), null));
        for (TopicPartition partition : led) {
            ranges.put(
                    partition.partition(),
                    new Offsets.Range(
                            answer(firsts.partitionResult(partition)).offset(),
                            answer(ends.partitionResult(partition)).offset()));
        }
        return new Extent(topic.topicId().toString(), ranges);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    public static <T> T answer(KafkaFuture<T> asked) {
        try {
            return asked.get();
        } catch (ExecutionException | InterruptedException e) {
            throw unwrapped(e);
        }
    }

    private ListOffsetsResult offsets(List<TopicPartition> partitions, OffsetSpec which) {
        return admin.listOffsets(
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which)),
                new ListOffsetsOptions(IsolationLevel.READ_COMMITTED));
    }

    private static KafkaException unwrapped(Exception failure) {
        if (failure instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return failure.getCause() instanceof KafkaException cause ? cause : new KafkaException(failure);
    }
}

package io.replan.kafka;

import io.replan.store.Arrival;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jspecify.annotations.Nullable;

/** Reads the events topic, a batch at a time, and acknowledges a batch only once it is stored. */
@Singleton
public final class EventConsumer {
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);

    private final ArrivalStore store;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> {
        Thread intake = new Thread(work, "replan-intake");
        intake.setDaemon(true);
        return intake;
    });
    private volatile @Nullable Consumer<?, ?> member;

    EventConsumer(ArrivalStore store) {
        this.store = store;
    }

    /** Whether it has joined its group, and so reads its share of the partitions. */
    public boolean hasJoined() {
        return member != null;
    }

    /** A consumer goes on polling through any outage and any backlog, so one that has stopped is dead. */
    public boolean isDead() {
        Consumer<?, ?> consumer = member;
        return consumer != null
                && consumer.metrics().values().stream()
                        .filter(metric -> metric.metricName().name().equals("last-poll-seconds-ago"))
                        .map(Metric::metricValue)
                        .noneMatch(seconds -> ((Number) seconds).longValue() < LONGEST_SILENCE.toSeconds());
    }

    @Incoming("events")
    CompletionStage<Void> take(Message<List<byte[]>> batch) {
        return CompletableFuture.supplyAsync(() -> store.store(arrivals(batch)), thread)
                .thenCompose(stored -> stored ? batch.ack() : CompletableFuture.completedFuture(null));
    }

    @Produces
    @Singleton
    @Identifier("membership")
    KafkaConsumerRebalanceListener membership() {
        return new KafkaConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
                member = consumer;
            }
        };
    }

    @SuppressWarnings("unchecked") // The channel's deserializers give bytes.
    private static List<Arrival> arrivals(Message<?> batch) {
        ConsumerRecords<byte[], byte[]> records = batch.getMetadata(IncomingKafkaRecordBatchMetadata.class)
                .orElseThrow()
                .getRecords();
        List<Arrival> arrivals = new ArrayList<>(records.count());
        for (ConsumerRecord<byte[], byte[]> record : records) {
            arrivals.add(Arrivals.of(record));
        }
        return arrivals;
    }
}

package io.replan.kafka;

import io.quarkus.arc.Unremovable;
import io.replan.format.Words;
import io.replan.store.Arrival;
import io.replan.store.Received;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.ClientCustomizer;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaConnector;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.spi.Connector;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Reads the events topic from where the store has got to, and acknowledges a batch only once it is stored. */
@Singleton
public final class EventConsumer {
    private static final Logger LOG = Logger.getLogger(EventConsumer.class);
    private static final String CHANNEL = "events";
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);
    private static final Duration SILENCE_AFTER_FAILURE = Duration.ofSeconds(10);
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** An event takes many times its size in memory, so a batch of large ones is stored in parts. */
    private static final int BYTES_AT_ONCE = 4 << 20;

    private static final String RESTORED =
            "The database has %s partition %d up to offset %d, and the consumer group had reached %d, as after a restore or an upgrade from 0.1.0."
                    + " The records between are read again.";

    private final ArrivalStore store;
    private final Seal seal;
    private final KafkaClientService channels;
    private final KafkaConnector connector;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> {
        Thread intake = new Thread(work, "replan-intake");
        intake.setDaemon(true);
        return intake;
    });

    /** By partition, the offset that should come next. */
    private final Map<Integer, Long> expected = new ConcurrentHashMap<>();

    /** Rises when a batch begins, and when it ends. */
    private final AtomicLong steps = new AtomicLong();

    private volatile @Nullable Consumer<?, ?> member;
    private volatile boolean resuming;
    private volatile int partitions;
    private boolean warnedOfPartitioner;

    EventConsumer(
            ArrivalStore store,
            Seal seal,
            KafkaClientService channels,
            @Connector(KafkaConnector.CONNECTOR_NAME) KafkaConnector connector) {
        this.connector = connector;
        this.store = store;
        this.seal = seal;
        this.channels = channels;
    }

    /** Whether it has joined its group, and so reads its share of the partitions. */
    public boolean hasJoined() {
        return member != null;
    }

    /** A consumer goes on polling through any outage and any backlog, so one that has stopped is dead. */
    public boolean isDead() {
        Consumer<?, ?> consumer = member;
        Duration longest = connector.getLiveness().isOk() ? LONGEST_SILENCE : SILENCE_AFTER_FAILURE;
        return consumer != null
                && !resuming
                && consumer.metrics().values().stream()
                        .filter(metric -> metric.metricName().name().equals("last-poll-seconds-ago"))
                        .map(Metric::metricValue)
                        .noneMatch(seconds -> ((Number) seconds).longValue() < longest.toSeconds());
    }

    /** A number that changes with each batch, and is odd while one is being stored. */
    public long steps() {
        return steps.get();
    }

    /** How far it has fetched each of its partitions. Throws where it cannot tell soon. */
    public Map<Integer, Long> positions() {
        return onPollingThread(consumer -> consumer.assignment().stream()
                .collect(Collectors.toMap(
                        TopicPartition::partition, partition -> consumer.position(partition, Duration.ZERO))));
    }

    /** Goes back to where the store has got to, as it must once the topic is made anew. */
    public void resume() {
        var unused = onPollingThread(consumer -> {
            resume(consumer, consumer.assignment());
            return true;
        });
    }

    @Incoming(CHANNEL)
    CompletionStage<Void> take(Message<List<RecordValue>> batch) {
        return CompletableFuture.supplyAsync(() -> store(batch), thread)
                .thenCompose(stored -> stored ? batch.ack() : CompletableFuture.completedFuture(null));
    }

    @Produces
    @Singleton
    @Identifier("membership")
    KafkaConsumerRebalanceListener membership() {
        return new KafkaConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> assigned) {
                resume(consumer, assigned);
                reportRestore(consumer, assigned);
                member = consumer;
            }
        };
    }

    @Produces
    @Singleton
    @Unremovable
    static ClientCustomizer<Map<String, Object>> settings(KafkaClients clients) {
        return (channel, config, standard) -> clients.consumer(standard);
    }

    private <T> T onPollingThread(Function<Consumer<Object, Object>, T> work) {
        return channels.getConsumer(CHANNEL).runOnPollingThread(work).await().atMost(PATIENCE);
    }

    private void resume(Consumer<?, ?> consumer, Collection<TopicPartition> assigned) {
        if (assigned.isEmpty()) {
            return;
        }
        resuming = true;
        try {
            Map<Integer, Long> offsets = store.resume();
            partitions = offsets.size();
            for (TopicPartition partition : assigned) {
                long offset = offsets.getOrDefault(partition.partition(), 0L);
                consumer.seek(partition, offset);
                expected.put(partition.partition(), offset);
            }
        } finally {
            resuming = false;
        }
    }

    private void reportRestore(Consumer<?, ?> consumer, Collection<TopicPartition> assigned) {
        try {
            if (member == null && partitions > 0) {
                consumer.committed(Set.copyOf(assigned), PATIENCE).forEach((partition, committed) -> {
                    long stored = expected.getOrDefault(partition.partition(), 0L);
                    if (committed != null && committed.offset() > stored) {
                        LOG.warnf(RESTORED, partition.topic(), partition.partition(), stored, committed.offset());
                    }
                });
            }
        } catch (KafkaException e) {
            LOG.debug("The group's offsets are not known.", e);
        }
    }

    @SuppressWarnings("unchecked") // These are what the channel's deserializers give.
    private boolean store(Message<?> batch) {
        steps.incrementAndGet();
        try {
            return store(
                    (ConsumerRecords<byte[], RecordValue>) batch.getMetadata(IncomingKafkaRecordBatchMetadata.class)
                            .orElseThrow()
                            .getRecords());
        } finally {
            steps.incrementAndGet();
        }
    }

    private boolean store(ConsumerRecords<byte[], RecordValue> records) {
        if (records.partitions().stream()
                .anyMatch(partition -> records.records(partition).stream()
                        .limit(1)
                        .anyMatch(first ->
                                first.offset() > expected.getOrDefault(partition.partition(), Long.MAX_VALUE)))) {
            store.skipped();
        }
        List<Arrival> arrivals = new ArrayList<>();
        Map<Integer, Long> reached = new HashMap<>();
        long bytes = 0;
        for (ConsumerRecord<byte[], RecordValue> record : records) {
            if (bytes >= BYTES_AT_ONCE) {
                if (!store.store(arrivals, reached)) {
                    return false;
                }
                arrivals.clear();
                bytes = 0;
            }
            Arrival arrival = Arrivals.of(record, seal);
            checkPartition(arrival.received());
            arrivals.add(arrival);
            reached.put(record.partition(), record.offset() + 1);
            bytes += arrival.received().original().length;
        }
        // These also pass the marks with which transactions end.
        records.nextOffsets()
                .forEach((partition, next) -> reached.computeIfPresent(
                        partition.partition(), (unused, offset) -> Math.max(offset, next.offset())));
        expected.putAll(reached);
        return store.store(arrivals, reached);
    }

    private void checkPartition(Received received) {
        int count = partitions;
        if (!warnedOfPartitioner && received.event() != null && count > 1) {
            int usual = Utils.toPositive(Utils.murmur2(EventSender.utf8(received.shop()))) % count;
            if (usual != received.origin().partition()) {
                warnedOfPartitioner = true;
                LOG.warnf(
                        "An event of the shop %s came on partition %d, and Java clients and the HTTP route use %d. Events on"
                                + " different partitions may overtake each other. Key them by shop, and give kcat and other"
                                + " librdkafka clients partitioner=murmur2_random. This is said once.",
                        Words.quote(received.shop()), received.origin().partition(), usual);
            }
        }
    }
}

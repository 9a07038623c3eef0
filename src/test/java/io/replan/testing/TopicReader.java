package io.replan.testing;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Follows a topic from its beginning, as a plain client with default limits would. */
public final class TopicReader implements AutoCloseable {
    /**
     * One record.
     *
     * @param nanos when it was consumed, by {@link System#nanoTime}
     */
    public record Message(String key, Map<String, String> headers, byte[] value, long nanos) {
        /** An empty object for a tombstone. */
        public JsonNode json() {
            return value == null ? Json.object() : Json.parseStored(value);
        }
    }

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Thread thread;

    /** The listener is called on a thread of the reader's own. */
    public TopicReader(Properties kafka, String topic, Consumer<Message> listener) {
        consumer = new KafkaConsumer<>(kafka, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.assign(await()
                .atMost(RunningService.PATIENCE)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .until(() -> consumer.partitionsFor(topic), partitions -> !partitions.isEmpty())
                .stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList());
        consumer.seekToBeginning(List.of());
        thread = new Thread(() -> follow(listener), "reader of " + topic);
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        consumer.wakeup();
        await().atMost(RunningService.PATIENCE).pollDelay(Duration.ZERO).until(() -> !thread.isAlive());
    }

    private void follow(Consumer<Message> listener) {
        try (consumer) {
            while (true) {
                consumer.poll(Duration.ofSeconds(1)).forEach(record -> listener.accept(message(record)));
            }
        } catch (WakeupException closed) {
            // This is how it is told to end.
        }
    }

    private static Message message(ConsumerRecord<byte[], byte[]> record) {
        Map<String, String> headers = new TreeMap<>();
        for (Header header : record.headers()) {
            headers.put(header.key(), text(header.value()));
        }
        return new Message(text(record.key()), headers, record.value(), System.nanoTime());
    }

    private static String text(byte[] bytes) {
        return bytes == null ? "" : new String(bytes, StandardCharsets.UTF_8);
    }
}

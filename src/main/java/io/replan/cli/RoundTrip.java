package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.kafka.Topics;
import io.replan.schedule.Cause;
import io.replan.schedule.Schedule;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** Sends an event as any outside Kafka client would, and waits for its schedule or its rejection. */
final class RoundTrip implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    sealed interface Answer {}

    /** {@code before} is the revision just before, where it has come by. */
    record Revised(@Nullable Schedule before, Schedule after) implements Answer {}

    record Rejected(String reason) implements Answer {}

    private final Topics topics;
    private final Producer<String, byte[]> producer;
    private final Consumer<String, byte[]> consumer;
    private final Map<String, Schedule> latest = new HashMap<>();

    RoundTrip(Properties connection, Topics topics) {
        this.topics = topics;
        producer = new KafkaProducer<>(connection, new StringSerializer(), new ByteArraySerializer());
        consumer = new KafkaConsumer<>(connection, new StringDeserializer(), new ByteArrayDeserializer());
        List<TopicPartition> partitions = Stream.of(topics.schedules(), topics.rejected())
                .flatMap(topic -> consumer.partitionsFor(topic).stream())
                .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                .toList();
        consumer.assign(partitions);
        consumer.endOffsets(partitions).forEach(consumer::seek);
    }

    Answer send(CloudEvent event) {
        Future<?> sent = producer.send(
                new ProducerRecord<>(topics.events(), event.subject(), Json.bytes(CloudEvents.toJson(event))));
        try {
            sent.get();
        } catch (ExecutionException | InterruptedException e) {
            throw new CommandFailure(
                    "Kafka did not take an event (" + e.getMessage() + "). Check that it is running.", e);
        }
        Answer answer = null;
        for (long start = System.nanoTime(); answer == null; ) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new CommandFailure("No schedule came for an event. See the service's log above.");
            }
            for (ConsumerRecord<String, byte[]> message : consumer.poll(Duration.ofSeconds(1))) {
                Answer found = read(message, event);
                answer = found == null ? answer : found;
            }
        }
        return answer;
    }

    private @Nullable Answer read(ConsumerRecord<String, byte[]> message, CloudEvent event) {
        if (message.value() == null || (!event.subject().equals(message.key()) && !latest.containsKey(message.key()))) {
            return null;
        }
        if (message.topic().equals(topics.rejected())) {
            JsonNode rejection = Json.parseStored(message.value());
            Cause cause = new Cause(
                    rejection.path("source").asText(), rejection.path("id").asText());
            return cause.equals(event.cause())
                    ? new Rejected(rejection.path("reason").asText())
                    : null;
        }
        Schedule schedule = ScheduleJson.read(message.value());
        Schedule before = latest.put(message.key(), schedule);
        return schedule.causes().contains(event.cause()) ? new Revised(before, schedule) : null;
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        consumer.close();
    }
}

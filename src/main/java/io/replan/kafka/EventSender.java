package io.replan.kafka;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Puts events on the events topic, for those who do not speak Kafka themselves. */
public final class EventSender implements AutoCloseable {
    static final String CONTENT_TYPE = "content-type";
    private static final byte[] STRUCTURED = utf8("application/cloudevents+json");

    private final Producer<byte[], byte[]> producer;
    private final String topic;
    private final Seal seal;

    public EventSender(KafkaClients clients, Topics topics, Seal seal) {
        this.seal = seal;
        this.producer = clients.producer("sender");
        this.topic = topics.events();
    }

    /**
     * Completes once Kafka has the event, and fails if that is not known within seconds. Events sent one after the other
     * keep their order. The call itself may block while Kafka is away.
     *
     * @param event a CloudEvent in structured mode
     */
    public CompletionStage<Void> send(String shop, byte[] event, @Nullable String postedBy) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, utf8(shop), event);
        record.headers().add(CONTENT_TYPE, STRUCTURED);
        if (postedBy != null) {
            record.headers().add(Seal.POSTED_BY, utf8(postedBy));
            record.headers().add(Seal.HEADER, seal.of(utf8(postedBy), STRUCTURED, event));
        }
        return send(producer, record);
    }

    /** Connects now, so that the first event does not wait for it. */
    public void connect() {
        producer.partitionsFor(topic);
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(2));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the same outcome.
    static CompletableFuture<Void> send(Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
        CompletableFuture<Void> sent = new CompletableFuture<>();
        try {
            producer.send(record, (unused, failure) -> {
                if (failure == null) {
                    sent.complete(null);
                } else {
                    sent.completeExceptionally(failure);
                }
            });
        } catch (KafkaException | IllegalStateException e) {
            sent.completeExceptionally(e);
        }
        return sent;
    }

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}

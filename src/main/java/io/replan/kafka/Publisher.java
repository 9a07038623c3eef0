package io.replan.kafka;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.store.Outgoing;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Publishes schedules and rejections as CloudEvents in binary mode. The same message always gives the same record. */
public final class Publisher implements AutoCloseable {
    private final Producer<byte[], byte[]> producer;
    private final Topics topics;

    public Publisher(KafkaClients clients, Topics topics) {
        this.producer = clients.producer("relay");
        this.topics = topics;
    }

    /** Connects now, so that the first schedule does not wait for it. */
    public void connect() {
        producer.partitionsFor(topics.schedules());
        producer.partitionsFor(topics.rejected());
    }

    /** Starts to send, and gives what waits for the acknowledgement. That throws {@link CompletionException}. */
    public Runnable publish(Outgoing message) {
        CompletableFuture<Void> sent = EventSender.send(producer, record(message, message.data()));
        return () -> {
            try {
                sent.join();
            } catch (CompletionException e) {
                if (!(e.getCause() instanceof RecordTooLargeException) || message.kind() != Outgoing.Kind.SCHEDULE) {
                    throw e;
                }
                EventSender.send(producer, reference(message)).join();
            }
        };
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(1));
    }

    /** For a schedule that its topic refuses even compressed: its head, and CloudEvents' dataref to the whole. */
    private ProducerRecord<byte[], byte[]> reference(Outgoing message) {
        ObjectNode head = ((ObjectNode) Json.parseStored(message.data()))
                .retain("shop", "revision", "asOf", "causes", "objective", "solver", "chain");
        String path = "/api/shops/%s/revisions/%d"
                .formatted(
                        URLEncoder.encode(message.shop(), StandardCharsets.UTF_8)
                                .replace("+", "%20"),
                        head.path("revision").asLong());
        ProducerRecord<byte[], byte[]> record = record(message, Json.bytes(head.put("dataref", path)));
        return header(record, "ce_dataref", path);
    }

    private ProducerRecord<byte[], byte[]> record(Outgoing message, byte[] data) {
        boolean schedule = message.kind() == Outgoing.Kind.SCHEDULE;
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                schedule ? topics.schedules() : topics.rejected(), EventSender.utf8(message.shop()), data);
        header(record, "ce_specversion", "1.0");
        header(record, "ce_source", "replan");
        header(record, "ce_id", message.id());
        header(record, "ce_type", schedule ? "schedule.revised" : "event.rejected");
        if (!message.shop().isEmpty()) {
            header(record, "ce_subject", message.shop());
        }
        header(record, "ce_time", Iso.instant(message.time()));
        return header(record, "content-type", "application/json");
    }

    private static ProducerRecord<byte[], byte[]> header(
            ProducerRecord<byte[], byte[]> record, String name, String value) {
        record.headers().add(name, EventSender.utf8(value));
        return record;
    }
}

package io.replan.kafka;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.store.Outgoing;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.zip.Deflater;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Publishes schedules and rejections as CloudEvents in binary mode. The same message always gives the same record. */
public final class Publisher implements AutoCloseable {
    /** A producer each, so that rejections which cannot be sent take no memory from schedules. */
    private final Producer<byte[], byte[]> schedules;

    private final Producer<byte[], byte[]> rejections;

    /** Compresses slowly and well, for what is too large otherwise. */
    private final Producer<byte[], byte[]> largeSchedules;

    private final Topics topics;

    public Publisher(KafkaClients clients, Topics topics) {
        this.schedules = clients.producer("relay");
        this.rejections = clients.producer("rejections");
        this.largeSchedules = clients.producer("large", Deflater.BEST_COMPRESSION);
        this.topics = topics;
    }

    /** Connects now, so that the first schedule does not wait for it. */
    public void connect() {
        schedules.partitionsFor(topics.schedules());
        rejections.partitionsFor(topics.rejected());
    }

    /** Completes with Kafka's acknowledgement. The call itself blocks for some seconds while the topic is unknown. */
    public CompletableFuture<Void> publish(Outgoing message) {
        if (message.isTombstone()) {
            return EventSender.send(
                    schedules, new ProducerRecord<>(topics.schedules(), EventSender.utf8(message.shop()), null));
        }
        ProducerRecord<byte[], byte[]> whole = record(message, message.data());
        if (message.kind() == Outgoing.Kind.REJECTION) {
            return ifTooLarge(
                    EventSender.send(rejections, whole), () -> EventSender.send(rejections, withoutEvent(message)));
        }
        return ifTooLarge(
                EventSender.send(schedules, whole),
                () -> ifTooLarge(
                        EventSender.send(largeSchedules, record(message, message.data())),
                        () -> EventSender.send(schedules, reference(message))));
    }

    private static CompletableFuture<Void> ifTooLarge(
            CompletableFuture<Void> sent, Supplier<CompletableFuture<Void>> instead) {
        return sent.exceptionallyComposeAsync(failure ->
                failure instanceof RecordTooLargeException ? instead.get() : CompletableFuture.failedFuture(failure));
    }

    @Override
    public void close() {
        schedules.close(Duration.ofSeconds(1));
        largeSchedules.close(Duration.ofSeconds(1));
        rejections.close(Duration.ofSeconds(1));
    }

    /** For a rejection that its topic refuses. The history has the event. */
    private ProducerRecord<byte[], byte[]> withoutEvent(Outgoing message) {
        return record(
                message,
                Json.bytes(((ObjectNode) Json.parseStored(message.data())).remove(List.of("event", "original"))));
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

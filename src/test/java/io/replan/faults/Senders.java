package io.replan.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.kafka.Brokers;
import io.replan.kafka.Topics;
import io.replan.testing.RunningService;
import io.replan.testing.TopicReader;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.core.ConditionTimeoutException;

/** Sends events to the events topic, writes each in a ledger, and lets the ledger follow what comes out. */
public final class Senders implements AutoCloseable {
    private static final int KEPT = 300;
    private static final int EVENTS_A_RETRACTION = 1000;

    private final Ledger ledger = new Ledger();
    private final Topics topics;
    private final Properties kafka;
    private Producer<byte[], byte[]> producer;
    private final Map<String, TopicReader> readers = new HashMap<>();
    private final Deque<ProducerRecord<byte[], byte[]>> recent = new ArrayDeque<>();
    private final AtomicReference<Exception> refusal = new AtomicReference<>();
    private int retractions;

    public Senders(RunningService service) {
        topics = service.topics();
        kafka = service.kafka();
        producer = RunningService.producer(kafka);
        follow(topics.schedules());
        follow(topics.rejected());
    }

    public Ledger ledger() {
        return ledger;
    }

    public synchronized void send(Sent event) {
        ledger.expect(event, true, true);
        repeatable(new ProducerRecord<>(topics.events(), event.key(), event.value()));
    }

    /** Mostly the shop's next event; now and then one that cannot apply, one on another partition, or no event at all. */
    public synchronized void sendMixed(Traffic shop, Random random) {
        if (random.nextInt(EVENTS_A_RETRACTION) == 0) {
            // If the order stayed cancelled, the stream's own cancelling of it would be rejected.
            Sent mistake = shop.event(
                    "order.cancelled",
                    "{\"id\": \"%s\"}".formatted(shop.openOrders().iterator().next()));
            send(mistake);
            send(shop.retraction(mistake.id()));
            retractions++;
        }
        switch (random.nextInt(50)) {
            case 0 -> {
                Sent event = shop.event("machine.down", "{\"machine\": \"no such\"}");
                ledger.expect(event, false, true);
                repeatable(new ProducerRecord<>(topics.events(), event.key(), event.value()));
            }
            case 1 -> {
                Sent event = shop.tick();
                ledger.expect(event, true, false);
                byte[] key = random.nextBoolean() ? null : event.key();
                repeatable(
                        new ProducerRecord<>(topics.events(), random.nextInt(topics.partitions()), key, event.value()));
            }
            case 2 -> {
                String id = shop.tick().id();
                Sent garbage = new Sent(shop.shop(), id, id);
                ledger.expect(garbage, false, true);
                produce(new ProducerRecord<>(topics.events(), garbage.key(), garbage.value()));
            }
            default -> send(shop.next());
        }
    }

    /** Odd names that must apply, a record that is too large, and an event whose id begins with "poison". */
    public synchronized void sendPoison(Traffic shop) {
        for (String name : List.of("note \\ud83d", "\u6f22".repeat(17_000), "plain")) {
            send(shop.event("shop.changed", "{\"meta\": {\"" + name + "\": 1}}"));
        }
        Sent tick = shop.tick();
        String id = "poison-" + tick.id();
        for (Sent bad : List.of(
                new Sent(shop.shop(), tick.id(), tick.id() + " ".repeat(9 << 20)),
                new Sent(shop.shop(), id, tick.json().replace('"' + tick.id() + '"', '"' + id + '"')))) {
            ledger.expect(bad, false, true);
            produce(new ProducerRecord<>(topics.events(), bad.key(), bad.value()));
        }
    }

    public synchronized int retractions() {
        return retractions;
    }

    /** Deleting a topic destroys what is unread, so all must have come out. Nothing is sent until it is gone. */
    public synchronized void deleteTopic(String topic, Runnable awaitQuiet, Runnable meanwhile) {
        awaitQuiet.run();
        try (Admin admin = Admin.create(kafka)) {
            Optional.ofNullable(readers.remove(topic)).ifPresent(TopicReader::close);
            String old = Brokers.answer(admin.describeTopics(List.of(topic)).allTopicNames())
                    .get(topic)
                    .topicId()
                    .toString();
            Brokers.answer(admin.deleteTopics(List.of(topic)).all());
            if (!topic.equals(topics.events())) {
                meanwhile.run();
            }
            await().atMost(RunningService.PATIENCE)
                    .until(() -> Brokers.answer(admin.listTopics().listings()).stream()
                            .anyMatch(one -> one.name().equals(topic)
                                    && !one.topicId().toString().equals(old)));
        }
        if (topic.equals(topics.events())) {
            producer.close(Duration.ZERO);
            producer = RunningService.producer(kafka);
        } else {
            follow(topic);
        }
    }

    /** As a sender that lost its acknowledgements would. */
    public synchronized void sendRecentAgain() {
        recent.forEach(this::produce);
    }

    /** Waits until all has come out and no promise is broken, and gives what is still wrong after {@code patience}. */
    public Map<Ledger.Breach, List<String>> settle(Duration patience) {
        producer.flush();
        assertThat(refusal.get()).as("Kafka refused an event").isNull();
        try {
            await().atMost(patience)
                    .pollInterval(Duration.ofMillis(100))
                    .until(() -> ledger.unsettled() == 0 && !ledger.breaches().containsKey(Ledger.Breach.STALE_LAST));
        } catch (ConditionTimeoutException e) {
            // The breaches say what is missing.
        }
        return ledger.breaches();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
        readers.values().forEach(TopicReader::close);
    }

    private void follow(String topic) {
        readers.put(
                topic,
                new TopicReader(kafka, topic, topic.equals(topics.schedules()) ? ledger::schedule : ledger::rejection));
    }

    private void repeatable(ProducerRecord<byte[], byte[]> record) {
        recent.addLast(record);
        if (recent.size() > KEPT) {
            recent.removeFirst();
        }
        produce(record);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps a failure.
    private void produce(ProducerRecord<byte[], byte[]> record) {
        producer.send(record, (unused, failure) -> refusal.compareAndSet(null, failure));
    }
}

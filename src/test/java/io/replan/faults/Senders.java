package io.replan.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.kafka.Topics;
import io.replan.testing.RunningService;
import io.replan.testing.TopicReader;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.awaitility.core.ConditionTimeoutException;

/** Sends events to the events topic, writes each in a ledger, and lets the ledger follow what comes out. */
public final class Senders implements AutoCloseable {
    private static final int KEPT = 300;

    private final Ledger ledger = new Ledger();
    private final Topics topics;
    private final Producer<byte[], byte[]> producer;
    private final List<TopicReader> readers;
    private final Deque<ProducerRecord<byte[], byte[]>> recent = new ArrayDeque<>();
    private final AtomicReference<Exception> refusal = new AtomicReference<>();

    public Senders(RunningService service) {
        topics = service.topics();
        producer = RunningService.producer(service.kafka());
        readers = List.of(
                new TopicReader(service.kafka(), topics.schedules(), ledger::schedule),
                new TopicReader(service.kafka(), topics.rejected(), ledger::rejection));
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
        readers.forEach(TopicReader::close);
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

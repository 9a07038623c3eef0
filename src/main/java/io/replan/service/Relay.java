package io.replan.service;

import static java.util.Objects.requireNonNull;

import io.replan.kafka.Publisher;
import io.replan.store.Outbox;
import io.replan.store.Outgoing;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Publishes the outbox. A shop's next schedule is sent only when Kafka has the one before, and a row is removed only
 * after that, so whichever instances send them, revisions first appear in order and with no gaps.
 */
@Singleton
final class Relay {
    /** How long a shop whose message failed stands aside for the others. */
    private static final Duration REST = Duration.ofSeconds(1);

    private final Outbox outbox;
    private final ShopStore store;
    private final Publisher publisher;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Threads.named("relay"));
    private final AtomicBoolean awake = new AtomicBoolean();
    private final Trouble reading = new Trouble("Reading the outbox");
    private final Trouble sending = new Trouble("Publishing");
    private final Map<String, Long> restingUntil = new HashMap<>();

    /** The schedules that this instance has begun to send and has not yet removed: the shop, by position. */
    private final Map<Long, String> inDoubt = new HashMap<>();

    Relay(Outbox outbox, ShopStore store, Publisher publisher) {
        this.outbox = outbox;
        this.store = store;
        this.publisher = publisher;
    }

    synchronized void wake() {
        if (!thread.isShutdown() && !awake.getAndSet(true)) {
            thread.execute(this::drain);
        }
    }

    void stop(Duration patience) {
        synchronized (this) {
            wake();
            thread.shutdown();
        }
        Threads.finish(thread, patience);
    }

    private void drain() {
        awake.set(false);
        try {
            for (List<Outbox.Entry> round = next(); !round.isEmpty(); round = next()) {
                List<Outbox.Entry> sent = send(round);
                if (!sent.isEmpty()) {
                    outbox.remove(sent).forEach(inDoubt::remove);
                }
            }
            reading.succeeded();
        } catch (RuntimeException | OutOfMemoryError e) {
            reading.failed(e);
        }
    }

    private List<Outbox.Entry> next() {
        repairStaleRepeats();
        restingUntil.values().removeIf(until -> System.nanoTime() - until > 0);
        return outbox.next(restingUntil.keySet());
    }

    private List<Outbox.Entry> send(List<Outbox.Entry> round) {
        Map<Outbox.Entry, Runnable> acknowledgements = new LinkedHashMap<>();
        long began = System.nanoTime();
        for (Outbox.Entry entry : round) {
            if (entry.message().kind() == Outgoing.Kind.SCHEDULE) {
                inDoubt.put(entry.position(), entry.message().shop());
            }
            acknowledgements.put(entry, publisher.publish(entry.message()));
            // Each send may block while Kafka is away. The rest can wait for the next round.
            if (System.nanoTime() - began > REST.toNanos()) {
                break;
            }
        }
        List<Outbox.Entry> sent = new ArrayList<>();
        acknowledgements.forEach((entry, acknowledgement) -> {
            try {
                acknowledgement.run();
                sent.add(entry);
            } catch (CompletionException e) {
                sending.failed(e);
                restingUntil.put(entry.message().shop(), System.nanoTime() + REST.toNanos());
            }
        });
        if (restingUntil.isEmpty()) {
            sending.succeeded();
        }
        return sent;
    }

    /**
     * A row that another instance removed while this one was sending it may have been followed by later revisions, and
     * this one's copy may have landed after those. A compacted topic would keep that copy, so the latest goes out again.
     */
    private void repairStaleRepeats() {
        if (!inDoubt.isEmpty()) {
            for (long position : outbox.missing(inDoubt)) {
                store.publishAgain(requireNonNull(inDoubt.get(position)));
                inDoubt.remove(position);
            }
        }
    }
}

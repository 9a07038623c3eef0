package io.replan.service;

import static java.util.Objects.requireNonNull;

import io.replan.kafka.Publisher;
import io.replan.store.Outbox;
import io.replan.store.Outgoing;
import io.replan.store.ShopStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the outbox's messages of one kind. A shop's next ones are sent only when Kafka has those before, and a row is
 * removed only after that, so whichever instances send them, revisions first appear in order and with no gaps. Nothing
 * here waits for Kafka's answer, so a shop whose partition is away holds up no other.
 */
final class Lane {
    /** How long a shop whose message failed stands aside for the others. */
    private static final Duration REST = Duration.ofSeconds(1);

    private record Answer(Outbox.Entry entry, @Nullable Throwable failure) {}

    private final Outgoing.Kind kind;
    private final Outbox outbox;
    private final ShopStore store;
    private final Publisher publisher;
    private final ExecutorService thread;
    private final AtomicBoolean awake = new AtomicBoolean();
    private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
    private final Trouble reading;
    private final Trouble sending;

    /** By shop, how many messages Kafka has yet to answer. */
    private final Map<String, Integer> underWay = new HashMap<>();

    /** The shops whose last message failed, and when each may try again. */
    private final Map<String, Long> restingUntil = new HashMap<>();

    /** The schedules that this instance has sent, or tried to, and has not removed: the shop, by position. */
    private final Map<Long, String> inDoubt = new HashMap<>();

    private volatile boolean idle = true;

    /** {@code things} names the messages in the log. */
    Lane(Outgoing.Kind kind, String things, Outbox outbox, ShopStore store, Publisher publisher) {
        this.kind = kind;
        this.outbox = outbox;
        this.store = store;
        this.publisher = publisher;
        this.thread = Executors.newSingleThreadExecutor(Threads.named(things));
        this.reading = new Trouble("Reading " + things + " from the outbox");
        this.sending = new Trouble("Publishing " + things);
    }

    synchronized void wake() {
        if (!thread.isShutdown() && !awake.getAndSet(true)) {
            idle = false;
            thread.execute(this::drain);
        }
    }

    boolean isIdle() {
        return idle;
    }

    synchronized void stop() {
        thread.shutdown();
    }

    private void drain() {
        awake.set(false);
        try {
            removeAnswered();
            repairStaleRepeats();
            send(outbox.next(kind, busyShops()));
            reading.succeeded();
        } catch (RuntimeException | OutOfMemoryError e) {
            reading.failed(e);
        }
        synchronized (this) {
            idle = underWay.isEmpty() && !awake.get();
        }
    }

    private Set<String> busyShops() {
        Set<String> busy = new HashSet<>(underWay.keySet());
        restingUntil.forEach((shop, until) -> {
            if (System.nanoTime() - until < 0) {
                busy.add(shop);
            }
        });
        return busy;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The outcome goes to the queue.
    private void send(List<Outbox.Entry> round) {
        long began = System.nanoTime();
        for (Outbox.Entry entry : round) {
            CompletableFuture<Void> sent = publisher.publish(entry.message());
            underWay.merge(entry.message().shop(), 1, Integer::sum);
            sent.whenComplete((unused, failure) -> {
                answers.add(new Answer(entry, failure));
                wake();
            });
            // Each send blocks while the topic is unknown. The rest can wait for the next round.
            if (System.nanoTime() - began > REST.toNanos()) {
                break;
            }
        }
        if (underWay.isEmpty()) {
            // Another instance has sent what these shops had.
            restingUntil.values().removeIf(until -> began - until > 0);
        }
        if (restingUntil.isEmpty()) {
            sending.succeeded();
        }
    }

    private void removeAnswered() {
        List<Outbox.Entry> sent = new ArrayList<>();
        for (Answer answer = answers.poll(); answer != null; answer = answers.poll()) {
            String shop = answer.entry().message().shop();
            underWay.computeIfPresent(shop, (unused, messages) -> messages > 1 ? messages - 1 : null);
            if (kind == Outgoing.Kind.SCHEDULE) {
                inDoubt.put(answer.entry().position(), shop);
            }
            if (answer.failure() == null) {
                sent.add(answer.entry());
                restingUntil.remove(shop);
            } else {
                sending.failed(answer.failure());
                restingUntil.put(shop, System.nanoTime() + REST.toNanos());
            }
        }
        if (!sent.isEmpty()) {
            outbox.remove(sent).forEach(inDoubt::remove);
        }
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

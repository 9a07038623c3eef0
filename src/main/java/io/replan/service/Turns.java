package io.replan.service;

import io.replan.shop.Policy;
import io.replan.solver.model.Budget;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * Shares the cores between shops. A shop has one turn at a time, and shops take turns in the order in which they asked.
 * A few turns run at once. One that runs long gives up its place and goes on beside the others, so it starves nobody.
 */
final class Turns {
    /** A turn holds its place for this long at most. */
    static final Duration QUICK = Duration.ofMillis(250);

    /** Under load, the searches of all shops in the queue share this much time on each core. */
    private static final Duration ROUND = Duration.ofMillis(400);

    /** So many new events cut a shop's search short, so that a long budget cannot fill the backlog. */
    private static final int PRESSING_EVENTS = 1000;

    /** What a shop does in its turn. */
    interface Job {
        /** Returns whether the shop needs another turn. */
        boolean run(String shop, Function<Policy, Budget> budget);
    }

    private final class Turn {
        final String shop;
        boolean holdsPlace = true;
        boolean searchesLong;
        boolean again;
        final long began = System.nanoTime();

        /** The time that its searches were given. */
        Duration granted = Duration.ZERO;

        final AtomicInteger newEvents = new AtomicInteger();

        Turn(String shop) {
            this.shop = shop;
        }

        boolean isPressed() {
            return stopping || newEvents.get() >= PRESSING_EVENTS;
        }
    }

    private final int cores;
    private final Job job;
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("worker"));
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(Threads.named("turns"));
    private final Set<String> queue = new LinkedHashSet<>();
    private final Map<String, Turn> running = new HashMap<>();
    private final AtomicInteger placesHeld = new AtomicInteger();
    private final Overhead overhead = new Overhead();
    private volatile boolean stopping;

    Turns(int cores, Job job) {
        this.cores = cores;
        this.job = job;
    }

    /** Gives the shop a turn that begins after this call. */
    synchronized void ask(String shop, int newEvents) {
        Turn turn = running.get(shop);
        if (turn == null) {
            queue.add(shop);
            startWhatFits();
        } else {
            turn.again = true;
            turn.newEvents.addAndGet(newEvents);
        }
    }

    /** Whether no quick turn needs a core. */
    boolean isIdle() {
        return placesHeld.get() == 0;
    }

    /** Whether more shops wait for a turn than can have one at once. */
    synchronized boolean isCrowded() {
        return queue.size() > 2 * cores;
    }

    /** Cuts the searches short, and waits for their commits. */
    void stop(Duration patience) {
        synchronized (this) {
            stopping = true;
        }
        timer.shutdownNow();
        Threads.finish(threads, patience);
    }

    /** There are two places a core, since a turn also waits for the database. */
    @SuppressWarnings("FutureReturnValueIgnored") // Leaving a place cannot fail.
    private void startWhatFits() {
        while (!stopping && !queue.isEmpty() && placesHeld.get() < 2 * cores && running.size() < 6 * cores) {
            Turn turn = new Turn(queue.iterator().next());
            queue.remove(turn.shop);
            running.put(turn.shop, turn);
            placesHeld.incrementAndGet();
            threads.execute(() -> run(turn));
            timer.schedule(() -> leavePlace(turn), QUICK.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private void run(Turn turn) {
        boolean more = false;
        try {
            more = job.run(turn.shop, policy -> budget(turn, policy.timeBudget()));
        } finally {
            end(turn, more);
        }
    }

    private synchronized void end(Turn turn, boolean more) {
        running.remove(turn.shop);
        overhead.note(Duration.ofNanos(System.nanoTime() - turn.began), turn.granted);
        if (more || turn.again) {
            queue.add(turn.shop);
        }
        leavePlace(turn);
    }

    private synchronized void leavePlace(Turn turn) {
        if (turn.holdsPlace) {
            turn.holdsPlace = false;
            placesHeld.decrementAndGet();
        }
        startWhatFits();
    }

    private synchronized Budget budget(Turn turn, Duration wanted) {
        long longSearches = running.values().stream()
                .filter(other -> other.searchesLong && other != turn)
                .count();
        turn.searchesLong = wanted.compareTo(QUICK) > 0 && longSearches < 2L * cores;
        Duration share = ROUND.multipliedBy(cores).dividedBy(queue.size() + running.size());
        Duration time = turn.searchesLong ? wanted : Collections.min(List.of(wanted, share, QUICK));
        Duration search = overhead.leaves(time);
        turn.granted = turn.granted.plus(search);
        return Budget.of(search).withThreads(cores / running.size()).until(turn::isPressed);
    }
}

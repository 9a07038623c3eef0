package io.replan.service;

import io.replan.store.Inbox;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The shops whose events are pouring in. A revision made now would be outdated at once, and would take the processor from
 * intake, so each waits until the stream slackens or it has a full turn's worth.
 */
final class Gathering {
    private static final Duration LULL = Duration.ofMillis(700);
    private static final Duration LONGEST = Duration.ofSeconds(5);

    private record Heap(long since, int events) {}

    private final Map<String, Heap> shops = new HashMap<>();
    private long pouredAt;

    synchronized void add(String shop, int events, long nanos) {
        pouredAt = nanos;
        shops.merge(shop, new Heap(nanos, events), (was, more) -> new Heap(was.since(), was.events() + more.events()));
    }

    synchronized boolean has(String shop) {
        return shops.containsKey(shop);
    }

    /** Lets go of the shops that have waited enough, and gives each one's number of new events. */
    synchronized Map<String, Integer> takeDue(long nanos) {
        Map<String, Integer> due = new LinkedHashMap<>();
        shops.forEach((shop, heap) -> {
            if (nanos - pouredAt > LULL.toNanos()
                    || nanos - heap.since() > LONGEST.toNanos()
                    || heap.events() >= Inbox.MOST_EVENTS_A_TURN) {
                due.put(shop, heap.events());
            }
        });
        shops.keySet().removeAll(due.keySet());
        return due;
    }
}

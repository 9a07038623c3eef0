package io.replan.service;

import io.replan.shop.Limits;
import io.replan.store.Inbox;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The stored events that wait, over all instances: counted about every second, and kept up in between. */
@Singleton
public final class Backlog {
    private final Map<String, Integer> events = new ConcurrentHashMap<>();
    private volatile Map<String, Inbox.Pile> counted = Map.of();

    /** While it is, posting to that shop is refused. Intake goes on, since other shops share its partition. */
    public boolean isFull(String shop) {
        return events.getOrDefault(shop, 0) >= Limits.CURRENT.backlog();
    }

    int size() {
        return events.values().stream().mapToInt(Integer::intValue).sum();
    }

    /** For how many seconds the oldest event has waited, for at most so many shops: those that wait longest. */
    List<Map.Entry<String, Double>> longestWaits(int shops) {
        return counted.entrySet().stream()
                .map(pile -> Map.entry(pile.getKey(), pile.getValue().oldestSeconds()))
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .limit(shops)
                .toList();
    }

    double longestWait() {
        return counted.values().stream()
                .mapToDouble(Inbox.Pile::oldestSeconds)
                .max()
                .orElse(0);
    }

    void counted(Map<String, Inbox.Pile> piles) {
        counted = piles;
        events.keySet().retainAll(piles.keySet());
        piles.forEach((shop, pile) -> events.put(shop, pile.events()));
    }

    void add(String shop, int more) {
        events.compute(shop, (unused, before) -> {
            int after = more + (before == null ? 0 : before);
            return after > 0 ? after : null;
        });
    }
}

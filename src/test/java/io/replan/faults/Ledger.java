package io.replan.faults;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.testing.TopicReader.Message;
import io.replan.testing.Traffic.Sent;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Holds the service to its promises from outside: it knows only what was sent, and what came out on the two topics. */
public final class Ledger {
    /** A promise that can be broken. */
    public enum Breach {
        LOST,
        TWICE,
        GAP,
        OUT_OF_ORDER,
        REPEAT_DIFFERS,
        STALE_LAST,
        WRONG_OUTCOME
    }

    private static final class Entry {
        final long sentAt = System.nanoTime();
        final boolean applies;
        /** Its place among the events whose order is promised; 0 for the others. */
        final long place;

        Entry(boolean applies, long place) {
            this.applies = applies;
            this.place = place;
        }
    }

    private static final class Account {
        final Map<String, Entry> events = new HashMap<>();
        final Map<String, Integer> publications = new HashMap<>();
        long highest;
        long last;
        long lastPlace;
        Set<String> orders = Set.of();
    }

    private final Map<String, Account> shops = new HashMap<>();
    private final Set<Entry> unsettled = new LinkedHashSet<>();
    private final Map<Breach, List<String>> breaches = new EnumMap<>(Breach.class);
    private final List<Long> waits = new ArrayList<>();
    private int events;
    private int repeats;

    /** Call it before the event is sent. {@code ordered} where it goes on its shop's partition. */
    public synchronized void expect(Sent event, boolean applies, boolean ordered) {
        Entry entry = new Entry(applies, ordered ? events + 1 : 0);
        events++;
        shops.computeIfAbsent(event.shop(), unused -> new Account()).events.put(event.id(), entry);
        unsettled.add(entry);
    }

    public synchronized void schedule(Message message) {
        Account shop = shops.get(message.key());
        if (shop == null || message.value() == null) {
            return;
        }
        JsonNode schedule = message.json();
        shop.last = schedule.path("revision").asLong();
        if (isRepeat(shop, message)) {
            return;
        }
        if (shop.last != shop.highest + 1) {
            breach(
                    shop.last > shop.highest ? Breach.GAP : Breach.OUT_OF_ORDER,
                    "%s: revision %d after %d".formatted(message.key(), shop.last, shop.highest));
        }
        shop.highest = Math.max(shop.highest, shop.last);
        shop.orders = new TreeSet<>(schedule.path("orders").findValuesAsText("id"));
        schedule.path("causes")
                .forEach(cause -> settle(shop, message, cause.path("id").asText(), true));
    }

    public synchronized void rejection(Message message) {
        Account shop = shops.get(message.key());
        if (shop != null && !isRepeat(shop, message)) {
            JsonNode rejection = message.json();
            // What is no event has no id; the harness sends its id as its bytes.
            String bytes = new String(
                    Base64.getDecoder().decode(rejection.path("original").asText()), StandardCharsets.UTF_8);
            settle(shop, message, rejection.path("id").asText(bytes.strip()), false);
        }
    }

    /** What is wrong if nothing more comes. */
    public synchronized Map<Breach, List<String>> breaches() {
        Map<Breach, List<String>> all = new EnumMap<>(Breach.class);
        breaches.forEach((breach, cases) -> all.put(breach, List.copyOf(cases)));
        shops.forEach((name, shop) -> {
            shop.events.forEach((id, entry) -> {
                if (unsettled.contains(entry)) {
                    all.computeIfAbsent(Breach.LOST, unused -> new ArrayList<>())
                            .add(name + ": " + id);
                }
            });
            if (shop.last != shop.highest) {
                all.computeIfAbsent(Breach.STALE_LAST, unused -> new ArrayList<>())
                        .add(name + ": " + shop.last);
            }
        });
        return all;
    }

    /** The orders of the shop's highest revision. */
    public synchronized Set<String> orders(String shop) {
        return shops.get(shop).orders;
    }

    /** Whether all that was sent before that {@link System#nanoTime} has come out. */
    public synchronized boolean settledUpTo(long nanos) {
        return unsettled.isEmpty() || unsettled.iterator().next().sentAt - nanos > 0;
    }

    public synchronized int unsettled() {
        return unsettled.size();
    }

    public synchronized int events() {
        return events;
    }

    public synchronized int repeats() {
        return repeats;
    }

    public synchronized long revisions() {
        return shops.values().stream().mapToLong(shop -> shop.highest).sum();
    }

    /** From sending to coming out, in nanoseconds and ascending, for the events settled since the last call. */
    public synchronized long[] takeWaits() {
        long[] taken = waits.stream().mapToLong(Long::longValue).sorted().toArray();
        waits.clear();
        return taken;
    }

    private boolean isRepeat(Account shop, Message message) {
        String id = message.headers().get("ce_id");
        int content = Objects.hash(message.headers(), Arrays.hashCode(message.value()));
        Integer first = shop.publications.putIfAbsent(id, content);
        if (first == null) {
            return false;
        }
        repeats++;
        if (first != content) {
            breach(Breach.REPEAT_DIFFERS, id);
        }
        return true;
    }

    private void settle(Account shop, Message message, String id, boolean applied) {
        String name = message.key() + ": " + id;
        Entry entry = shop.events.get(id);
        if (entry == null) {
            breach(Breach.WRONG_OUTCOME, name + " was never sent");
            return;
        }
        if (!unsettled.remove(entry)) {
            breach(Breach.TWICE, name);
            return;
        }
        waits.add(message.nanos() - entry.sentAt);
        if (applied != entry.applies) {
            breach(
                    Breach.WRONG_OUTCOME,
                    name
                            + (applied
                                    ? " was applied"
                                    : " was rejected: " + message.json().path("reason")));
        }
        if (applied && entry.place > 0) {
            if (entry.place < shop.lastPlace) {
                breach(Breach.OUT_OF_ORDER, name);
            }
            shop.lastPlace = entry.place;
        }
    }

    private void breach(Breach breach, String what) {
        breaches.computeIfAbsent(breach, unused -> new ArrayList<>()).add(what);
    }
}

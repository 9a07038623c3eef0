package io.replan.store;

import io.replan.format.CloudEvent;
import io.replan.store.history.History;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The identities of the events taken in, which tell a repeat from a new event. */
final class SeenEvents {
    private static final int CLAIMS_AT_ONCE = 20_000;

    private record Seen(String content, @Nullable String shop) {}

    private SeenEvents() {}

    /** Remembers all, and returns those that are no repeats. One that only claims to be a repeat comes back rejected. */
    static List<Arrival> withoutRepeats(Handle handle, List<Arrival> arrivals) {
        Map<String, Seen> known = remember(handle, arrivals);
        List<Arrival> fresh = new ArrayList<>();
        for (Arrival arrival : arrivals) {
            Seen earlier = known.putIfAbsent(
                    arrival.identity(),
                    new Seen(arrival.content(), arrival.received().shop()));
            if (earlier == null) {
                fresh.add(arrival);
            } else if (!earlier.content().equals(arrival.content())) {
                Arrival clash = arrival.asClash(
                        earlier.shop() == null
                                ? shopInHistory(handle, arrival.received().event())
                                : earlier.shop());
                if (remember(handle, List.of(clash)).isEmpty()) {
                    fresh.add(clash);
                }
            }
        }
        return fresh;
    }

    /** Records each identity with its first content, and returns those that were known before. */
    private static Map<String, Seen> remember(Handle handle, List<Arrival> arrivals) {
        // Sorted, so that two instances with the same records wait for each other and do not deadlock.
        Map<String, Arrival> first = new TreeMap<>();
        arrivals.forEach(arrival -> first.putIfAbsent(arrival.identity(), arrival));
        handle.createQuery("""
                        insert into seen_event (identity, content, shop)
                        select decode(identity, 'hex'), decode(content, 'hex'), shop
                        from unnest(:identities, :contents, :shops) as given (identity, content, shop)
                        on conflict do nothing returning encode(identity, 'hex')""")
                .bindArray("identities", String.class, first.keySet())
                .bindArray(
                        "contents",
                        String.class,
                        first.values().stream().map(Arrival::content).toList())
                .bindArray(
                        "shops",
                        String.class,
                        first.values().stream()
                                .map(one -> one.received().shop())
                                .toList())
                .mapTo(String.class)
                .list()
                .forEach(first::remove);
        Map<String, Seen> known = new HashMap<>();
        if (!first.isEmpty()) {
            handle.createQuery("""
                            select given, encode(content, 'hex'), shop from unnest(:identities) as given,
                            lateral (select * from seen_event where identity = decode(given, 'hex') limit 1) seen""")
                    .bindArray("identities", String.class, first.keySet())
                    .map((row, unused) -> Map.entry(row.getString(1), new Seen(row.getString(2), row.getString(3))))
                    .forEach(entry -> known.put(entry.getKey(), entry.getValue()));
        }
        return known;
    }

    /** Version 0.1.0 did not keep the shop beside an identity. */
    private static @Nullable String shopInHistory(Handle handle, @Nullable CloudEvent event) {
        return event == null
                ? null
                : handle.select("""
                        select shop.id from shop, lateral (
                            select revision from history_event where shop = shop.id and id = ? and source = ?
                            order by position limit 1) used
                        order by revision is null limit 1""", event.id(), event.source())
                        .mapTo(String.class)
                        .findOne()
                        .orElse(null);
    }

    /** Gives the shop those of its identities that 0.1.0 stored without one. A rejected clash's belongs to another event. */
    static void claim(Database database, String shop) {
        long last = new History(database.jdbi()).head(shop).position();
        for (long after = 0; after < last; after += CLAIMS_AT_ONCE) {
            long from = after;
            database.inTransaction(handle -> handle.createUpdate("""
                            update seen_event set shop = :shop where shop is null and identity = any(array(
                                select sha256(int4send(octet_length(source)) || convert_to(source, 'UTF8')
                                              || int4send(octet_length(id)) || convert_to(id, 'UTF8'))
                                from history_event where shop = :shop and position > :from and position <= :to
                                    and (revision > 0 or position('has the same source and id' in record) = 0)))""")
                    .bind("shop", shop)
                    .bind("from", from)
                    .bind("to", from + CLAIMS_AT_ONCE)
                    .execute());
        }
    }
}

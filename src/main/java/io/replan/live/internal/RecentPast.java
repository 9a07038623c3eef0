package io.replan.live.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.live.ShopState;
import io.replan.schedule.Cause;
import io.replan.schedule.Task;
import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** As much of a shop's history as a retraction can reach, kept small: states share their orders, and plans are excerpts. */
final class RecentPast implements Past {
    private static final int EVENTS_BETWEEN_TRIMS = 500;

    /** A shop without the maps, which take far more room than lists of the same orders and machines. */
    private record Snapshot(Shop bare, List<Machine> machines, List<Order> orders) {
        static Snapshot of(Shop shop) {
            return new Snapshot(
                    shop.withMachines(Map.of()).withOrders(Map.of()),
                    List.copyOf(shop.machines().values()),
                    List.copyOf(shop.orders().values()));
        }

        Shop shop() {
            Map<String, Machine> machinesById = new LinkedHashMap<>();
            Map<String, Order> ordersById = new LinkedHashMap<>();
            machines.forEach(machine -> machinesById.put(machine.id(), machine));
            orders.forEach(order -> ordersById.put(order.id(), order));
            return bare.withMachines(machinesById).withOrders(ordersById);
        }
    }

    /** An event with its data compressed, since a sync can have megabytes of it. */
    private record Packed(CloudEvent envelope, byte[] data) {
        private static final byte[] INLINE = {};

        static Packed of(CloudEvent event) {
            if (!event.data().has("orders")) {
                return new Packed(event, INLINE);
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (OutputStream out = new DeflaterOutputStream(bytes)) {
                out.write(Json.bytes(event.data()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return new Packed(with(event, Json.object()), bytes.toByteArray());
        }

        CloudEvent event() {
            if (data.length == 0) {
                return envelope;
            }
            try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(data))) {
                return with(envelope, Json.parseStored(in.readAllBytes()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static CloudEvent with(CloudEvent event, JsonNode data) {
            return new CloudEvent(event.source(), event.id(), event.type(), event.subject(), event.time(), data);
        }
    }

    /** @param before how many events were applied before its own */
    private record Entry(
            long before, Rules rules, List<Packed> events, long planAsOf, List<Task> plan, Snapshot after) {}

    /** @param count how many events were applied up to it */
    private record Applied(long revision, String type, long count) {}

    private final @Nullable Past earlier;
    private final NavigableMap<Long, Entry> revisions = new TreeMap<>();
    private final Map<Cause, Applied> events = new HashMap<>();
    private final NavigableMap<Long, Cause> retractions = new TreeMap<>();
    private final Set<Cause> rejected = new LinkedHashSet<>();
    private long count;
    private long trimmedAt;

    /** @param earlier the history before this one's first revision */
    RecentPast(@Nullable Past earlier) {
        this.earlier = earlier;
    }

    void add(@Nullable ShopState before, List<CloudEvent> applied, Rules rules, ShopState after) {
        if (before != null && revisions.isEmpty()) {
            revisions.put(
                    before.schedule().revision(),
                    new Entry(count, rules, List.of(), 0, List.of(), Snapshot.of(before.shop())));
        }
        if (applied.isEmpty()) {
            return;
        }
        long number = after.schedule().revision();
        long asOf = before == null ? 0 : before.schedule().asOf();
        List<Task> plan = before == null
                ? List.of()
                : Excerpt.of(applied, asOf).from(before.schedule().tasks());
        revisions.put(
                number,
                new Entry(
                        count,
                        rules,
                        applied.stream().map(Packed::of).toList(),
                        asOf,
                        plan,
                        Snapshot.of(after.shop())));
        for (CloudEvent event : applied) {
            events.put(event.cause(), new Applied(number, event.type(), ++count));
            if (event.type().equals(RETRACTION)) {
                retractions.put(number, Past.target(event));
            }
        }
        if (earlier == null && count - trimmedAt >= EVENTS_BETWEEN_TRIMS) {
            trim();
        }
    }

    void rejected(Cause event) {
        rejected.add(event);
        if (rejected.size() > RETRACTABLE) {
            rejected.remove(rejected.iterator().next());
        }
    }

    @Override
    public @Nullable Place find(Cause event) {
        Applied own = events.get(event);
        if (own != null) {
            return new Place(own.revision(), own.type(), count - own.count());
        }
        Place place = earlier == null ? null : earlier.find(event);
        return place == null ? null : new Place(place.revision(), place.type(), place.later() + count);
    }

    @Override
    public boolean wasRejected(Cause event) {
        return rejected.contains(event) || (earlier != null && earlier.wasRejected(event));
    }

    @Override
    public List<Cause> retractedSince(long revision) {
        List<Cause> all = new ArrayList<>(earlier == null ? List.of() : earlier.retractedSince(revision));
        all.addAll(retractions.tailMap(revision).values());
        return all;
    }

    @Override
    public Stream<Revision> since(long revision) {
        Stream<Revision> own = revisions.tailMap(revision).entrySet().stream()
                .filter(entry -> !entry.getValue().events().isEmpty())
                .map(entry -> unpacked(entry.getKey(), entry.getValue()));
        return earlier == null ? own : Stream.concat(earlier.since(revision), own);
    }

    @Override
    public @Nullable Shop shopAt(long revision) {
        Map.Entry<Long, Entry> entry = revisions.floorEntry(revision);
        if (entry != null) {
            return entry.getValue().after().shop();
        }
        return earlier == null ? null : earlier.shopAt(revision);
    }

    private static Revision unpacked(long number, Entry entry) {
        return new Revision(
                number,
                entry.rules(),
                entry.events().stream().map(Packed::event).toList(),
                entry.planAsOf(),
                entry::plan);
    }

    /** Forgets what no retraction can reach any more, neither by itself nor through those that it overlaps. */
    private void trim() {
        trimmedAt = count;
        long oldest = Long.MAX_VALUE;
        for (Map.Entry<Long, Entry> entry : revisions.descendingMap().entrySet()) {
            long number = entry.getKey();
            long later = count
                    - entry.getValue().before()
                    - entry.getValue().events().size();
            if (later >= MOST_REPLAYED || (later >= RETRACTABLE && number < oldest)) {
                // This one stays, as the state from which the next is replayed.
                forgetBefore(number);
                return;
            }
            Applied target = retractions.containsKey(number) ? events.get(retractions.get(number)) : null;
            oldest = Math.min(oldest, target == null ? number : target.revision());
        }
    }

    private void forgetBefore(long revision) {
        Map<Long, Entry> old = revisions.headMap(revision);
        old.values()
                .forEach(entry -> entry.events()
                        .forEach(event -> events.remove(event.envelope().cause())));
        old.clear();
        retractions.headMap(revision).clear();
    }
}

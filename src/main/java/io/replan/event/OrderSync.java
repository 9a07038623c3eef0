package io.replan.event;

import io.replan.shop.BadInputException;
import io.replan.shop.BadInputException.Fault;
import io.replan.shop.Order;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Brings a shop's orders into line with an ERP's list, whole or not at all. */
record OrderSync(Ledger ledger) {
    private static final int MOST_FAULTS = 1000;
    private static final int MOST_NAMED = 5;

    void apply(Event.OrdersSynced sync) {
        OrderEvents events = new OrderEvents(ledger);
        Map<String, Order> before = new LinkedHashMap<>(ledger.shop().orders());
        List<Fault> faults = new ArrayList<>(sync.faults());
        List<String> overruled = new ArrayList<>();
        Set<String> listed = new HashSet<>();
        Set<String> unread = new HashSet<>();
        for (Event.OrdersSynced.Listed entry : sync.orders()) {
            listed.add(entry.id());
            if (entry.order() == null) {
                unread.add(entry.id());
            } else if (!entry.fields().overruled().isEmpty()) {
                overruled.add(entry.id());
            }
        }
        forEach(sync, faults, (order, fields) -> {
            Order was = before.get(order.id());
            if (was != null) {
                events.replace(was, order, fields);
            } else if (!ledger.hasJustClosed(order.id())) {
                events.add(order, fields.set());
            }
        });
        // An order may wait for one that is further down the list.
        forEach(sync, faults, (order, fields) -> {
            Order was = before.get(order.id());
            if (ledger.shop().orders().containsKey(order.id())
                    && order.awaited().stream()
                            .noneMatch(
                                    id -> unread.contains(id) && !sync.faults().isEmpty())) {
                events.checkAfter(order, was == null ? List.of() : was.awaited());
            }
        });
        refuse(faults);
        if (sync.missing() != null) {
            close(
                    before.values().stream()
                            .filter(order -> !listed.contains(order.id()))
                            .toList(),
                    sync.missing(),
                    before.size(),
                    overruled);
        }
        events.checkSize();
        if (!overruled.isEmpty()) {
            ledger.warn(
                    "The list, of %s, is older than other events about %s, so it leaves what those have set. If it is right, send a newer one."
                            .formatted(ledger.shop().localTime(ledger.time), some(overruled)));
        }
    }

    private static void forEach(Event.OrdersSynced sync, List<Fault> faults, BiConsumer<Order, Event.Fields> action) {
        for (int at = 0; at < sync.orders().size(); at++) {
            Event.OrdersSynced.Listed entry = sync.orders().get(at);
            try {
                if (entry.order() != null) {
                    action.accept(entry.order(), entry.fields());
                }
            } catch (BadInputException e) {
                for (Fault fault : e.faults()) {
                    faults.add(new Fault(
                            "data.orders[%d]%s (order \"%s\")"
                                    .formatted(at, fault.place().substring("data".length()), entry.id()),
                            fault.message()));
                }
            }
        }
    }

    private static void refuse(List<Fault> faults) {
        if (faults.size() > MOST_FAULTS) {
            Fault rest =
                    new Fault("", "There are %d more faults. Mend these first.".formatted(faults.size() - MOST_FAULTS));
            throw new BadInputException(Stream.concat(faults.stream().limit(MOST_FAULTS), Stream.of(rest))
                    .toList());
        }
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
    }

    /** An order that arrived after the list was made cannot be on it, and stays. */
    private void close(List<Order> missing, Closure closure, int open, List<String> overruled) {
        List<String> leaving = new ArrayList<>();
        for (Order order : missing) {
            (Stamps.isNewer(ledger, order.progress().setAt(), OrderEvents.ARRIVAL) ? overruled : leaving)
                    .add(order.id());
        }
        leaving.forEach(id -> ledger.close(id, closure));
        if (!leaving.isEmpty()) {
            ledger.note(Effect.UPSETS_PLAN);
        }
        if (closure == Closure.CANCELLED) {
            new OrderEvents(ledger).warnOfFreed(Set.copyOf(leaving));
        }
        if (2 * leaving.size() > open) {
            ledger.warn(
                    "The list %s %d of the %d open orders, which is more than half: %s. If the export was incomplete, take it back with event.retracted."
                            .formatted(
                                    closure == Closure.CANCELLED ? "cancels" : "completes",
                                    leaving.size(),
                                    open,
                                    some(leaving)));
        }
    }

    private static String some(List<String> orders) {
        String named = String.join(", ", orders.subList(0, Math.min(MOST_NAMED, orders.size())));
        return orders.size() > MOST_NAMED ? named + " and " + (orders.size() - MOST_NAMED) + " more" : named;
    }
}

package io.replan.format;

import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.event.Event;
import io.replan.shop.BadInputException;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads an ERP's list of orders. Each is read apart, so that the sound ones can still be tried, and every fault named. */
record SyncReader(Shop shop, ClosedOrders closed, long time, OrderReader orders) {
    private static final List<String> MISSING = List.of("keep", "cancel", "complete");

    Event read(Field data) {
        Field list = data.object(List.of("orders", "missing")).get("orders");
        if (!list.given()) {
            list.expected("a list of orders");
        }
        List<Event.OrdersSynced.Listed> listed = new ArrayList<>();
        List<BadInputException.Fault> faults = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        for (Field item : list.items()) {
            Field order = item.apart();
            String id = order.value().path("id").asText();
            try {
                if (!ids.add(id) && !id.isEmpty()) {
                    order.get("id").fault(Words.quote(id) + " is used twice in this list. List each order once.");
                }
                listed.add(order.finish(order(order)));
            } catch (BadInputException e) {
                listed.add(new Event.OrdersSynced.Listed(id, null, Event.Fields.UNKNOWN));
                faults.addAll(e.faults());
            }
        }
        Closure missing = switch (data.get("missing")
                .or("keep", field -> field.choice("way to treat missing orders", MISSING, name -> name))) {
            case "cancel" -> Closure.CANCELLED;
            case "complete" -> Closure.FINISHED;
            default -> null;
        };
        return new Event.OrdersSynced(listed, missing, faults);
    }

    private Event.OrdersSynced.Listed order(Field order) {
        String id = order.object(OrderReader.FIELDS).get("id").id();
        Order was = shop.orders().get(id);
        if (was == null && closed.find(id) != null) {
            return new Event.OrdersSynced.Listed(id, null, Event.Fields.UNKNOWN);
        }
        ChangeReader<Order> read = was == null
                ? ChangeReader.read(order, Map.of(), time, orders::read)
                : ChangeReader.read(order, was.progress().setAt(), time, change -> orders.change(was, change));
        return new Event.OrdersSynced.Listed(id, read.changed(), read.fields());
    }
}

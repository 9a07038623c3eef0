package io.replan.format.file.internal;

import static io.replan.format.file.internal.OrderUpdate.byId;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.event.ClosedOrders;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.ShopJson;
import io.replan.format.file.ShopFile;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Shop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The events that bring a shop up to an export, and an account of them. The shop's own plant, pins and progress stay. */
public final class OrderSync {
    /** What may become of open orders that an export does not list. */
    public static final List<String> MISSING = List.of("keep", "cancel", "complete");

    private static final List<String> LISTS =
            List.of("new", "changed", "missing", "finished", "cancelled", "held", "closed", "done", "machines");

    private final ObjectNode account = Json.object();
    private final ArrayNode events = account.arrayNode();
    private final List<Runnable> reports = new ArrayList<>();
    private final Shop shop;
    private final JsonNode state;
    private final Map<String, List<Task>> tasks;
    private final long time;

    public OrderSync(Shop shop, Schedule schedule, long time) {
        this.shop = shop;
        this.time = time;
        state = written(shop);
        tasks = schedule.tasks().stream()
                .collect(Collectors.groupingBy(task -> task.id().order()));
        LISTS.forEach(account::putArray);
    }

    /** The lists of what is new, changed, missing and so on, and the {@code events}, which lack only their source and id. */
    public ObjectNode with(ShopFile file, Habits habits, String missing, ClosedOrders closed) {
        plant(written(file.shop()), habits);
        ArrayNode orders = orders(file, closed);
        Map<String, JsonNode> listed = byId(orders);
        shop.orders().keySet().stream().filter(id -> !listed.containsKey(id)).forEach(list("missing")::add);
        if (!list("new").isEmpty()
                || !list("changed").isEmpty()
                || (!list("missing").isEmpty() && !missing.equals("keep"))) {
            event("orders.synced").put("missing", missing).set("orders", orders);
        }
        reports.forEach(Runnable::run);
        return account.set("events", events);
    }

    private void plant(JsonNode file, Habits habits) {
        ObjectNode change = Json.object();
        for (String kind : List.of("calendars", "resources")) {
            added(file, kind).forEach(item -> change.withArrayProperty(kind).add(item));
        }
        ObjectNode meta = habits.addedTo(state.path("meta"));
        if (meta != null) {
            change.set("meta", meta);
        }
        if (!change.isEmpty()) {
            event("shop.changed").setAll(change);
        }
        added(file, "materials").forEach(material -> event("material.changed").setAll(material));
        Set<JsonNode> calendars = state.path("machines")
                .valueStream()
                .map(one -> one.path("calendar"))
                .collect(Collectors.toSet());
        for (ObjectNode machine : added(file, "machines")) {
            // A machine that the export only names would otherwise work day and night.
            if (calendars.size() == 1 && calendars.iterator().next().isTextual()) {
                machine.putIfAbsent("calendar", calendars.iterator().next());
            }
            event("machine.added").setAll(machine);
            list("machines").add(machine.path("id"));
        }
    }

    private List<ObjectNode> added(JsonNode file, String kind) {
        Map<String, JsonNode> known = byId(state.path(kind));
        return file.path(kind)
                .valueStream()
                .filter(item -> !known.containsKey(item.path("id").asText()))
                .map(ObjectNode.class::cast)
                .toList();
    }

    private ArrayNode orders(ShopFile file, ClosedOrders closed) {
        Map<String, JsonNode> known = byId(state.path("orders"));
        // Written as the shop's own, the file's times are in the shop's unit and compare with those that it has.
        Map<String, JsonNode> listed =
                byId(written(shop.withOrders(file.shop().orders())).path("orders"));
        Set<String> operationFields = file.document()
                .path("orders")
                .valueStream()
                .flatMap(order -> order.path("operations").valueStream())
                .flatMap(JsonNode::propertyStream)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        ArrayNode orders = account.arrayNode();
        byId(file.document().path("orders")).forEach((id, given) -> {
            JsonNode was = known.getOrDefault(id, MissingNode.getInstance());
            if (was.isMissingNode() && closed.find(id) != null) {
                list("closed").add(id);
                return;
            }
            JsonNode now = listed.getOrDefault(id, given);
            OrderUpdate update = new OrderUpdate(was, now, given, operationFields);
            orders.add(update.fields);
            tell(was, update.fields);
            reports.add(() -> update.done.forEach(operation -> complete(id, operation)));
            if (now.at("/progress/held").asBoolean()
                    && !was.at("/progress/held").asBoolean()) {
                list("held").add(id);
                reports.add(() -> event("order.held").put("id", id));
            }
        });
        file.finished().stream().filter(known::containsKey).forEach(id -> {
            orders.addObject().put("id", id);
            list("finished").add(id);
            reports.add(() -> byId(known.getOrDefault(id, state).path("operations"))
                    .keySet()
                    .forEach(step -> complete(id, step)));
        });
        file.cancelled().stream().filter(known::containsKey).forEach(id -> {
            orders.addObject().put("id", id);
            list("cancelled").add(id);
            reports.add(() -> event("order.cancelled").put("id", id));
        });
        return orders;
    }

    private void tell(JsonNode was, ObjectNode fields) {
        if (was.isMissingNode()) {
            list("new").add(fields.path("id"));
        } else if (fields.size() > 1) {
            ObjectNode entry = list("changed").addObject().set("id", fields.path("id"));
            ArrayNode changes = entry.putArray("fields");
            fields.propertyStream().skip(1).forEach(field -> {
                ObjectNode change = changes.addObject().put("field", field.getKey());
                if (field.getKey().equals("operations") && !route(was).equals(route(fields))) {
                    change.put("before", route(was)).put("after", route(fields));
                }
                if (was.path(field.getKey()).isValueNode()) {
                    change.set("before", was.path(field.getKey()));
                }
                if (field.getValue().isValueNode() && !field.getValue().isNull()) {
                    change.set("after", field.getValue());
                }
            });
        }
    }

    private static String route(JsonNode order) {
        return String.join(" › ", byId(order.path("operations")).keySet());
    }

    /** Each of its batches that the shop does not know to be done. A blocked one is not in the schedule. */
    private void complete(String order, String operation) {
        List<Task> own = tasks.getOrDefault(order, List.of()).stream()
                .filter(task -> task.id().operation().equals(operation))
                .toList();
        List<Integer> batches = own.isEmpty()
                ? List.of(1)
                : own.stream()
                        .filter(task -> task.state() != Task.State.DONE)
                        .map(task -> task.id().batch())
                        .toList();
        if (!batches.isEmpty()) {
            list("done").addObject().put("order", order).put("operation", operation);
        }
        batches.forEach(batch -> event("operation.completed")
                .put("order", order)
                .put("operation", operation)
                .put("batch", batch));
    }

    /** Adds an event, and gives its data. */
    private ObjectNode event(String type) {
        return events.addObject()
                .put("type", type)
                .put("time", Iso.instant(time))
                .putObject("data");
    }

    private ArrayNode list(String name) {
        return account.withArrayProperty(name);
    }

    private static JsonNode written(Shop shop) {
        return Json.parseStored(ShopJson.write(shop));
    }
}

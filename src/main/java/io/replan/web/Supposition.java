package io.replan.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.ShopJson;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Progress;
import io.replan.shop.Shop;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Restates a shop with a new order, so that its best plan answers a question about that order.
 *
 * @param before the plan without the order
 */
record Supposition(Shop shop, Schedule before, String id) {
    private static final BigDecimal URGENT = BigDecimal.valueOf(10_000);
    private static final BigDecimal YIELDING = BigDecimal.ONE.movePointLeft(Limits.AMOUNT_DECIMALS);

    /** The order in a hurry, among only what it cannot overtake: begun, pinned and frozen work, and what it waits for. */
    Shop alone() {
        Set<String> active = unavoidable();
        Map<String, Order> orders = new LinkedHashMap<>();
        shop.orders().forEach((name, order) -> {
            if (active.contains(name)) {
                orders.put(name, order);
            } else if (!order.progress().tasks().isEmpty()) {
                orders.put(name, order.withProgress(order.progress().withHeld(true)));
            }
        });
        return hurried(shop.withOrders(orders), URGENT, order -> {});
    }

    /** The shop as it is, with the order pinned where a plan has it. */
    Shop pinnedAs(Schedule plan) {
        return pinned(shop, plan, id::equals);
    }

    /** The order in a hurry, where nothing else may move. */
    Shop othersPinned() {
        return pinned(hurried(shop, BigDecimal.ONE, order -> {}), before, other -> !other.equals(id));
    }

    /** The order in a hurry, but of next to no weight, and each other order due at its limit: harm is then tardiness. */
    Shop yielding(Map<String, Long> limits, @Nullable Long notBefore) {
        return hurried(shop, YIELDING, order -> {
            Long limit = limits.get(order.path("id").asText());
            if (limit != null) {
                order.put("due", Iso.instant(limit)).remove("weight");
            } else if (notBefore != null && order.path("id").asText().equals(id)) {
                order.put(
                        "release",
                        Iso.instant(Math.max(
                                notBefore, Objects.requireNonNullElse(order(id).release(), notBefore))));
            }
        });
    }

    private Set<String> unavoidable() {
        Set<String> found = new HashSet<>();
        Deque<String> next = new ArrayDeque<>(List.of(id));
        long frozen = shop.asOf() + shop.policy().freeze().toSeconds();
        before.tasks().stream()
                .filter(task -> task.state() == Task.State.PLANNED && (task.pinned() || task.begin() < frozen))
                .forEach(task -> next.add(task.id().order()));
        Set<String> materials = new HashSet<>();
        while (!next.isEmpty()) {
            Order order = shop.orders().get(next.pop());
            if (order != null && found.add(order.id())) {
                next.addAll(order.awaited());
                order.operations().stream()
                        .flatMap(operation -> operation.usage().consumes().keySet().stream())
                        .filter(materials::add)
                        .forEach(material -> next.addAll(makersOf(material)));
            }
        }
        return found;
    }

    private List<String> makersOf(String material) {
        return shop.orders().values().stream()
                .filter(order -> order.operations().stream()
                        .anyMatch(step -> step.usage().produces().containsKey(material)))
                .map(Order::id)
                .toList();
    }

    private Order order(String name) {
        return Objects.requireNonNull(shop.orders().get(name));
    }

    /** The order is due at once, so that each minute until its end is tardiness. */
    private Shop hurried(Shop base, BigDecimal weight, Consumer<ObjectNode> eachOrder) {
        ObjectNode document = (ObjectNode) Json.parseStored(ShopJson.write(base));
        document.put("objective", "total-tardiness");
        document.withObjectProperty("policy").put("stability", 0).put("solver", "auto");
        for (JsonNode order : document.path("orders")) {
            eachOrder.accept((ObjectNode) order);
            if (order.path("id").asText().equals(id)) {
                ((ObjectNode) order).put("due", Iso.instant(shop.asOf())).put("weight", weight);
            }
        }
        return ShopJson.readStored(Json.bytes(document));
    }

    private static Shop pinned(Shop base, Schedule plan, Predicate<String> which) {
        Map<String, Order> orders = new LinkedHashMap<>(base.orders());
        for (Task task : plan.tasks()) {
            if (task.state() == Task.State.PLANNED && which.test(task.id().order())) {
                orders.computeIfPresent(task.id().order(), (name, order) -> {
                    Progress progress = order.progress();
                    String operation = task.id().operation();
                    int batch = task.id().batch();
                    return order.withProgress(progress.with(
                            operation,
                            batch,
                            task.pieces(),
                            progress.of(operation, batch).withPin(new Pin(task.machine(), task.start()))));
                });
            }
        }
        return base.withOrders(orders);
    }
}

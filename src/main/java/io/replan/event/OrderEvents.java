package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.shop.Order;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies the events about whole orders. */
record OrderEvents(Ledger ledger) {
    void arrive(Order order) {
        if (ledger.shop().orders().containsKey(order.id())) {
            throw new BadInputException(
                    "data.id",
                    "Order \"%s\" is open already. Send order.changed, or use another id.".formatted(order.id()));
        }
        Closure closure = ledger.closure(order.id());
        if (closure != null) {
            throw new BadInputException(
                    "data.id", staysClosed(order.id(), closure) + " Give the new order another id.");
        }
        checkAfter(order, List.of());
        ledger.put(order);
        checkSize();
        ledger.note(Effect.ADDS_CHOICES);
    }

    void change(String id, @Nullable Order changed) {
        Order was = open(id);
        if (was == null || changed == null) {
            return;
        }
        checkAfter(changed, was.awaited());
        Order order = new OrderChange(ledger, was, changed).carryProgress();
        ledger.put(order);
        if (order.fewestTasks() > was.fewestTasks()) {
            checkSize();
        }
        if (!order.withoutMeta().equals(was.withoutMeta())) {
            ledger.note(Effect.UPSETS_PLAN);
        }
    }

    void cancel(String id) {
        if (!ledger.shop().orders().containsKey(id) && ledger.closure(id) == Closure.CANCELLED) {
            ledger.warn("Order %s was cancelled already.".formatted(id));
        } else if (open(id) != null) {
            ledger.close(id, Closure.CANCELLED);
            ledger.note(Effect.UPSETS_PLAN);
            ledger.shop().orders().values().stream()
                    .filter(order -> order.awaited().contains(id))
                    .forEach(order -> ledger.warn(
                            "Order %s no longer waits for order %s, which is cancelled.".formatted(order.id(), id)));
        }
    }

    void hold(String id, boolean held) {
        Order order = open(id);
        if (order != null && order.progress().held() != held) {
            ledger.put(order.withProgress(order.progress().withHeld(held)));
            ledger.note(Effect.UPSETS_PLAN);
        }
    }

    static String staysClosed(String id, Closure closure) {
        return "Order \"%s\" is %s, and stays so.".formatted(id, closure.name().toLowerCase(Locale.ROOT));
    }

    static BadInputException notOpen(String place, String id, @Nullable Closure closure) {
        return new BadInputException(
                place,
                closure == null
                        ? "The shop has no order \"%s\". Check the id, or send order.arrived first.".formatted(id)
                        : staysClosed(id, closure) + " For more work, send a new order.");
    }

    /** Null for an order that is only assumed to be finished: the sender could not know that, so it is no error. */
    private @Nullable Order open(String id) {
        Order order = ledger.shop().orders().get(id);
        if (order == null) {
            Closure closure = ledger.closure(id);
            if (closure != Closure.FINISHED || !ledger.shop().policy().assumesProgress()) {
                throw notOpen("data.id", id, closure);
            }
            ledger.warn(staysClosed(id, closure) + " The event about it changes nothing.");
        }
        return order;
    }

    private void checkAfter(Order order, List<String> checked) {
        if (order.awaited().equals(checked)) {
            return;
        }
        Map<String, Order> orders = ledger.shop().orders();
        for (String id : order.awaited()) {
            if (!id.equals(order.id())
                    && !checked.contains(id)
                    && !orders.containsKey(id)
                    && ledger.closure(id) == null) {
                throw notOpen("data.after", id, null);
            }
        }
        Map<String, String> reachedThrough = new HashMap<>();
        Deque<String> next = new ArrayDeque<>(order.awaited());
        order.awaited().forEach(id -> reachedThrough.put(id, id));
        while (!next.isEmpty()) {
            String id = next.pop();
            String first = requireNonNull(reachedThrough.get(id));
            if (id.equals(order.id())) {
                throw new BadInputException(
                        "data.after",
                        "Waiting for \"%s\" would make order \"%s\" wait for itself, in a cycle. Remove that link."
                                .formatted(first, id));
            }
            Order earlier = orders.get(id);
            for (String link : earlier == null ? List.<String>of() : earlier.awaited()) {
                if (reachedThrough.putIfAbsent(link, first) == null) {
                    next.push(link);
                }
            }
        }
    }

    private void checkSize() {
        long tasks = 0;
        for (Order order : ledger.shop().orders().values()) {
            tasks += order.fewestTasks();
        }
        if (tasks > Limits.CURRENT.openTasks()) {
            throw new BadInputException(
                    "data",
                    "The shop would have %d tasks, and the limit is %d. Split it, or raise REPLAN_LIMITS_OPEN_TASKS."
                            .formatted(tasks, Limits.CURRENT.openTasks()));
        }
    }
}

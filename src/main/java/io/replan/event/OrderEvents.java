package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.internal.Rules;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies the events about whole orders. */
record OrderEvents(Ledger ledger) {
    /** Among an order's stamps, the time of its arrival. */
    static final String ARRIVAL = "id";

    private static final String HOLD = "held";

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
        add(order, List.of());
        checkSize();
    }

    /** Puts a new order in; {@code fields} are those that an older event must leave alone. */
    void add(Order order, List<String> fields) {
        ledger.put(stamped(stamped(order, fields), List.of(ARRIVAL)));
        ledger.note(Effect.ADDS_CHOICES);
    }

    void change(Event.OrderChanged event) {
        Order was = open(event.id());
        Order changed = event.changed();
        if (was == null || changed == null) {
            return;
        }
        checkAfter(changed, was.awaited());
        if (replace(was, changed, event.fields()).fewestTasks() > was.fewestTasks()) {
            checkSize();
        }
        Stamps.warnOfOverruled(ledger, "order " + was.id(), event.fields().overruled());
    }

    /** Gives an open order new fields, and keeps its progress. */
    Order replace(Order was, Order changed, Event.Fields fields) {
        Order order = was;
        if (ledger.rules == Rules.LITERAL
                || !changed.withProgress(was.progress()).equals(was)) {
            order = new OrderChange(ledger, withBatchResized(was, changed), changed).carryProgress();
            if (!order.withoutMeta().equals(was.withoutMeta())) {
                ledger.note(Effect.UPSETS_PLAN);
            }
        }
        ledger.put(stamped(order, fields.set()));
        return order;
    }

    /** The one batch of an order that may not be split follows its quantity, until its first operation is complete. */
    private Order withBatchResized(Order was, Order changed) {
        Set<Integer> batches = was.progress().sizes().keySet();
        if (ledger.rules == Rules.LITERAL
                || changed.pieces().equals(was.pieces())
                || batches.size() != 1
                || changed.smallestBatch() != null
                || changed.largestBatch() != null) {
            return was;
        }
        TaskAtHand first = TaskAtHand.first(ledger, was, batches.iterator().next());
        if (first.state().stage() instanceof Stage.Done) {
            return was;
        }
        new BatchReview(first)
                .resize(was.progress().tasks().values().stream()
                        .map(TaskState::counted)
                        .reduce(changed.pieces(), Quantity::max));
        return ledger.order(was.id());
    }

    private Order stamped(Order order, List<String> fields) {
        return order.withProgress(
                order.progress().withSetAt(Stamps.with(ledger, order.progress().setAt(), fields)));
    }

    void cancel(String id) {
        if (!ledger.shop().orders().containsKey(id) && ledger.closure(id) == Closure.CANCELLED) {
            ledger.warn("Order %s was cancelled already, so this changes nothing.".formatted(id));
        } else if (open(id) != null) {
            ledger.close(id, Closure.CANCELLED);
            ledger.note(Effect.UPSETS_PLAN);
            warnOfFreed(Set.of(id));
        }
    }

    void warnOfFreed(Set<String> cancelled) {
        for (Order order : ledger.shop().orders().values()) {
            order.awaited().stream()
                    .filter(cancelled::contains)
                    .forEach(id -> ledger.warn(
                            "Order %s no longer waits for order %s, which is cancelled. If it cannot go without it, hold it."
                                    .formatted(order.id(), id)));
        }
    }

    void hold(String id, boolean held) {
        Order order = open(id);
        if (order == null) {
            return;
        }
        boolean differs = order.progress().held() != held;
        if (Stamps.isNewer(ledger, order.progress().setAt(), HOLD)) {
            Stamps.warnOfOverruled(ledger, "order " + id, differs ? List.of(HOLD) : List.of());
            return;
        }
        ledger.put(stamped(order.withProgress(order.progress().withHeld(held)), List.of(HOLD)));
        if (differs) {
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

    void checkAfter(Order order, List<String> checked) {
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

    void checkSize() {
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

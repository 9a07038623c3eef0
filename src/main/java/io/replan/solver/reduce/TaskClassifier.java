package io.replan.solver.reduce;

import io.replan.schedule.Blocked;
import io.replan.schedule.Task;
import io.replan.shop.MachineSpec;
import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Attendance;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Goes through a shop's orders and sorts each task: decided, blocked, or still to be timed. */
final class TaskClassifier {
    final Shop shop;
    final Decisions decisions;
    final Fleet fleet;
    final WorkingTimes times;
    final Attendance attendance;
    final Teams teams;
    final Obstacles obstacles;
    final BegunWork begun;

    /** Each after the orders that it waits for. */
    final List<OpenOrder> orders = new ArrayList<>();

    /** Begun tasks, then committed ones in the order of their plan. */
    final List<Task> decided = new ArrayList<>();

    final Set<Blocked> blocked = new LinkedHashSet<>();
    final List<String> warnings = new ArrayList<>();

    /** Setups that have begun, for tasks that are still to be timed: each as a task whose processing takes no time. */
    final List<Task> openSetups = new ArrayList<>();

    /** The orders sorted so far. */
    final Map<String, OpenOrder> byId = new HashMap<>();

    TaskClassifier(Shop shop, Decisions decisions) {
        this.shop = shop;
        this.decisions = decisions;
        times = new WorkingTimes(shop);
        attendance = new Attendance(shop, times);
        fleet = new Fleet(shop, times);
        teams = new Teams(shop, fleet, times, attendance);
        obstacles = new Obstacles(shop, fleet, times, attendance, teams);
        begun = new BegunWork(shop, fleet, times, attendance);
        Map<String, Map<Integer, Quantity>> committedBatches = new HashMap<>();
        decisions
                .committed()
                .forEach((id, task) -> committedBatches
                        .computeIfAbsent(id.order(), unused -> new TreeMap<>())
                        .putIfAbsent(id.batch(), task.pieces()));
        for (Order order : waitedForFirst(shop.orders())) {
            OpenOrder open =
                    new OrderClassifier(this, order).through(committedBatches.getOrDefault(order.id(), Map.of()));
            byId.put(order.id(), open);
            if (open.counts()
                    || !(decisions.onlyCounted()
                            || (open.fixed().isEmpty() && open.route().isEmpty()))) {
                orders.add(open);
            }
        }
        for (Task task : decisions.committed().values()) {
            decided.add(task);
            fleet.leave(task, order(task).familyOf(operation(task)));
        }
        decided.forEach(fleet::take);
        warnOfOverdueReceipts();
    }

    Order order(Task task) {
        return Objects.requireNonNull(shop.orders().get(task.id().order()));
    }

    Operation operation(Task task) {
        return order(task).operation(task.id().operation());
    }

    TaskState state(Task task) {
        return order(task).progress().of(task.id().operation(), task.id().batch());
    }

    /** Of tasks that are listed together in an oven, it is true of the first that is asked about, and of every other task. */
    Predicate<Task> leadsLoad() {
        Set<List<Object>> loads = new HashSet<>();
        return task ->
                !MachineSpec.of(fleet.machine(fleet.place(task.machine()))).isOven()
                        || task.begin() == task.end()
                        || loads.add(List.of(fleet.place(task.machine()), task.state(), task.end()));
    }

    private void warnOfOverdueReceipts() {
        for (Material material : shop.materials().values()) {
            material.receipts().stream()
                    .filter(receipt -> receipt.at() < shop.asOf())
                    .forEach(receipt -> warnings.add(
                            "The receipt %sof %s %s was due at %s, and the plan counts on it now. Report material.received, or give it a new date."
                                    .formatted(
                                            receipt.id() == null ? "" : receipt.id() + " ",
                                            receipt.quantity().toPlainString(),
                                            material.id(),
                                            shop.localTime(receipt.at()))));
        }
    }

    /** Depth first with a stack of its own, since a chain of orders can be as long as the shop. */
    private static Collection<Order> waitedForFirst(Map<String, Order> orders) {
        if (orders.values().stream().allMatch(order -> order.awaited().isEmpty())) {
            return orders.values();
        }
        Map<String, Order> sorted = new LinkedHashMap<>();
        Set<String> entered = new HashSet<>();
        Deque<Order> stack = new ArrayDeque<>(orders.values());
        while (!stack.isEmpty()) {
            Order order = stack.element();
            if (entered.add(order.id())) {
                order.awaited().stream()
                        .filter(id -> !entered.contains(id))
                        .map(orders::get)
                        .filter(Objects::nonNull)
                        .forEach(stack::push);
            } else {
                sorted.putIfAbsent(order.id(), stack.pop());
            }
        }
        return sorted.values();
    }
}

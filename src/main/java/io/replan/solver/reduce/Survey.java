package io.replan.solver.reduce;

import io.replan.schedule.Blocked;
import io.replan.schedule.Task;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.solver.model.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.jspecify.annotations.Nullable;

/** Goes through a shop's orders and sorts each task: decided, blocked, or still to be timed. */
final class Survey {
    final Shop shop;
    final Fleet fleet;
    final WorkingTimes times;
    final Obstacles obstacles;

    /** Each after the orders that it waits for. */
    final List<OpenOrder> orders = new ArrayList<>();

    /** Begun tasks, then committed ones in the order of their plan. */
    final List<Task> decided = new ArrayList<>();

    final Set<Blocked> blocked = new LinkedHashSet<>();
    final List<String> warnings = new ArrayList<>();

    /** Setups that have begun, for tasks that are still to be timed. */
    final List<Span> openSetups = new ArrayList<>();

    private final Decisions decisions;
    private final BegunWork begun;
    private final Map<String, OpenOrder> byId = new HashMap<>();

    Survey(Shop shop, Decisions decisions) {
        this.shop = shop;
        this.decisions = decisions;
        times = new WorkingTimes(shop);
        fleet = new Fleet(shop, times);
        obstacles = new Obstacles(shop, fleet, times);
        begun = new BegunWork(shop, fleet, times);
        Map<String, Map<Integer, Integer>> committedBatches = new HashMap<>();
        decisions
                .committed()
                .forEach((id, task) -> committedBatches
                        .computeIfAbsent(id.order(), unused -> new TreeMap<>())
                        .putIfAbsent(id.batch(), task.quantity()));
        for (Order order : waitedForFirst(shop.orders())) {
            OpenOrder open = new Walk(order).through(committedBatches.getOrDefault(order.id(), Map.of()));
            byId.put(order.id(), open);
            if (open.counts()
                    || !(decisions.onlyCounted()
                            || (open.fixed().isEmpty() && open.route().isEmpty()))) {
                orders.add(open);
            }
        }
        for (Task task : decisions.committed().values()) {
            decided.add(task);
            fleet.leave(task, order(task).family());
        }
        decided.forEach(fleet::take);
    }

    Order order(Task task) {
        return Objects.requireNonNull(shop.orders().get(task.id().order()));
    }

    /** Depth first with a stack of its own, since a chain of orders can be as long as the shop. */
    private static Collection<Order> waitedForFirst(Map<String, Order> orders) {
        if (orders.values().stream().allMatch(order -> order.after().isEmpty())) {
            return orders.values();
        }
        Map<String, Order> sorted = new LinkedHashMap<>();
        Set<String> entered = new HashSet<>();
        Deque<Order> stack = new ArrayDeque<>(orders.values());
        while (!stack.isEmpty()) {
            Order order = stack.element();
            if (entered.add(order.id())) {
                order.after().stream()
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

    /** The survey of one order. */
    private final class Walk {
        private final Order order;
        private long release = shop.asOf();
        private long settledEnd = shop.asOf();
        private @Nullable String orderObstacle;
        private boolean counts = true;

        Walk(Order order) {
            this.order = order;
            if (order.release() != null) {
                release = Math.max(release, order.release());
            }
            for (String id : order.after()) {
                OpenOrder earlier = byId.get(id);
                if (earlier != null) {
                    release = Math.max(release, earlier.settledEnd());
                    orderObstacle =
                            earlier.counts() ? orderObstacle : "it waits for order " + id + ", which is blocked";
                }
            }
            if (order.progress().held()) {
                orderObstacle = "order " + order.id() + " is on hold";
            }
        }

        OpenOrder through(Map<Integer, Integer> committedBatches) {
            Map<Integer, Integer> batches = order.progress().batches();
            if (!committedBatches.isEmpty()) {
                batches = new TreeMap<>(committedBatches);
                batches.putAll(order.progress().batches());
            }
            List<OpenTask> fixed = new ArrayList<>();
            int free = order.quantity();
            for (Map.Entry<Integer, Integer> batch : batches.entrySet()) {
                fixed.addAll(batch(batch.getKey(), batch.getValue()));
                free -= batch.getValue();
            }
            int[] sizes = freeSizes(free, batches.keySet());
            List<List<OpenTask>> routes = new ArrayList<>(sizes.length);
            int number = 0;
            for (int size : sizes) {
                number = OpenOrder.nextNumber(batches.keySet(), number);
                routes.add(batch(number, size));
            }
            if (!counts || routes.isEmpty()) {
                routes.forEach(fixed::addAll);
                return new OpenOrder(order, fixed, List.of(), new int[0], batches.keySet(), counts, settledEnd);
            }
            return new OpenOrder(order, fixed, routes.get(0), sizes, batches.keySet(), true, settledEnd);
        }

        private int[] freeSizes(int free, Set<Integer> fixedNumbers) {
            if (free <= 0) {
                return new int[0];
            }
            int[] wanted = decisions.sizes().get(order.id());
            if (wanted == null || order.minBatch() == null) {
                return new int[] {free};
            }
            // The wanted sizes were given before any batch was committed, so those that now are must be left out.
            int[] left = new int[wanted.length];
            int count = 0;
            int number = 0;
            long sum = 0;
            for (int size : wanted) {
                number = OpenOrder.nextNumber(order.progress().batches().keySet(), number);
                if (!fixedNumbers.contains(number)) {
                    left[count++] = size;
                    sum += size >= order.minBatch() ? size : Integer.MAX_VALUE;
                }
            }
            return sum == free ? Arrays.copyOf(left, count) : new int[] {free};
        }

        private List<OpenTask> batch(int number, int size) {
            List<OpenTask> open = new ArrayList<>(order.operations().size());
            String obstacle = orderObstacle;
            long arrival = release;
            for (int step = 0; step < order.operations().size(); step++) {
                Operation operation = order.operations().get(step);
                TaskId id = new TaskId(order.id(), operation.id(), number);
                Task known = begun.tasks.getOrDefault(id, decisions.committed().get(id));
                String cause;
                if (known != null && known.end() != WorkingTime.NEVER) {
                    if (begun.tasks.containsKey(id)) {
                        decided.add(known);
                    } else if (known.state() == Task.State.PLANNED
                            && order.progress().of(operation.id(), number).stage() instanceof Stage.SettingUp) {
                        warnOfLostSetup(id);
                    }
                    arrival = Math.max(arrival, known.end());
                    settledEnd = Math.max(settledEnd, known.end());
                    continue;
                } else if (known != null) {
                    cause = obstacles.stopped(known.machine(), order.calendar());
                } else {
                    cause = obstacle != null ? obstacle : addOpen(id, step, size, arrival, open);
                }
                if (cause != null) {
                    counts = false;
                    blocked.add(new Blocked(order.id(), operation.id(), cause));
                    obstacle = obstacle != null
                            ? obstacle
                            : "it waits for " + operation.id() + ", which is blocked: " + cause;
                }
            }
            return open;
        }

        /** Adds a task that is still to be timed, or returns why it cannot be. */
        private @Nullable String addOpen(TaskId id, int step, int size, long arrival, List<OpenTask> open) {
            Operation operation = order.operations().get(step);
            TaskState state = order.progress().of(operation.id(), id.batch());
            Stage.Waiting rest =
                    state.stage() instanceof Stage.SettingUp setting ? setting.rest() : (Stage.Waiting) state.stage();
            Span setup = decisions.abandoned().contains(id) ? null : begun.setups.get(id);
            Choice choice = pinned(operation, state.pin());
            int claimed = Problem.NO_MACHINE;
            if (state.stage() instanceof Stage.SettingUp setting && setup != null) {
                claimed = fleet.place(setting.machine());
                if (setup.until() == WorkingTime.NEVER || (claimed >= 0 && !fleet.canWork(claimed))) {
                    return obstacles.stopped(setting.machine(), order.calendar());
                }
                choice = fleet.only(operation, claimed);
            }
            String cause = obstacles.before(operation, choice);
            cause = cause != null ? cause : decisions.unplaceable().apply(id);
            if (cause != null) {
                return cause;
            }
            if (setup != null) {
                openSetups.add(setup);
                if (claimed >= 0) {
                    fleet.prepared[claimed] = true;
                    fleet.freeAt[claimed] = Math.max(fleet.freeAt[claimed], setup.until());
                }
            } else if (state.stage() instanceof Stage.SettingUp) {
                warnOfLostSetup(id);
            }
            long from = setup == null ? arrival : Math.max(arrival, setup.until());
            open.add(new OpenTask(
                    order,
                    step,
                    id.batch(),
                    order.piecesAt(step, id.batch(), size),
                    rest,
                    choice,
                    from,
                    state.pin(),
                    setup));
            return null;
        }

        private void warnOfLostSetup(TaskId id) {
            warnings.add("The setup of " + id + " had begun but cannot lead on to its work, so it is planned afresh.");
        }

        /** The operation's machines, or only the pinned one where that is among them. */
        private Choice pinned(Operation operation, @Nullable Pin pin) {
            Choice choice = fleet.choice(operation);
            int m = pin == null ? Problem.NO_MACHINE : fleet.place(pin.machine());
            return m >= 0 && Arrays.binarySearch(choice.machines(), m) >= 0 ? fleet.only(operation, m) : choice;
        }
    }
}

package io.replan.solver;

import io.replan.schedule.Blocked;
import io.replan.schedule.Changes;
import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.SolverRun;
import io.replan.schedule.Task;
import io.replan.schedule.Wording;
import io.replan.shop.Machine;
import io.replan.shop.Objective;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.solver.model.Plan;
import io.replan.solver.reduce.Reduction;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes a plan out as the shop's next schedule, all but why orders are late. */
final class Draft {
    private final Request request;
    private final Shop shop;
    private final Reduction reduction;
    private final List<Task> tasks;
    private final List<Blocked> blocked;

    /** The tasks that go on from a finished setup after all. */
    private final List<TaskId> setUp;

    private final List<OrderOutcome> outcomes = new ArrayList<>();
    private final Objective objective;
    private final Changes changes;
    private final Totals totals;
    private final BigDecimal value;

    Draft(Request request, Plan plan) {
        this.request = request;
        shop = request.shop();
        objective = shop.effectiveObjective();
        reduction = Reduction.behind(plan.problem);
        blocked = reduction.blocked();
        Plan timed = JustInTime.setups(plan);
        tasks = new ArrayList<>(reduction.decided());
        Arrays.stream(timed.sequence).forEach(t -> tasks.add(reduction.task(timed, t)));
        setUp = FinishedSetups.restore(reduction, tasks);
        tasks.sort(
                (a, b) -> a.begin() != b.begin() ? Long.compare(a.begin(), b.begin()) : Long.compare(a.end(), b.end()));
        changes = Changes.between(
                request.previous() == null ? List.of() : request.previous().tasks(), tasks);
        totals = new Totals(shop);
        assess();
        countWork();
        value = totals.value();
    }

    /** The objective, in weighted seconds. */
    BigDecimal value() {
        return value;
    }

    /** Whether every task is where the previous schedule had it, and no other work is blocked. */
    boolean isAsBefore() {
        Schedule previous = request.previous();
        return previous != null
                && previous.objective().name() == objective
                && previous.blocked().equals(blocked)
                && changes.added().isEmpty()
                && changes.moved().isEmpty()
                && changes.shifted().isEmpty();
    }

    /** The schedule, with a bound in weighted seconds. */
    Schedule schedule(BigDecimal bound, SolverRun run, List<String> notes) {
        if (bound.compareTo(value) > 0) {
            throw new IllegalStateException("the bound %s is above the plan's value %s".formatted(bound, value));
        }
        List<String> warnings = new ArrayList<>(notes);
        warnings.addAll(reduction.warnings());
        setUp.forEach(id -> warnings.remove(Reduction.lostSetup(id)));
        if (request.previous() != null && !warnings.isEmpty()) {
            FinishedSetups.lostBefore(reduction, request.previous())
                    .forEach(id -> warnings.remove(Reduction.lostSetup(id)));
        }
        tasks.stream().filter(Task::pinned).forEach(task -> warnOfPin(task, warnings));
        warnOfTaskLimits(warnings);
        if (reduction.problem().rules.lags() != null || !reduction.decided().isEmpty()) {
            warnOfWaits(warnings);
        }
        long revision = request.previous() == null ? 1 : request.previous().revision() + 1;
        return new Schedule(
                request.shopId(),
                revision,
                shop.asOf(),
                shop.unit(),
                List.of(),
                Score.of(objective, value, bound, shop.unit()),
                run,
                Collections.unmodifiableList(tasks),
                Collections.unmodifiableList(outcomes),
                blocked,
                changes,
                List.copyOf(warnings),
                totals.figures(blocked));
    }

    private void assess() {
        Map<String, Span> spans = new HashMap<>(2 * shop.orders().size());
        for (Task task : tasks) {
            spans.merge(
                    task.id().order(),
                    new Span(task.start(), task.end()),
                    (a, b) -> new Span(Math.min(a.from(), b.from()), Math.max(a.until(), b.until())));
        }
        blocked.forEach(entry -> spans.remove(entry.order()));
        for (Order order : shop.orders().values()) {
            Span span = spans.get(order.id());
            if (span != null) {
                long late = order.due() == null ? 0 : Math.max(0, span.until() - order.due());
                outcomes.add(new OrderOutcome(order.id(), span.until(), late, shortfall(order), null));
                totals.addOrder(order, span.from(), span.until());
            }
        }
    }

    /** Tasks of one load have the same machine and times, and count once. */
    private void countWork() {
        WorkingTimes times = new WorkingTimes(shop);
        Map<String, Task> lastOn = new HashMap<>();
        for (Task task : tasks) {
            Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
            Stage stage = order.progress()
                    .of(task.id().operation(), task.id().batch())
                    .stage();
            if (stage instanceof Stage.Running || stage instanceof Stage.Done) {
                continue;
            }
            Machine machine = task.machine() == null ? null : shop.machines().get(task.machine());
            Task before = machine != null && machine.spec().isOven() ? lastOn.put(machine.id(), task) : null;
            if (before == null
                    || before.end() != task.end()
                    || task.begin() == task.end()
                    || before.begin() != task.begin()) {
                WorkingTime time = times.of(
                        task.machine(), order, order.operation(task.id().operation()));
                Span setup = task.state() == Task.State.PLANNED ? task.setup() : null;
                totals.addWork(
                        machine,
                        setup == null ? 0 : task.worked(time, setup),
                        task.worked(time, new Span(task.start(), task.end())));
            }
        }
    }

    private static Quantity shortfall(Order order) {
        Quantity pieces = order.freePieces();
        for (Map.Entry<Integer, Quantity> batch : order.progress().sizes().entrySet()) {
            pieces = pieces.plus(order.piecesAt(order.operations().size(), batch.getKey(), batch.getValue()));
        }
        return order.pieces().less(pieces);
    }

    private void warnOfPin(Task task, List<String> warnings) {
        Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
        Pin pin = Objects.requireNonNull(
                order.progress().of(task.id().operation(), task.id().batch()).pin());
        if (pin.machine() != null && !pin.machine().equals(task.machine())) {
            warnings.add(
                    "The pin of %s to %s cannot hold, so it is planned on %s. Unpin it, or pin it to a machine that can do it."
                            .formatted(
                                    task.id(),
                                    pin.machine(),
                                    Objects.requireNonNullElse(task.machine(), "no machine")));
        }
        if (pin.start() != null && pin.start() != task.start()) {
            warnings.add("The pin of %s to start at %s cannot hold, so it starts at %s. Unpin it, or pin it later."
                    .formatted(task.id(), shop.localTime(pin.start()), shop.localTime(task.start())));
        }
    }

    private void warnOfWaits(List<String> warnings) {
        Map<TaskId, Long> ends = new HashMap<>();
        for (Task task : tasks) {
            Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
            if (order.operations().stream()
                    .anyMatch(operation -> operation.links().maxWait() != null)) {
                ends.put(task.id(), task.end());
            }
        }
        for (Task task : ends.isEmpty() ? List.<Task>of() : tasks) {
            Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
            int position = order.position(task.id().operation());
            Long most = order.operations().get(position).links().maxWait();
            if (most == null
                    || order.progress()
                            .of(task.id().operation(), task.id().batch())
                            .hasConsumed()) {
                continue;
            }
            for (int at : order.predecessors(position)) {
                String earlier = order.operations().get(at).id();
                long wait = task.start()
                        - ends.getOrDefault(
                                new TaskId(order.id(), earlier, task.id().batch()), task.start());
                if (wait > most) {
                    warnings.add(
                            "%s cannot start within its maxWait of %s after %s ends. Check whether its pieces can still be used at %s."
                                    .formatted(task.id(), Wording.length(most), earlier, shop.localTime(task.start())));
                }
            }
        }
    }

    private void warnOfTaskLimits(List<String> warnings) {
        Map<String, Integer> counts = new HashMap<>();
        tasks.stream().map(Task::machine).filter(Objects::nonNull).forEach(id -> counts.merge(id, 1, Integer::sum));
        for (Machine machine : shop.machines().values()) {
            int count = counts.getOrDefault(machine.id(), 0);
            if (count < machine.minTasks()) {
                warnings.add("%s has %d tasks, fewer than its minTasks of %d."
                        .formatted(machine.id(), count, machine.minTasks()));
            } else if (count > machine.maxTasks()) {
                warnings.add("%s has %d tasks, more than its maxTasks of %d."
                        .formatted(machine.id(), count, machine.maxTasks()));
            }
        }
    }
}

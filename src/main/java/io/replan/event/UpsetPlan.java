package io.replan.event;

import io.replan.schedule.Task;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Says which tasks of a plan can still be assumed to begin, after events that the plan does not know of. This is needed
 * while a backlog is worked off, after a retraction, and where some work is reported and may be late.
 */
final class UpsetPlan {
    private final Ledger ledger;
    private final long before;
    private final boolean trusted;
    /** Machines on which a task did not begin, so that the rest of their sequence does not either. */
    private final Set<String> stopped = new HashSet<>();

    private final Map<String, Long> busyUntil = new HashMap<>();

    /** @param trusted the plan held when it was made, but a retraction may have changed what it rested on */
    UpsetPlan(Ledger ledger, long before, boolean trusted) {
        this.trusted = trusted;
        this.ledger = ledger;
        this.before = before;
        for (Underway work : trusted ? List.<Underway>of() : ledger.underway()) {
            if (work.state().stage() instanceof Stage.Running running && running.machine() != null) {
                long end = ledger.timeOn(running.machine(), work.order(), work.id())
                        .advance(running.since(), running.left());
                boolean ends = ledger.shop().policy().assumes(work.operation())
                        && work.state().notes().pause() == null;
                busyUntil.merge(running.machine(), ends ? end : WorkingTime.NEVER, Math::max);
            }
        }
    }

    /** Asked in the plan's order, for tasks whose processing has not begun. */
    boolean stillHolds(Task task, Order order, TaskState state) {
        int position = order.position(task.id().operation());
        if (trusted) {
            // The floor was given this plan, so its work is taken as done wherever it can have been.
            return position >= 0
                    && !order.progress().held()
                    && (order.progress().sizes().containsKey(task.id().batch()) || hasItsPieces(task, order, position))
                    && hasArrived(task, order, position)
                    && (task.machine() == null || ledger.machine(task.machine()) != null)
                    && (task.start() == task.end()
                            || ledger.timeOn(task.machine(), order, task.id()).isOpen(task.start()));
        }
        boolean holds = position >= 0
                && isWanted(task, order, state)
                && hasItsPieces(task, order, position)
                && hasArrived(task, order, position)
                && hasItsMachine(task, order, order.operations().get(position), state.stage());
        if (!holds && task.machine() != null) {
            stopped.add(task.machine());
        }
        return holds;
    }

    private static boolean isWanted(Task task, Order order, TaskState state) {
        Pin pin = state.pin();
        return !order.progress().held()
                && (pin == null || pin.machine() == null || pin.machine().equals(task.machine()))
                && (pin == null || pin.start() == null || pin.start() <= task.start());
    }

    private static boolean hasItsPieces(Task task, Order order, int position) {
        Quantity size = order.progress().sizes().get(task.id().batch());
        if (size != null) {
            return order.piecesAt(position, task.id().batch(), size).equals(task.pieces());
        }
        return (order.smallestBatch() == null && order.largestBatch() == null)
                ? task.pieces().equals(order.freePieces())
                : !task.pieces().isAbove(order.freePieces());
    }

    private boolean hasArrived(Task task, Order order, int position) {
        if (task.start() >= ledger.now
                && task.end() > ledger.now
                && order.operations().get(position).setup() == 0) {
            return true; // Only a changeover begins, and that may run before the work arrives.
        }
        long needed = order.operations().get(position).setup() > 0 && task.state() == Task.State.PLANNED
                ? task.begin()
                : task.start();
        return (order.release() == null || order.release() <= needed)
                && order.after().stream()
                        .allMatch(id -> Ledger.isDoneBy(ledger.shop().orders().get(id), needed))
                && order.operations().subList(0, position).stream()
                        .allMatch(earlier -> Ledger.isDoneBy(
                                order.progress().of(earlier.id(), task.id().batch()), needed));
    }

    private boolean hasItsMachine(Task task, Order order, Operation operation, Stage stage) {
        Machine machine = ledger.machine(task.machine());
        if ((machine == null && task.machine() != null) || operation.durationOn(machine) == null) {
            return false;
        }
        if (machine != null
                && (stopped.contains(machine.id())
                        || busyUntil.getOrDefault(machine.id(), Long.MIN_VALUE) > task.begin())) {
            return false;
        }
        WorkingTime time = ledger.timeOn(task.machine(), order, task.id());
        Stage.Waiting rest = stage instanceof Stage.SettingUp setting ? setting.rest() : (Stage.Waiting) stage;
        long work = rest.secondsLeft(operation.secondsOn(machine, task.pieces()));
        if (task.start() < before
                || task.end() != time.advance(task.start(), work)
                || (work > 0 && !time.isOpen(task.start()))) {
            return false;
        }
        Span setup = Objects.requireNonNullElse(task.setup(), new Span(task.start(), task.start()));
        if (stage instanceof Stage.SettingUp setting) {
            return Objects.equals(setting.machine(), task.machine())
                    && setting.setupStart() == setup.from()
                    && time.advance(setup.from(), setting.setupWork()) == setup.until();
        }
        long changeover = machine == null
                ? 0
                : ledger.shop().changeovers().seconds(machine, machine.family(), order.familyOf(operation));
        return setup.from() >= before && time.advance(setup.from(), changeover + operation.setup()) == setup.until();
    }
}

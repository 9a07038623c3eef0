package io.replan.event;

import io.replan.schedule.Task;
import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Quantity;
import io.replan.shop.Resource;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.Headcount;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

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

    /** By oven: the last task that was found to begin there. */
    private final Map<String, Task> lastLoaded = new HashMap<>();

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
                && hasItsMaterials(task, order.operations().get(position), state)
                && hasItsPeople(task, order.operations().get(position))
                && (joinsLoad(task)
                        || hasItsMachine(task, order, order.operations().get(position), state.stage()));
        if (holds
                && task.machine() != null
                && MachineSpec.of(ledger.machine(task.machine())).isOven()) {
            lastLoaded.put(task.machine(), task);
        }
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
        Links links = order.operations().get(position).links();
        return Stream.of(order.release(), links.release()).allMatch(release -> release == null || release <= needed)
                && Stream.concat(order.after().stream(), links.after().stream())
                        .allMatch(id -> Ledger.isDoneBy(ledger.shop().orders().get(id), needed))
                && (links.overlaps(task.pieces())
                        ? Arrays.stream(order.predecessors(position))
                                .allMatch(at -> hasFirstLot(task, order, at, needed - links.minWait()))
                        : order.upstream(position).stream()
                                        .allMatch(at -> Ledger.isDoneBy(state(task, order, at), needed))
                                && Arrays.stream(order.predecessors(position))
                                        .allMatch(at ->
                                                Ledger.isDoneBy(state(task, order, at), needed - links.minWait())));
    }

    private static TaskState state(Task task, Order order, int position) {
        return order.progress()
                .of(order.operations().get(position).id(), task.id().batch());
    }

    /** Whether the predecessor at a position has made the task's first transfer lot by then. */
    private boolean hasFirstLot(Task task, Order order, int position, long instant) {
        Stage stage = state(task, order, position).stage();
        String machine = stage instanceof Stage.Running running
                ? running.machine()
                : stage instanceof Stage.Done done ? done.machine() : null;
        Operation supplier = order.operations().get(position);
        long whole = supplier.secondsOn(ledger.machine(machine), task.pieces());
        long lot = order.operation(task.id().operation()).links().lotSeconds(whole, task.pieces());
        WorkingTime time = ledger.timeOn(
                machine, order, new TaskId(order.id(), supplier.id(), task.id().batch()));
        if (stage instanceof Stage.Running running) {
            return running.start() <= instant && running.left() - time.between(running.since(), instant) <= whole - lot;
        }
        return stage instanceof Stage.Done done
                && (done.end() <= instant || time.between(done.start(), instant) >= lot);
    }

    /** A receipt that is due by then is taken to have come, as the work is. */
    private boolean hasItsMaterials(Task task, Operation operation, TaskState state) {
        return task.start() >= ledger.now
                || state.hasConsumed()
                || operation.usage().consumes().entrySet().stream().allMatch(need -> {
                    Material material = ledger.shop().materials().get(need.getKey());
                    BigDecimal taken = need.getValue().multiply(task.pieces().decimal());
                    return material == null
                            || taken.signum() == 0
                            || material.receipts().stream()
                                            .filter(receipt -> receipt.at() <= task.start())
                                            .map(Material.Receipt::quantity)
                                            .reduce(material.stock(), BigDecimal::add)
                                            .compareTo(taken)
                                    >= 0;
                });
    }

    /** Those that it needs are there when its setup and its processing begin. */
    private boolean hasItsPeople(Task task, Operation operation) {
        Machine machine = ledger.machine(task.machine());
        return (task.setup() == null
                        || task.state() != Task.State.PLANNED
                        || areThere(operation.setupNeedsOn(machine), task, task.begin()))
                && (task.start() >= Math.min(ledger.now, task.end())
                        || areThere(operation.needsOn(machine), task, task.start()));
    }

    private boolean areThere(Map<String, BigDecimal> needs, Task task, long instant) {
        return needs.entrySet().stream().allMatch(need -> {
            Resource resource = ledger.shop().resources().get(task.uses().getOrDefault(need.getKey(), need.getKey()));
            return resource == null
                    || resource.people() == null
                    || ledger.attendance().headcount(resource.id()).at(instant)
                            >= Headcount.thousandths(need.getValue());
        });
    }

    private boolean joinsLoad(Task task) {
        Task last = task.machine() == null ? null : lastLoaded.get(task.machine());
        return last != null && last.begin() == task.begin() && last.end() == task.end();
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
        WorkingTime time = ledger.times().of(task.machine(), order, operation).without(task.pauses());
        boolean inLoad = MachineSpec.of(machine).isOven();
        Stage.Waiting rest = stage instanceof Stage.SettingUp setting ? setting.rest() : (Stage.Waiting) stage;
        long work = rest.secondsLeft(operation.secondsOn(machine, task.pieces()));
        if (task.start() < before
                || !takes(time, new Span(task.start(), task.end()), work, inLoad)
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
        return setup.from() >= before && takes(time, setup, changeover + operation.setup(), inLoad);
    }

    /** A load takes as long as its longest task. */
    private static boolean takes(WorkingTime time, Span span, long work, boolean inLoad) {
        return span.until()
                == time.advance(span.from(), inLoad ? Math.max(work, time.between(span.from(), span.until())) : work);
    }
}

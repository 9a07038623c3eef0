package io.replan.solver.reduce;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Attendance;
import io.replan.shop.internal.Rules;
import io.replan.shop.internal.RunningEnds;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tasks that the floor has begun or finished, with the ends to expect, and what they hold. */
final class BegunWork {
    /** Running and done tasks. One that can never end has {@link WorkingTime#NEVER} as its end. */
    final Map<TaskId, Task> tasks = new LinkedHashMap<>();

    /** The setups that have begun and can lead on to their task. */
    final Map<TaskId, Span> setups = new HashMap<>();

    private final Shop shop;
    private final Fleet fleet;
    private final Attendance attendance;
    private final RunningEnds ends;

    /** By machine: the task that it is being set up for, or the tasks of that load. */
    private final Map<String, List<TaskId>> lastSetup = new HashMap<>();

    BegunWork(Shop shop, Fleet fleet, WorkingTimes times, Attendance attendance) {
        this.shop = shop;
        this.fleet = fleet;
        this.attendance = attendance;
        ends = new RunningEnds(shop, times, Rules.CURRENT);
        for (Order order : shop.orders().values()) {
            order.progress().tasks().forEach((step, state) -> note(order, step, state));
        }
    }

    /** A begun setup as a task whose processing takes no time, with its people and its pauses. */
    Task setupAsTask(TaskId id, Quantity pieces, Span setup) {
        Order order = order(id);
        Operation operation = order.operation(id.operation());
        TaskState state = order.progress().of(id.operation(), id.batch());
        String machine = ((Stage.SettingUp) state.stage()).machine();
        return new Task(
                id,
                pieces,
                machine,
                Task.State.RUNNING,
                setup,
                setup.until(),
                setup.until(),
                false,
                false,
                attendance.uses(operation.setupNeedsOn(fleet.machine(fleet.place(machine))), state),
                attendance.pauses(machine, order, operation, state, setup));
    }

    private void note(Order order, Progress.Step step, TaskState state) {
        int position = order.position(step.operation());
        if (position < 0) {
            return;
        }
        TaskId id = new TaskId(order.id(), step.operation(), step.batch());
        Operation operation = order.operations().get(position);
        if (state.stage() instanceof Stage.Done done) {
            tasks.put(
                    id,
                    new Task(
                            id,
                            pieces(id),
                            done.machine(),
                            Task.State.DONE,
                            done.setup(),
                            done.start(),
                            done.end(),
                            false,
                            state.notes().inferred(),
                            state.notes().staffing().uses(),
                            List.of()));
        } else if (state.stage() instanceof Stage.Running running) {
            String machine = running.machine();
            long end = Math.max(shop.asOf(), withinHorizon(ends.of(order, position, step.batch())));
            Map<String, String> uses =
                    new LinkedHashMap<>(state.notes().staffing().uses());
            uses.putAll(attendance.uses(operation.needsOn(fleet.machine(fleet.place(machine))), state));
            tasks.put(
                    id,
                    new Task(
                            id,
                            pieces(id),
                            machine,
                            Task.State.RUNNING,
                            running.setup(),
                            running.start(),
                            end,
                            false,
                            false,
                            uses,
                            end == WorkingTime.NEVER
                                    ? List.of()
                                    : attendance.pauses(
                                            machine, order, operation, state, new Span(running.start(), end))));
            fleet.hold(machine, end);
        } else if (state.stage() instanceof Stage.SettingUp setting) {
            long end = attendance
                    .time(setting.machine(), order, operation, state)
                    .advance(setting.setupStart(), setting.setupWork());
            noteSetup(id, operation, setting.machine(), new Span(setting.setupStart(), withinHorizon(end)));
        }
    }

    /** A machine is set up for one task or load: of two, the later setup holds. */
    private void noteSetup(TaskId id, Operation operation, @Nullable String machine, Span setup) {
        if (machine == null ? operation.needsMachine() : fleet.place(machine) < 0) {
            return;
        }
        if (machine != null) {
            List<TaskId> rivals = lastSetup.computeIfAbsent(machine, unused -> new ArrayList<>());
            Span theirs = rivals.isEmpty() ? null : setups.get(rivals.get(0));
            if (theirs != null && theirs.from() > setup.from()) {
                return;
            }
            if (!setup.equals(theirs)
                    || !fleet.machines[fleet.place(machine)].spec().isOven()) {
                rivals.forEach(setups::remove);
                rivals.clear();
            } else if (!canShareLoad(rivals, id, fleet.machines[fleet.place(machine)])) {
                return;
            }
            rivals.add(id);
        }
        setups.put(id, setup);
    }

    private boolean canShareLoad(List<TaskId> load, TaskId id, Machine oven) {
        Operation operation = order(id).operation(id.operation());
        BigDecimal space = operation.usage().space().multiply(pieces(id).decimal());
        for (TaskId mate : load) {
            Operation other = order(mate).operation(mate.operation());
            space = space.add(other.usage().space().multiply(pieces(mate).decimal()));
            if (!order(mate).familyOf(other).equals(order(id).familyOf(operation))
                    || !MachineCalendars.siteOf(order(mate), other)
                            .equals(MachineCalendars.siteOf(order(id), operation))) {
                return false;
            }
        }
        return space.compareTo(requireNonNull(oven.spec().capacity())) <= 0;
    }

    private Order order(TaskId id) {
        return requireNonNull(shop.orders().get(id.order()));
    }

    private Quantity pieces(TaskId id) {
        Order order = order(id);
        return order.piecesAt(
                order.position(id.operation()),
                id.batch(),
                order.progress().sizes().getOrDefault(id.batch(), order.pieces()));
    }

    private long withinHorizon(long end) {
        return end > shop.asOf() + Limits.CURRENT.horizonSeconds() ? WorkingTime.NEVER : end;
    }
}

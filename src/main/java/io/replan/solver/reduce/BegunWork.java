package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Rules;
import io.replan.shop.internal.RunningEnds;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The tasks that the floor has begun or finished, with the ends to expect, and what they hold. */
final class BegunWork {
    /** Running and done tasks. One that can never end has {@link WorkingTime#NEVER} as its end. */
    final Map<TaskId, Task> tasks = new LinkedHashMap<>();

    /** The setups that have begun and can lead on to their task. */
    final Map<TaskId, Span> setups = new HashMap<>();

    private final Shop shop;
    private final Fleet fleet;
    private final WorkingTimes times;
    private final RunningEnds ends;
    private final Map<String, TaskId> lastSetup = new HashMap<>();

    BegunWork(Shop shop, Fleet fleet, WorkingTimes times) {
        this.shop = shop;
        this.fleet = fleet;
        this.times = times;
        ends = new RunningEnds(shop, times, Rules.CURRENT);
        for (Order order : shop.orders().values()) {
            order.progress().tasks().forEach((step, state) -> note(order, step, state.stage()));
        }
    }

    private void note(Order order, Progress.Step step, Stage stage) {
        int position = order.position(step.operation());
        if (position < 0) {
            return;
        }
        TaskId id = new TaskId(order.id(), step.operation(), step.batch());
        Quantity size = order.progress().sizes().getOrDefault(step.batch(), order.pieces());
        Quantity pieces = order.piecesAt(position, step.batch(), size);
        if (stage instanceof Stage.Done done) {
            tasks.put(
                    id,
                    new Task(
                            id,
                            pieces,
                            done.machine(),
                            Task.State.DONE,
                            done.setup(),
                            done.start(),
                            done.end(),
                            false,
                            order.progress()
                                    .of(step.operation(), step.batch())
                                    .notes()
                                    .inferred(),
                            Map.of(),
                            List.of()));
        } else if (stage instanceof Stage.Running running) {
            long end = Math.max(shop.asOf(), withinHorizon(ends.of(order, position, step.batch())));
            tasks.put(
                    id,
                    new Task(
                            id,
                            pieces,
                            running.machine(),
                            Task.State.RUNNING,
                            running.setup(),
                            running.start(),
                            end,
                            false,
                            false,
                            Map.of(),
                            List.of()));
            fleet.hold(running.machine(), end);
        } else if (stage instanceof Stage.SettingUp setting) {
            noteSetup(order, order.operations().get(position), id, setting);
        }
    }

    /** A machine is set up for one task: of two, the later setup holds. */
    private void noteSetup(Order order, Operation operation, TaskId id, Stage.SettingUp setting) {
        String machine = setting.machine();
        if (machine == null ? operation.needsMachine() : fleet.place(machine) < 0) {
            return;
        }
        if (machine != null) {
            TaskId rival = lastSetup.get(machine);
            if (rival != null && Objects.requireNonNull(setups.get(rival)).from() > setting.setupStart()) {
                return;
            }
            setups.remove(rival);
            lastSetup.put(machine, id);
        }
        long end = times.of(machine, order).advance(setting.setupStart(), setting.setupWork());
        setups.put(id, new Span(setting.setupStart(), withinHorizon(end)));
    }

    private long withinHorizon(long end) {
        return end > shop.asOf() + Limits.CURRENT.horizonSeconds() ? WorkingTime.NEVER : end;
    }
}

package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Task;
import io.replan.shop.MachineSpec;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskStaffing;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.RunningEnds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Moves work along the last plan, up to the shop's new clock: it has begun once its first moment is before the clock,
 * and is done once its end is not after it.
 */
final class AssumedProgress {
    private final Ledger ledger;
    private final long before;
    private final RunningEnds ends;
    /** Null while no event has upset the plan, so that all of it holds. */
    private final @Nullable UpsetPlan upset;

    private final Map<String, Task> lastBegun = new HashMap<>();

    /** From the clock as it stood before the event. */
    AssumedProgress(Ledger ledger, long before) {
        this.ledger = ledger;
        this.before = before;
        ends = new RunningEnds(ledger.shop().withAsOf(before), ledger.times(), ledger.rules);
        // Where some work is reported, it may be late, and the plan cannot be taken on trust.
        boolean trusted = !ledger.plan.isUpset() && assumesAll(ledger.shop());
        upset = trusted && !ledger.plan.isRecalled() ? null : new UpsetPlan(ledger, before, trusted);
    }

    private static boolean assumesAll(Shop shop) {
        return shop.orders().values().stream()
                .allMatch(order -> order.operations().stream().allMatch(shop.policy()::assumes));
    }

    void advance() {
        List<Underway> underway = ledger.underway();
        underway.forEach(this::finishIfOver);
        if (ledger.plan.isRecalled() && before == ledger.now) {
            return;
        }
        for (Task task : ledger.plan.tasks()) {
            if (task.begin() > ledger.now) {
                break;
            }
            if (task.begin() < ledger.now || task.end() == ledger.now) {
                follow(task);
            }
        }
        underway.forEach(this::dropOvertakenSetup);
    }

    private void finishIfOver(Underway work) {
        if (work.state().stage() instanceof Stage.Running running
                && ledger.shop().policy().assumes(work.operation())
                && work.state().notes().pause() == null) {
            long end = Math.max(
                    before,
                    ends.of(
                            ledger.order(work.id().order()),
                            work.order().position(work.id().operation()),
                            work.id().batch()));
            if (end <= ledger.now && !awaitsReport(work)) {
                ledger.record(
                        work.id(),
                        work.size(),
                        done(work.state(), new Stage.Done(running.machine(), running.setup(), running.start(), end)));
            }
        }
    }

    /** It cannot be taken to have ended while an earlier step, whose end must be reported, has not. */
    private boolean awaitsReport(Underway work) {
        Order order = work.order();
        return order.upstream(order.position(work.id().operation())).stream()
                .mapToObj(order.operations()::get)
                .anyMatch(earlier -> !ledger.shop().policy().assumes(earlier)
                        && !(order.progress()
                                        .of(earlier.id(), work.id().batch())
                                        .stage()
                                instanceof Stage.Done));
    }

    private void follow(Task task) {
        Order order = ledger.shop().orders().get(task.id().order());
        if (order == null) {
            return;
        }
        TaskState state = order.progress().of(task.id().operation(), task.id().batch());
        if (state.stage() instanceof Stage.Running || state.stage() instanceof Stage.Done) {
            return;
        }
        int position = order.position(task.id().operation());
        if ((position >= 0 && !ledger.shop().policy().assumes(order.operations().get(position)))
                || state.notes().pause() != null) {
            return;
        }
        if (upset != null && !upset.stillHolds(task, order, state)) {
            ledger.note(Effect.UPSETS_PLAN);
            return;
        }
        ledger.record(
                task.id(),
                task.pieces(),
                staffed(
                        begun(
                                task,
                                ledger.times()
                                        .of(
                                                task.machine(),
                                                order,
                                                order.operation(task.id().operation())),
                                state),
                        task));
        ledger.setUp(task.machine(), order.familyOf(order.operation(task.id().operation())), task.begin());
        if (task.machine() != null) {
            lastBegun.put(task.machine(), task);
        }
    }

    /** It has the people and the pauses that the plan gave it. */
    private static TaskState staffed(TaskState state, Task task) {
        List<Span> waits = state.stage() instanceof Stage.Done ? List.of() : task.pauses();
        boolean setUpBefore = state.stage() instanceof Stage.SettingUp && task.state() == Task.State.RUNNING;
        return setUpBefore ? state : state.withNotes(state.notes().withStaffing(new TaskStaffing(task.uses(), waits)));
    }

    private TaskState begun(Task task, WorkingTime time, TaskState state) {
        if (task.end() <= ledger.now) {
            return done(state, new Stage.Done(task.machine(), task.setup(), task.start(), task.end()));
        }
        if (task.start() < ledger.now) {
            long work = task.worked(time, new Span(task.start(), task.end()));
            return state.withPin(null)
                    .withStage(new Stage.Running(task.machine(), task.setup(), task.start(), task.start(), work));
        }
        if (state.stage() instanceof Stage.SettingUp && task.state() == Task.State.RUNNING) {
            return state;
        }
        Span setup = requireNonNull(task.setup());
        Stage.Waiting rest =
                state.stage() instanceof Stage.SettingUp setting ? setting.rest() : (Stage.Waiting) state.stage();
        return state.withStage(new Stage.SettingUp(task.machine(), setup.from(), task.worked(time, setup), rest));
    }

    /** A count so far is not the final one, so the pieces that were not scrapped go on. */
    private static TaskState done(TaskState state, Stage.Done stage) {
        return new TaskState(stage, null, state.scrapPieces(), null, state.reportedAt(), state.notes());
    }

    /** A setup whose order is held or blocked is lost once other work takes its machine. */
    private void dropOvertakenSetup(Underway work) {
        Task last = work.machine() == null ? null : lastBegun.get(work.machine());
        if (work.state().stage() instanceof Stage.SettingUp setting
                && last != null
                && !last.id().equals(work.id())
                && !(MachineSpec.of(ledger.machine(work.machine())).isOven() && last.begin() == setting.setupStart())) {
            Order order = requireNonNull(ledger.shop().orders().get(work.id().order()));
            if (order.progress()
                    .of(work.id().operation(), work.id().batch())
                    .stage()
                    .equals(setting)) {
                ledger.restage(work, setting.rest());
            }
        }
    }
}

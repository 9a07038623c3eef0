package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.shop.BadInputException;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import org.jspecify.annotations.Nullable;

/**
 * Work that stands still on its machine. Paused processing counts its time from the pause's end, and a paused setup is
 * longer by the pause, so planning needs no rule of its own. A pause with no end grows as the clock moves.
 */
record Pauses(Ledger ledger) {
    void pause(TaskAtHand reported, @Nullable Long until) {
        Stage stage = reported.state().stage();
        if (reported.isOvertaken()) {
            reported.warn("has newer reports than this pause, which changes nothing.");
            return;
        }
        if (stage instanceof Stage.Waiting && reported.isFirstReport()) {
            throw new BadInputException(
                    "data",
                    "%s has not begun, so it cannot pause. Report its start first, or pin it to a later one."
                            .formatted(reported.id()));
        }
        if (stage instanceof Stage.Waiting || (stage instanceof Stage.Done && !reported.isAssumed())) {
            reported.warn("is not under way, so this pause changes nothing. If it is, report its start first.");
            return;
        }
        TaskAtHand task = reported.state().notes().pause() == null ? reported : resume(reported);
        Span pause = new Span(ledger.time, until == null ? Span.FOREVER : until);
        TaskState state = task.state().withStage(stopped(task, endOf(pause))).withReportedAt(ledger.time);
        task.become(state.withNotes(state.notes().withPause(pause.until() > ledger.now ? pause : null)));
    }

    /** The task's stage where it stands still from the event's time until {@code end}. */
    private Stage stopped(TaskAtHand task, long end) {
        Stage stage = task.state().stage();
        WorkingTime time = ledger.timeOn(task.machine(null), task.order(), task.id());
        if (stage instanceof Stage.Running running) {
            return new Stage.Running(
                    running.machine(),
                    running.setup(),
                    running.start(),
                    end,
                    Underway.leftAt(running, time, ledger.time));
        }
        if (stage instanceof Stage.Done done) {
            return new Stage.Running(
                    done.machine(),
                    done.setup(),
                    done.start(),
                    end,
                    time.between(Math.max(ledger.time, done.start()), done.end()));
        }
        Stage.SettingUp setting = (Stage.SettingUp) stage;
        long waited = Math.max(0, time.between(setting.setupStart(), ledger.time) - setting.setupWork());
        return longer(setting, waited + time.between(ledger.time, end));
    }

    /** Ends a task's pause at the event's time, and gives the task as it is then. */
    TaskAtHand resume(TaskAtHand task) {
        TaskState state = task.state();
        Stage stage = state.stage() instanceof Stage.Running running
                ? since(running, ledger.time)
                : longer(
                        (Stage.SettingUp) state.stage(),
                        -ledger.timeOn(task.machine(null), task.order(), task.id())
                                .between(
                                        ledger.time,
                                        endOf(requireNonNull(state.notes().pause()))));
        return task.become(state.withStage(stage).withNotes(state.notes().withPause(null)));
    }

    /** A count does not end a pause. */
    void hold(TaskAtHand task) {
        Span pause = task.state().notes().pause();
        if (pause != null && task.state().stage() instanceof Stage.Running running) {
            task.become(task.state().withStage(since(running, endOf(pause))));
        }
    }

    /** The clock has moved on from {@code before}. */
    void pass(long before) {
        for (Underway work : ledger.underway()) {
            TaskState state = work.state();
            Span pause = state.notes().pause();
            if (pause != null && pause.until() <= ledger.now) {
                ledger.record(
                        work.id(), work.size(), state.withNotes(state.notes().withPause(null)));
            } else if (pause != null && pause.until() == Span.FOREVER) {
                ledger.restage(
                        work,
                        state.stage() instanceof Stage.Running running
                                ? since(running, ledger.now)
                                : longer(
                                        (Stage.SettingUp) state.stage(),
                                        ledger.timeOn(work.machine(), work.order(), work.id())
                                                .between(before, ledger.now)));
                ledger.note(Effect.UPSETS_PLAN);
            }
        }
    }

    private long endOf(Span pause) {
        return pause.until() == Span.FOREVER ? ledger.now : pause.until();
    }

    private static Stage since(Stage.Running running, long instant) {
        return new Stage.Running(running.machine(), running.setup(), running.start(), instant, running.left());
    }

    private static Stage longer(Stage.SettingUp setting, long seconds) {
        return new Stage.SettingUp(
                setting.machine(), setting.setupStart(), Math.max(0, setting.setupWork() + seconds), setting.rest());
    }
}

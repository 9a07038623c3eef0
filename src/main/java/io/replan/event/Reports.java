package io.replan.event;

import io.replan.shop.BadInputException;
import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Records how far a task has come, that it has ended, or that it has left its machine. */
record Reports(TaskAtHand task) {
    void progress(Event.OperationProgressed report) {
        TaskState state = task.state();
        if (task.isOvertaken()) {
            task.warn("has newer reports than this progress, which changes nothing.");
            return;
        }
        if (state.stage() instanceof Stage.Done && !task.isAssumed()) {
            return;
        }
        String machine = task.machine(null);
        Quantity good = report.counts().good() != null ? report.counts().good() : state.goodPieces();
        Quantity scrap = Objects.requireNonNullElse(report.counts().scrap(), state.scrapPieces());
        warnOfCounts(good, scrap);
        long time = task.ledger().time;
        long left = report.remaining() != null ? report.remaining() : timeLeft(machine, good, scrap);
        if (state.stage() instanceof Stage.Waiting && state.reportedAt() != null) {
            // The last count of an interrupted task often follows the interruption. It does not start the task again.
            task.report(Underway.share(left, task.whole(machine)), good, scrap);
            return;
        }
        Starts starts = new Starts(task);
        long start = start(machine, time);
        task.report(new Stage.Running(machine, starts.setupBefore(machine, start), start, time, left), good, scrap);
        if (state.stage() instanceof Stage.Waiting) {
            if (task.isFirstReport()) {
                task.warn(
                        "has progress but no reported start, so it is taken to be running%s. If it is elsewhere, report its start there."
                                .formatted(machine == null ? "" : " on " + machine));
            }
            starts.take(machine, true);
        }
    }

    void complete(Event.OperationCompleted report) {
        TaskState state = task.state();
        Quantity scrap = Objects.requireNonNullElse(report.counts().scrap(), state.scrapPieces());
        if (state.stage() instanceof Stage.Done done && !task.isAssumed()) {
            // A second report can correct the counts. The work ended when it was first said to.
            if (!task.isOvertaken()) {
                task.report(
                        done,
                        report.counts().good() != null || report.counts().scrap() != null
                                ? report.counts().good()
                                : state.goodPieces(),
                        scrap);
            }
            return;
        }
        String machine = task.machine(report.machine());
        Ledger ledger = task.ledger();
        long start = start(machine, ledger.time);
        warnOfCounts(report.counts().good(), scrap);
        task.report(
                new Stage.Done(machine, new Starts(task).setupBefore(machine, start), start, ledger.time),
                report.counts().good(),
                scrap);
        if (state.stage() instanceof Stage.Waiting || state.stage() instanceof Stage.SettingUp) {
            if (task.isFirstReport()) {
                task.warn("is completed with no reported start. If that is the wrong task, retract the event.");
            }
            new Breaches(task).warn(machine, true);
        }
        if (!Objects.equals(machine, task.machine(null)) || state.stage() instanceof Stage.Waiting) {
            if (ledger.underwayOn(machine).isEmpty()) {
                ledger.setUp(machine, task.family(), ledger.time);
            }
        }
    }

    void interrupt(@Nullable Long remaining) {
        Stage stage = task.state().stage();
        if (task.isOvertaken()) {
            task.warn("has newer reports than this interruption, which changes nothing.");
        } else if (stage instanceof Stage.Done done && !task.isAssumed()) {
            task.warn("ended at %s, so this interruption changes nothing. If it is not finished, report a start first."
                    .formatted(task.ledger().shop().localTime(done.end())));
        } else if (remaining != null) {
            task.report(Underway.share(remaining, task.whole(task.machine(null))));
        } else if (stage instanceof Stage.Waiting) {
            if (task.state().reportedAt() == null) {
                throw new BadInputException(
                        "data",
                        "%s has not begun, so it cannot be interrupted. Report its start first, or give \"remaining\"."
                                .formatted(task.id()));
            }
        } else {
            task.report(restByTheClock(stage));
        }
    }

    private Stage.Waiting restByTheClock(Stage stage) {
        Ledger ledger = task.ledger();
        if (stage instanceof Stage.Done done) {
            long left = ledger.timeOn(done.machine(), task.order(), task.id())
                    .between(Math.max(ledger.time, done.start()), done.end());
            return Underway.share(left, task.whole(done.machine()));
        }
        return task.underway().restAt(ledger, ledger.time);
    }

    /** When processing began, for work that is known to have begun by {@code latest}. Nothing earlier is invented. */
    private long start(@Nullable String machine, long latest) {
        Stage stage = task.state().stage();
        if (stage instanceof Stage.Running running) {
            return Math.min(latest, running.start());
        }
        if (stage instanceof Stage.Done done) {
            return Math.min(latest, done.start());
        }
        Span setup = new Starts(task).setupBefore(machine, latest);
        return setup == null ? latest : setup.until();
    }

    private long timeLeft(@Nullable String machine, @Nullable Quantity good, Quantity scrap) {
        return new Remainder(
                        task.operation(),
                        task.ledger().machine(machine),
                        task.pieces(),
                        task.state().withCounts(good, scrap).counted())
                .uncounted();
    }

    /** A few pieces too many are everyday work. Twice as many are likely a slip, and are told of once. */
    private void warnOfCounts(@Nullable Quantity good, Quantity scrap) {
        Quantity counted = task.state().withCounts(good, scrap).counted();
        Quantity most = task.size().times(2);
        if (counted.isAbove(most) && !task.state().counted().isAbove(most)) {
            task.warn("has %s pieces counted, and its batch has only %s. If the count is wrong, report the right one."
                    .formatted(counted, task.size()));
        }
    }
}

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
        if (task.isOvertaken() || (state.stage() instanceof Stage.Done && !task.isAssumed())) {
            task.warn("has newer reports than this progress, which changes nothing.");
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
            task.warn("has progress but no reported start, so it is taken to be running"
                    + (machine == null ? "." : " on " + machine + "."));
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
            task.warn("is completed with no reported start.");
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
            throw new BadInputException(
                    "data",
                    "%s ended at %s, so it cannot be interrupted. For rework, add an operation or an order."
                            .formatted(task.id(), task.ledger().shop().localTime(done.end())));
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
            Stage.Waiting rest = restByTheClock(stage);
            if (rest.left() == 0) {
                task.warn(
                        "was past its expected end, so no work is taken to be left. Report \"remaining\" if there is.");
            }
            task.report(rest);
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
        Quantity pieces = task.pieces();
        Quantity left =
                pieces.less(Objects.requireNonNullElse(good, Quantity.ZERO)).less(scrap);
        if (task.operation().perPiece()) {
            return task.operation().secondsOn(task.ledger().machine(machine), left);
        }
        return pieces.isZero()
                ? 0
                : new Stage.Waiting(left.thousandths(), pieces.thousandths()).secondsLeft(task.whole(machine));
    }

    private void warnOfCounts(@Nullable Quantity good, Quantity scrap) {
        Quantity counted = Objects.requireNonNullElse(good, Quantity.ZERO).plus(scrap);
        if (counted.isAbove(task.pieces())) {
            task.warn("has %s pieces counted, but only %s reach it.".formatted(counted, task.pieces()));
        }
    }
}

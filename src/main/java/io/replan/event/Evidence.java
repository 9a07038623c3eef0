package io.replan.event;

import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Weighs a report against what is known of its task, records it, and draws what follows for the rest of its batch. */
record Evidence(TaskAtHand task) {
    void weigh(Event.OfTask report) {
        if (report instanceof Event.OperationPinned || report instanceof Event.OperationUnpinned) {
            Events.record(task, report);
            return;
        }
        if (report instanceof Event.OperationProgressed progressed) {
            progress(progressed);
        } else if (report instanceof Event.OperationCompleted completed) {
            complete(completed);
        } else if (report instanceof Event.SetupStarted started) {
            start(started.machine(), true);
        } else if (report instanceof Event.OperationStarted started) {
            start(started.machine(), false);
        } else {
            Events.record(task, report);
            noteLastMachine();
        }
        new BatchReview(task).settle();
    }

    private void start(@Nullable String reported, boolean ofSetup) {
        String named = reported;
        Ledger ledger = task.ledger();
        String machine = task.machine(named);
        TaskAtHand work = task;
        if (isOver() && isNewerThanItsEnd()) {
            work = reopened(task);
            named = ledger.machine(machine) == null ? null : machine;
        } else if (Underway.covers(task.state().stage())
                && !task.isOvertaken()
                && Objects.equals(machine, task.machine(null))) {
            boolean paused = task.state().notes().pause() != null;
            work = paused ? new Pauses(ledger).resume(task) : task;
            boolean runs = work.state().stage() instanceof Stage.Running;
            if (ofSetup
                    && work.state().stage() instanceof Stage.Running running
                    && !task.isAssumed()
                    && ledger.time > running.start()) {
                work.report(new Stage.SettingUp(
                        machine,
                        ledger.time,
                        task.operation().setup(),
                        work.underway().restAt(ledger, ledger.time)));
                return;
            }
            if (paused && runs != ofSetup) {
                work.report(work.state().stage());
                return;
            }
            if (!task.isAssumed() && runs != ofSetup && !isRepeat()) {
                ledger.confirm();
            }
        } else if (task.state().notes().pause() != null && !task.isOvertaken()) {
            work = new Pauses(ledger).resume(task);
        }
        if (ofSetup) {
            new Starts(work).setup(named);
        } else {
            new Starts(work).processing(named);
        }
    }

    /** Each shift clocks on to running work anew, and so does each person where there is no machine. Only the very same start says nothing. */
    private boolean isRepeat() {
        return task.state().stage() instanceof Stage.Running running
                && running.machine() != null
                && running.start() == task.ledger().time
                && task.state().counted().isZero();
    }

    private void progress(Event.OperationProgressed report) {
        TaskState state = task.state();
        Event.Counts counts = isUncounted(report.counts()) ? new Event.Counts(null, null) : report.counts();
        boolean saysNothing = report.remaining() == null && counts.good() == null && counts.scrap() == null;
        if (task.isOvertaken()) {
            new Reports(task).progress(report);
            return;
        }
        if (saysNothing && !task.isFirstReport() && !(state.stage() instanceof Stage.SettingUp)) {
            task.ledger().confirm();
            return;
        }
        TaskState counted = state.withCounts(
                counts.good() == null ? state.goodPieces() : counts.good(),
                Objects.requireNonNullElse(counts.scrap(), state.scrapPieces()));
        boolean higher = counted.counted().isAbove(state.counted());
        if (isOver() && !higher) {
            return;
        }
        TaskAtHand work = new BatchReview(task).makeRoomFor(counted.counted());
        if (isOver()
                && (!isNewerThanItsEnd() || (!hasFinalCount() && !work.pieces().isAbove(counted.counted())))) {
            // The last count often follows the completion.
            work.report(state.stage(), counted.goodPieces(), counted.scrapPieces());
            return;
        }
        boolean restarts = isOver()
                || (higher
                        && state.stage() instanceof Stage.Waiting
                        && !task.isFirstReport()
                        && !Objects.equals(state.reportedAt(), task.ledger().time));
        if (restarts) {
            work = restarted(isOver() ? reopened(work) : work);
        }
        new Reports(work).progress(new Event.OperationProgressed(report.task(), report.remaining(), counts));
        new Pauses(task.ledger()).hold(task.again());
    }

    private void complete(Event.OperationCompleted report) {
        TaskState state = task.state();
        boolean inferred = state.notes().inferred();
        if (isOver() && !inferred && task.isOvertaken()) {
            return;
        }
        boolean none = report.counts().good() != null && report.counts().good().isZero();
        Quantity scrap = Objects.requireNonNullElse(report.counts().scrap(), state.scrapPieces());
        // With some scrap, no good pieces at all is still "not counted", unless the scrap accounts for the batch.
        Quantity good =
                none && task.pieces().isAbove(scrap) ? null : report.counts().good();
        TaskAtHand work =
                new BatchReview(task).makeRoomFor(state.withCounts(good, scrap).counted());
        if (inferred) {
            work = ownEnd(work, report.machine());
        }
        new Reports(work)
                .complete(new Event.OperationCompleted(
                        report.task(),
                        report.machine(),
                        new Event.Counts(good, report.counts().scrap())));
        TaskState done = task.again().state();
        if (good == null && state.goodPieces() != null && (!hasFinalCount() || done.goodPieces() == null)) {
            // A count so far is not the final one, but the pieces that it counted are there.
            Quantity known =
                    hasFinalCount() ? state.goodPieces().less(scrap.less(state.scrapPieces())) : state.goodPieces();
            done = done.withCounts(known, scrap).withNotes(done.notes().withGoodAtLeast(!hasFinalCount()));
        } else if (good != null && !(isOver() && !inferred && good.equals(state.goodPieces()))) {
            done = done.withNotes(done.notes().withGoodAtLeast(false));
        }
        if (!done.passesOn(work.pieces()).equals(task.again().state().passesOn(work.pieces()))) {
            task.ledger().note(Effect.UPSETS_PLAN);
        }
        task.ledger().record(task.id(), work.size(), done);
        if (none && good == null && !isOver()) {
            task.warn(
                    "is completed with no good pieces, which is taken as not counted: %s go on. If they were scrapped, complete it again with the scrap."
                            .formatted(done.passesOn(work.pieces())));
        }
        new BatchReview(task).inferEarlierSteps();
    }

    /** Its own completion takes the place of the inferred one. */
    private TaskAtHand ownEnd(TaskAtHand work, @Nullable String named) {
        Stage.Done done = (Stage.Done) work.state().stage();
        long time = work.ledger().time;
        long start = Math.min(done.start(), time);
        Span setup = done.setup() != null && done.setup().until() <= start ? done.setup() : null;
        return work.become(work.state()
                .withStage(new Stage.Done(work.machine(named), setup, start, time))
                .withNotes(work.state().notes().withInferred(false))
                .withReportedAt(time));
    }

    private static boolean isUncounted(Event.Counts counts) {
        return counts.good() != null
                && counts.good().isZero()
                && (counts.scrap() == null || counts.scrap().isZero());
    }

    /** The floor has said so, by a report on it or on later work. */
    private boolean isOver() {
        return task.state().stage() instanceof Stage.Done && !task.isAssumed();
    }

    private boolean hasFinalCount() {
        return isOver()
                && task.state().goodPieces() != null
                && !task.state().notes().goodAtLeast();
    }

    private boolean isNewerThanItsEnd() {
        return !task.isOvertaken()
                && task.ledger().time > ((Stage.Done) task.state().stage()).end();
    }

    /** Finished work as if it had been interrupted. */
    private static TaskAtHand reopened(TaskAtHand work) {
        String machine = work.machine(null);
        TaskState state = work.state()
                .withStage(
                        work.remainder(machine).whenStopped(work.state().notes().inferred() ? work.whole(machine) : 0));
        return work.become(state.withNotes(state.notes().withGoodAtLeast(true).withLastMachine(machine)));
    }

    /** Interrupted work, running again on its last machine. */
    private static TaskAtHand restarted(TaskAtHand work) {
        String last = work.state().notes().lastMachine();
        new Starts(work).processing(work.ledger().machine(last) == null ? null : last);
        return work.again();
    }

    private void noteLastMachine() {
        TaskState now = task.again().state();
        if (now.stage() instanceof Stage.Waiting && !(task.state().stage() instanceof Stage.Waiting)) {
            task.ledger()
                    .record(task.id(), task.size(), now.withNotes(now.notes().withLastMachine(task.machine(null))));
        }
    }
}

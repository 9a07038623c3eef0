package io.replan.event;

import io.replan.shop.Order;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * What a report means for the other tasks of its batch.
 *
 * @param task the one reported on, as it stood before the report
 */
record BatchReview(TaskAtHand task) {
    /** A state from 0.1.0, or one written by hand, may have work that is planned as nothing. */
    static void mend(Ledger ledger) {
        List<TaskId> doubtful = new ArrayList<>();
        for (Order order : ledger.shop().orders().values()) {
            order.progress().tasks().forEach((step, state) -> {
                if ((isNothing(state) || isUncounted(state)) && order.position(step.operation()) >= 0) {
                    doubtful.add(new TaskId(order.id(), step.operation(), step.batch()));
                }
            });
        }
        for (TaskId id : doubtful) {
            Order order = ledger.order(id.order());
            TaskAtHand task = TaskAtHand.first(ledger, order, id.batch()).at(order.position(id.operation()));
            if (isUncounted(task.state())) {
                task.become(task.state().withCounts(null, Quantity.ZERO));
            }
            new BatchReview(task).settle();
        }
    }

    private static boolean isNothing(TaskState state) {
        return state.stage() instanceof Stage.Waiting rest && rest.left() == 0;
    }

    private static boolean isUncounted(TaskState state) {
        return state.stage() instanceof Stage.Done
                && state.goodPieces() != null
                && state.counted().isZero();
    }

    /** Before so many pieces are counted on the task, sees to it that they can have reached it. Gives the task as it is then. */
    TaskAtHand makeRoomFor(Quantity counted) {
        if (counted.isAbove(task.pieces())) {
            grow(counted);
        }
        if (counted.isAbove(task.again().pieces())) {
            doubtCountsBefore(task.again(), counted);
        }
        return task.again();
    }

    /** Later work cannot have ended unless all that it waits for has. */
    void inferEarlierSteps() {
        TaskAtHand last = task.again();
        Stage.Done end = (Stage.Done) last.state().stage();
        last.order().upstream(task.position()).stream().mapToObj(task::at).forEach(step -> {
            if (!(step.state().stage() instanceof Stage.Done) && !step.isOvertaken()) {
                TaskState state = step.state()
                        .withStage(inferredEnd(step, end.start()))
                        .withPin(null)
                        .withReportedAt(task.ledger().time);
                step.become(state.withNotes(state.notes().withInferred(true).withGoodAtLeast(true)));
            }
        });
    }

    /** Work that was under way ended by now. Of other work no time is known, but that it came before the later step. */
    private static Stage.Done inferredEnd(TaskAtHand step, long laterStart) {
        long time = step.ledger().time;
        Stage stage = step.state().stage();
        if (stage instanceof Stage.Running running) {
            return new Stage.Done(running.machine(), running.setup(), running.start(), Math.max(time, running.start()));
        }
        if (stage instanceof Stage.SettingUp setting) {
            Span setup = new Starts(step).setupBefore(setting.machine(), time);
            return new Stage.Done(setting.machine(), setup, setup == null ? time : setup.until(), time);
        }
        String last = step.state().notes().lastMachine();
        long instant =
                Math.max(laterStart, Objects.requireNonNullElse(step.state().reportedAt(), laterStart));
        return new Stage.Done(last != null ? last : step.onlyMachine(), null, instant, instant);
    }

    /** Once the report is recorded, brings the batch's counts and the time left of its tasks into line. */
    void settle() {
        int steps = task.order().operations().size();
        for (int at = 1; at < steps; at++) {
            TaskAtHand step = task.at(at);
            if (step.state().counted().isAbove(step.pieces())) {
                doubtCountsBefore(step, step.state().counted());
            }
        }
        for (int at = 0; at < steps; at++) {
            TaskAtHand step = task.at(at);
            if (at != task.position()) {
                retime(step, task.order().piecesAt(at, task.id().batch(), task.size()));
            }
            neverNothing(task.at(at));
        }
    }

    /** Gives a fixed batch another size, and its unfinished tasks the time that goes with that. */
    void resize(Quantity size) {
        Order order = task.ledger().order(task.id().order());
        task.ledger().put(order.withProgress(order.progress().withSize(task.id().batch(), size)));
        task.ledger().note(Effect.UPSETS_PLAN);
        for (int at = 0; at < order.operations().size(); at++) {
            retime(task.at(at), task.order().piecesAt(at, task.id().batch(), task.size()));
        }
    }

    /** Where other than {@code before} pieces now reach a begun task, the time left of it changes by theirs. */
    private static void retime(TaskAtHand step, Quantity before) {
        Stage stage = step.state().stage();
        if (before.equals(step.pieces()) || stage instanceof Stage.Done || stage.equals(Stage.Waiting.WHOLE)) {
            return;
        }
        Remainder now = step.remainder(
                Underway.covers(stage)
                        ? step.machine(null)
                        : step.state().notes().lastMachine());
        Remainder was = new Remainder(now.operation(), now.machine(), before, now.counted());
        long more = now.uncounted() - was.uncounted();
        UnaryOperator<Stage.Waiting> rest =
                share -> Underway.share(Math.max(now.least(), share.secondsLeft(was.whole()) + more), now.whole());
        if (stage instanceof Stage.Running running) {
            stage = new Stage.Running(
                    running.machine(),
                    running.setup(),
                    running.start(),
                    running.since(),
                    Math.max(0, running.left() + more));
        } else if (stage instanceof Stage.SettingUp setting) {
            stage = new Stage.SettingUp(
                    setting.machine(), setting.setupStart(), setting.setupWork(), rest.apply(setting.rest()));
        } else {
            stage = rest.apply((Stage.Waiting) stage);
        }
        step.become(step.state().withStage(stage));
    }

    private static void neverNothing(TaskAtHand step) {
        if (isNothing(step.state())) {
            step.become(step.state()
                    .withStage(
                            step.remainder(step.state().notes().lastMachine()).whenStopped(0)));
        }
    }

    /** A floor that knows no batches counts them all on one. What is too many comes out of those that have not begun. */
    private void grow(Quantity counted) {
        Order order = task.order();
        int batch = task.id().batch();
        Quantity excess = order.upstream(task.position()).stream()
                .mapToObj(at -> task.at(at).state().scrapPieces())
                .reduce(counted, Quantity::plus)
                .less(task.size());
        Progress progress = order.progress();
        Quantity taken = excess.min(
                progress.sizes().containsKey(batch)
                        ? order.freePieces()
                        : order.freePieces().less(task.size()));
        for (Map.Entry<Integer, Quantity> other :
                new TreeMap<>(progress.sizes()).descendingMap().entrySet()) {
            if (other.getKey() != batch && excess.isAbove(taken) && !hasBegun(progress, other.getKey())) {
                Quantity part = excess.less(taken).min(other.getValue());
                progress = progress.withSize(other.getKey(), other.getValue().less(part));
                taken = taken.plus(part);
            }
        }
        if (taken.isZero()) {
            return;
        }
        Ledger ledger = task.ledger();
        TaskState state = task.state();
        ledger.put(order.withProgress(progress.withSize(batch, task.size().plus(taken))));
        // Marking the count keeps the warning from coming again with each higher one.
        task.again()
                .become(state.withCounts(
                                Objects.requireNonNullElse(state.goodPieces(), Quantity.ZERO), state.scrapPieces())
                        .withNotes(state.notes().withGoodAtLeast(true)));
        if (!state.notes().goodAtLeast()) {
            task.warn(
                    "has %s pieces counted, and its batch had %s. %s are taken from the batches that have not begun. If the count is wrong, retract it."
                            .formatted(counted, task.size(), taken));
        }
    }

    private static boolean hasBegun(Progress progress, int batch) {
        return progress.tasks().entrySet().stream()
                .filter(entry -> entry.getKey().batch() == batch)
                .map(Map.Entry::getValue)
                .anyMatch(state -> state.reportedAt() != null
                        || !(state.stage() instanceof Stage.Waiting)
                        || !state.counted().isZero());
    }

    /** A step has counted more than reached it, so the lower counts before it were wrong. */
    private void doubtCountsBefore(TaskAtHand later, Quantity counted) {
        List<String> doubted = new ArrayList<>();
        for (int at : later.order().upstream(later.position()).stream().toArray()) {
            TaskAtHand step = task.at(at);
            TaskState state = step.state();
            Quantity passed = state.passesOn(step.pieces());
            if (step.pieces().less(state.scrapPieces()).isAbove(passed)) {
                step.become(state.withNotes(state.notes().withGoodAtLeast(true)));
                doubted.add("%s with %s".formatted(step.id().operation(), passed));
            }
        }
        if (!doubted.isEmpty()) {
            later.warn(
                    "has counted %s pieces, more than completing %s let through, so %s are planned. Complete that again with the right count."
                            .formatted(
                                    counted,
                                    String.join(" and ", doubted),
                                    later.again().pieces()));
        }
    }
}

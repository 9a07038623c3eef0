package io.replan.event;

import io.replan.shop.BadInputException;
import io.replan.shop.Order;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Carries an order's progress over to its changed fields. Begun batches keep their number and size. */
record OrderChange(Ledger ledger, Order was, Order changed) {
    /** The changed order with its progress. */
    Order carryProgress() {
        Map<Progress.Step, TaskState> tasks = new LinkedHashMap<>();
        was.progress().tasks().forEach((step, state) -> {
            if (changed.position(step.operation()) >= 0) {
                tasks.put(step, state);
            } else if (was.position(step.operation()) >= 0 && !(state.stage() instanceof Stage.Waiting)) {
                throw new BadInputException(
                        "data.operations",
                        "Operation \"%s\" has begun, and is missing from the new list. Keep it there, or cancel the order."
                                .formatted(step.operation()));
            }
        });
        Map<Integer, Quantity> batches = batches(tasks);
        tasks.keySet().removeIf(step -> !batches.containsKey(step.batch()));
        Order resized = changed.withProgress(new Progress(
                was.progress().held(),
                batches,
                Map.copyOf(tasks),
                was.progress().setAt()));
        tasks.replaceAll(
                (step, state) -> Underway.covers(state.stage()) ? state.withStage(goOn(resized, step, state)) : state);
        tasks.values().removeIf(TaskState.UNTOUCHED::equals);
        batches.keySet().removeIf(batch -> tasks.keySet().stream().noneMatch(step -> step.batch() == batch));
        return changed.withProgress(new Progress(
                was.progress().held(),
                Collections.unmodifiableMap(batches),
                Collections.unmodifiableMap(tasks),
                was.progress().setAt()));
    }

    /** A batch that is only pinned takes what the begun ones leave. */
    private Map<Integer, Quantity> batches(Map<Progress.Step, TaskState> tasks) {
        Map<Integer, Quantity> batches = new TreeMap<>();
        Set<Integer> pinned = new TreeSet<>();
        tasks.forEach((step, state) -> {
            if (state.withPin(null).equals(TaskState.UNTOUCHED)) {
                pinned.add(step.batch());
            } else {
                batches.put(step.batch(), sizeOf(step.batch()));
            }
        });
        pinned.removeAll(batches.keySet());
        Quantity begun = Quantity.sum(batches.values());
        Quantity left = changed.pieces().less(begun);
        if (begun.isAbove(changed.pieces()) && !changed.pieces().equals(was.pieces())) {
            ledger.warn("Order %s now asks for %s pieces, but %s have begun. They go on."
                    .formatted(was.id(), changed.pieces(), begun));
        }
        boolean resize = !changed.pieces().equals(was.pieces())
                || !Objects.equals(changed.smallestBatch(), was.smallestBatch())
                || !Objects.equals(changed.largestBatch(), was.largestBatch());
        for (int batch : pinned) {
            Quantity size = resize ? resized(sizeOf(batch), left) : sizeOf(batch);
            if (!size.isZero()) {
                batches.put(batch, size);
                left = left.less(size);
            } else {
                ledger.warn("Batch %d of order %s has no pieces any more, so its pins are dropped."
                        .formatted(batch, was.id()));
            }
        }
        return batches;
    }

    private Quantity resized(Quantity size, Quantity left) {
        Quantity least = changed.smallestBatch();
        Quantity wanted = least == null || least.isAbove(left.less(size.max(least))) ? left : size.max(least);
        return wanted.min(Objects.requireNonNullElse(changed.largestBatch(), wanted));
    }

    private Quantity sizeOf(int batch) {
        return was.progress().sizes().getOrDefault(batch, was.pieces());
    }

    private Stage goOn(Order order, Progress.Step step, TaskState state) {
        TaskId id = new TaskId(was.id(), step.operation(), step.batch());
        Underway work = new Underway(was, id, state);
        if (state.stage() instanceof Stage.SettingUp setting
                && !order.familyOf(order.operation(id.operation())).equals(was.familyOf(work.operation()))) {
            ledger.warn(
                    "Order %s has another family now, so the setup of %s is planned afresh.".formatted(was.id(), id));
            return setting.rest();
        }
        Stage stage = work.recounted(
                ledger.timeOn(work.machine(), was, id), ledger.timeOn(work.machine(), order, id), ledger.now);
        // The floor's own word on what remains beats a new standard time.
        if (stage instanceof Stage.Running running && ((Stage.Running) state.stage()).since() == running.start()) {
            long more = new Underway(order, id, state).whole(ledger) - work.whole(ledger);
            return new Stage.Running(
                    running.machine(),
                    running.setup(),
                    running.start(),
                    running.since(),
                    Math.max(0, running.left() + more));
        }
        return stage;
    }
}

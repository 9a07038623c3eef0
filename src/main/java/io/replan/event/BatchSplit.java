package io.replan.event;

import io.replan.shop.BadInputException;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Parts a batch, so that a second machine can take some of it, or some can go ahead. */
record BatchSplit(Ledger ledger) {
    void apply(Event.BatchSplit split) {
        Order order = ledger.shop().orders().get(split.id());
        if (order == null) {
            throw OrderEvents.notOpen("data.order", split.id(), ledger.closure(split.id()));
        }
        TaskAtHand first = TaskAtHand.first(ledger, order, split.batch());
        List<TaskAtHand> steps = IntStream.range(0, order.operations().size())
                .mapToObj(first::at)
                .toList();
        List<TaskAtHand> unfinished = steps.stream()
                .filter(step -> !(step.state().stage() instanceof Stage.Done))
                .toList();
        check(split, first.size(), unfinished);
        int number = nextNumber(order, split.batch());
        fix(unfinished.get(0).id(), first.size());
        for (TaskAtHand step : steps) {
            TaskState state = step.state();
            if (state.stage() instanceof Stage.Done done) {
                Quantity good = state.goodPieces();
                step.become(state.withCounts(good == null ? null : good.less(split.pieces()), state.scrapPieces()));
                ledger.record(
                        new TaskId(order.id(), step.id().operation(), number),
                        split.pieces(),
                        state.withCounts(null, Quantity.ZERO)
                                .withStage(new Stage.Done(done.machine(), null, done.start(), done.end())));
            }
        }
        new BatchReview(first).resize(first.size().less(split.pieces()));
        fix(new TaskId(order.id(), unfinished.get(0).id().operation(), number), split.pieces());
        new OrderEvents(ledger).checkSize();
    }

    private static void check(Event.BatchSplit split, Quantity size, List<TaskAtHand> unfinished) {
        if (unfinished.isEmpty()) {
            throw new BadInputException(
                    "data.batch",
                    "Batch %d of order \"%s\" is done. Name one that is not.".formatted(split.batch(), split.id()));
        }
        for (TaskAtHand step : unfinished) {
            Quantity uncounted = step.pieces().less(step.state().counted());
            if (split.pieces().isAbove(uncounted)) {
                throw new BadInputException(
                        "data.quantity",
                        "%s is more than the %s pieces that %s has not counted. Give fewer."
                                .formatted(split.pieces(), uncounted, step.id()));
            }
        }
        if (!size.min(unfinished.get(0).pieces()).isAbove(split.pieces())) {
            throw new BadInputException(
                    "data.quantity",
                    "%s is the whole batch, and leaves nothing in it. Give fewer.".formatted(split.pieces()));
        }
    }

    /** One that neither the state nor the floor's plan uses. */
    private int nextNumber(Order order, int parted) {
        Set<Integer> used = new HashSet<>(order.progress().sizes().keySet());
        used.add(parted);
        if (!order.freePieces().isZero()) {
            ledger.plan.tasksOf(order.id()).forEach(task -> used.add(task.id().batch()));
        }
        return IntStream.iterate(1, number -> number + 1)
                .filter(number -> !used.contains(number))
                .findFirst()
                .orElseThrow();
    }

    /** A batch keeps its size only while something is known of it, be it only that nothing is counted yet. */
    private void fix(TaskId id, Quantity size) {
        TaskState state = ledger.order(id.order()).progress().of(id.operation(), id.batch());
        if (state.withPin(null).equals(TaskState.UNTOUCHED)) {
            ledger.record(id, size, state.withCounts(Quantity.ZERO, Quantity.ZERO));
        }
    }
}

package io.replan.solver.reduce;

import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import org.jspecify.annotations.Nullable;

/**
 * A task that is still to be timed.
 *
 * @param pieces what reaches it
 * @param release epoch seconds: its order's release, or the end of decided work that it waits for
 * @param begunSetup its setup, where that has begun; it must then be first on its machine
 */
record OpenTask(
        Order order,
        int step,
        int batch,
        int pieces,
        Stage.Waiting rest,
        Choice choice,
        long release,
        @Nullable Pin pin,
        @Nullable Span begunSetup) {

    Operation operation() {
        return order.operations().get(step);
    }

    TaskId id() {
        return new TaskId(order.id(), operation().id(), batch);
    }

    /** Its processing time at an option, had it so many pieces. */
    long seconds(int option, int count) {
        return rest.secondsLeft(operation().seconds(choice.duration(operation(), option), count));
    }

    /** The same step of another free batch. */
    OpenTask inBatch(int number, int size) {
        return new OpenTask(order, step, number, size, rest, choice, release, pin, begunSetup);
    }
}

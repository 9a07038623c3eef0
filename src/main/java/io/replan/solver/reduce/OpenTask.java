package io.replan.solver.reduce;

import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import org.jspecify.annotations.Nullable;

/**
 * A task that is still to be timed.
 *
 * @param pieces what reaches it
 * @param begunSetup its setup, where that has begun; it must then be first on its machine
 */
record OpenTask(
        Order order,
        int step,
        int batch,
        Quantity pieces,
        Stage.Waiting rest,
        Choice choice,
        Supply supply,
        @Nullable Pin pin,
        @Nullable Span begunSetup) {

    /**
     * How its work comes to it. Instants are epoch seconds.
     *
     * @param predecessors the steps of its open predecessors
     * @param skipped the open steps that its begun predecessors have not waited for
     * @param release by its own and its order's release, and by the decided work that it waits for
     * @param latestStart by its maximum wait behind decided work; {@link Span#FOREVER} for any time
     * @param lastLot when the last transfer lot of decided work arrives
     */
    record Supply(int[] predecessors, int[] skipped, long release, long latestStart, long lastLot) {
        Supply notBefore(long instant) {
            return new Supply(predecessors, skipped, Math.max(release, instant), latestStart, lastLot);
        }
    }

    Operation operation() {
        return order.operations().get(step);
    }

    TaskId id() {
        return new TaskId(order.id(), operation().id(), batch);
    }

    TaskState state() {
        return order.progress().of(operation().id(), batch);
    }

    /** Its processing time at an option, had it so many pieces. */
    long seconds(int option, Quantity count) {
        return rest.secondsLeft(operation().seconds(choice.duration(operation(), option), count, choice.speed(option)));
    }

    /** Interrupted work has been started once, so it has no wait left to miss. */
    @Nullable
    Long maxWait() {
        Long most = operation().links().maxWait();
        return most == null || state().hasConsumed() ? null : most;
    }

    /** The same step of another free batch. */
    OpenTask inBatch(int number, Quantity size) {
        return new OpenTask(order, step, number, size, rest, choice, supply, pin, begunSetup);
    }
}

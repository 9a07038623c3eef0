package io.replan.event;

import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Quantity;
import io.replan.shop.Stage;
import org.jspecify.annotations.Nullable;

/**
 * The working time that is left of a task on a machine, in seconds.
 *
 * @param pieces those that reach it
 * @param counted those that it has made, good or scrap
 */
record Remainder(Operation operation, @Nullable Machine machine, Quantity pieces, Quantity counted) {
    private static final int LEAST_PART = 10;

    long whole() {
        return operation.secondsOn(machine, pieces);
    }

    /** The time of the pieces that are not counted. */
    long uncounted() {
        return timeOf(pieces.less(counted));
    }

    /** Unfinished work is never nothing: one piece is left where any were counted, and otherwise a tenth. */
    long least() {
        return counted.isZero()
                ? new Stage.Waiting(1, LEAST_PART).secondsLeft(whole())
                : timeOf(Quantity.ONE.min(pieces));
    }

    /** What is left once it is off its machine, where the clock says that {@code unused} is. Counts are the better word. */
    Stage.Waiting whenStopped(long unused) {
        return Underway.share(Math.max(least(), counted.isZero() ? unused : uncounted()), whole());
    }

    private long timeOf(Quantity count) {
        if (operation.perPiece()) {
            return operation.secondsOn(machine, count);
        }
        return pieces.isZero() ? 0 : new Stage.Waiting(count.thousandths(), pieces.thousandths()).secondsLeft(whole());
    }
}

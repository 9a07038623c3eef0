package io.replan.shop;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an operation waits for, and how its work comes over from its predecessors. Waits are elapsed seconds.
 *
 * @param follows the earlier operations of its order that it waits for; null for the one before it
 * @param after open orders that must end first
 * @param minWait from each predecessor's end until the work arrives
 * @param maxWait the most from each predecessor's end to this operation's start; null for any time
 * @param transfer the size of the lots in which pieces come over; null where the batch comes whole
 */
public record Links(
        @Nullable List<String> follows,
        @Nullable Long release,
        List<String> after,
        long minWait,
        @Nullable Long maxWait,
        @Nullable Quantity transfer) {

    /** The operation waits for the one before it, and for nothing else. */
    public static final Links PLAIN = new Links(null, null, List.of(), 0, null, null);

    /** Whether a batch of this size comes over in more than one lot, so that it overlaps its predecessors. */
    public boolean overlaps(Quantity batch) {
        return transfer != null && batch.isAbove(transfer);
    }

    /** The part of {@code seconds} that falls on one transfer lot of a batch, rounded up. */
    public long lotSeconds(long seconds, Quantity batch) {
        return transfer == null || !overlaps(batch)
                ? seconds
                : new Stage.Waiting(transfer.thousandths(), batch.thousandths()).secondsLeft(seconds);
    }
}

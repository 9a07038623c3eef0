package io.replan.shop;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that operations consume and produce.
 *
 * @param stock what is on hand at the shop's clock: begun work has taken its share, and finished work has given its
 *     own. It is below zero where the floor has used more than was known of
 * @param receipts what is still expected
 * @param countedAt when the stock was last counted, so that a late report of an earlier movement is not booked again
 */
public record Material(
        String id,
        BigDecimal stock,
        List<Receipt> receipts,
        @Nullable Long countedAt) {

    /** An expected delivery. One that is overdue is expected at the shop's clock. */
    public record Receipt(@Nullable String id, long at, BigDecimal quantity) {
        /** What is left of it after a delivery; may be below zero. */
        public Receipt less(BigDecimal delivered) {
            return new Receipt(id, at, Decimals.plain(quantity.subtract(delivered)));
        }
    }

    public Material withStock(BigDecimal changed) {
        return new Material(id, Decimals.plain(changed), receipts, countedAt);
    }

    public Material withReceipts(List<Receipt> changed) {
        return new Material(id, stock, List.copyOf(changed), countedAt);
    }
}

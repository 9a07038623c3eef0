package io.replan.shop;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something to make.
 *
 * @param family the order's id where the user gave none
 * @param after open orders that must end first; an id that is no open order holds nothing back
 * @param minBatch null where the order is one batch
 * @param meta the user's JSON, as text
 */
public record Order(
        String id,
        List<Operation> operations,
        String family,
        int quantity,
        @Nullable Long release,
        @Nullable Long due,
        BigDecimal weight,
        List<String> after,
        @Nullable String calendar,
        @Nullable Integer minBatch,
        @Nullable String meta,
        Progress progress) {

    public Order withProgress(Progress changed) {
        return new Order(
                id, operations, family, quantity, release, due, weight, after, calendar, minBatch, meta, changed);
    }

    /** An operation's place in the route, or -1. */
    public int position(String operation) {
        for (int at = 0; at < operations.size(); at++) {
            if (operations.get(at).id().equals(operation)) {
                return at;
            }
        }
        return -1;
    }

    /** The pieces in no fixed batch, which the planner may still split. */
    public int freeQuantity() {
        int free = quantity;
        for (int size : progress.batches().values()) {
            free -= size;
        }
        return Math.max(0, free);
    }

    /**
     * The pieces that reach the operation at {@code position} in a batch of {@code size}: a finished operation passes on
     * its good count, and an unfinished one all but its scrap so far.
     */
    public int piecesAt(int position, int batch, int size) {
        int pieces = size;
        for (int at = 0; at < position && !progress.tasks().isEmpty(); at++) {
            TaskState state = progress.of(operations.get(at).id(), batch);
            pieces = state.passesOn(pieces);
        }
        return pieces;
    }
}

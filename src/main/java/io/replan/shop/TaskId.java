package io.replan.shop;

import org.jspecify.annotations.Nullable;

/** Names a task: one batch of an order at one operation. Batches count from 1. */
public record TaskId(String order, String operation, int batch) {
    @Override
    public int hashCode() {
        // Numbered names collide heavily under the usual factor of 31.
        return (order.hashCode() * 0x9E3779B1 + operation.hashCode()) * 0x85EBCA6B + batch;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TaskId id
                && batch == id.batch
                && order.equals(id.order)
                && operation.equals(id.operation);
    }

    @Override
    public String toString() {
        return order + "/" + operation + (batch == 1 ? "" : "/" + batch);
    }
}

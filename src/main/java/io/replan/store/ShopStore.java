package io.replan.store;

import io.replan.event.ClosedOrders;
import io.replan.event.Closure;

/** Reads what a shop's worker needs, and commits what it made. */
public final class ShopStore {
    private final Database database;

    public ShopStore(Database database) {
        this.database = database;
    }

    /** Asks the database at each question. */
    public ClosedOrders closedOrders(String shop) {
        return order -> database.jdbi()
                .withHandle(handle -> handle.select(
                                "select closure from closed_order where shop = ? and id = ?", shop, order)
                        .mapTo(Closure.class)
                        .findOne())
                .orElse(null);
    }
}

package io.replan.schedule.internal;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Task;
import io.replan.shop.Links;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Stage;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;

/** When the first transfer lot leaves a task. */
public final class FirstLots {
    private FirstLots() {}

    /**
     * The instant at which a listed task has done one lot's share of its processing, for a successor with these links and
     * pieces. Running work that reports itself behind gets there later, and none gets there after its end.
     */
    public static long readyAt(Shop shop, WorkingTimes times, Task supplier, Links links, Quantity pieces) {
        Order order = requireNonNull(shop.orders().get(supplier.id().order()));
        Operation operation = order.operation(supplier.id().operation());
        Stage stage = order.progress().of(operation.id(), supplier.id().batch()).stage();
        WorkingTime time = WorkingTime.of(
                        times.of(supplier.machine(), order, operation).within(supplier.start(), supplier.end()))
                .without(supplier.pauses());
        if (!(stage instanceof Stage.Running || stage instanceof Stage.Done)) {
            return time.advance(
                    supplier.start(), links.lotSeconds(time.between(supplier.start(), supplier.end()), pieces));
        }
        long whole = operation.secondsOn(
                supplier.machine() == null ? null : shop.machines().get(supplier.machine()), supplier.pieces());
        long lot = links.lotSeconds(whole, pieces);
        long ready = time.advance(supplier.start(), lot);
        if (stage instanceof Stage.Running running) {
            long ahead = running.left() - (whole - lot);
            ready = ahead > 0 ? time.advance(running.since(), ahead) : Math.min(ready, running.since());
        }
        return Math.min(ready, supplier.end());
    }
}

package io.replan.shop.internal;

import static java.util.Objects.requireNonNull;

import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import java.util.LinkedHashMap;
import java.util.Map;

/** Running work that waits for pieces from a step which is not running, so that its end depends on the plan. */
public final class Starvation {
    private Starvation() {}

    /** Whether a task is running while a step that it waits for is still to be planned. */
    public static boolean affects(Shop shop, TaskId id) {
        Order order = shop.orders().get(id.order());
        int position = order == null ? -1 : order.position(id.operation());
        return order != null
                && position > 0
                && order.progress().of(id.operation(), id.batch()).stage() instanceof Stage.Running
                && order.upstream(position).stream()
                        .mapToObj(at -> order.progress()
                                .of(order.operations().get(at).id(), id.batch())
                                .stage())
                        .anyMatch(stage -> stage instanceof Stage.Waiting || stage instanceof Stage.SettingUp);
    }

    /** The shop as if these running tasks had reported that they end then. */
    public static Shop endingAt(Shop shop, Map<TaskId, Long> ends) {
        if (ends.isEmpty()) {
            return shop;
        }
        Map<String, Order> orders = new LinkedHashMap<>(shop.orders());
        ends.forEach((id, end) -> {
            Order order = requireNonNull(orders.get(id.order()));
            TaskState state = order.progress().of(id.operation(), id.batch());
            Stage.Running running = (Stage.Running) state.stage();
            Stage longer = new Stage.Running(running.machine(), running.setup(), running.start(), end, 0);
            orders.put(
                    order.id(),
                    order.withProgress(order.progress()
                            .with(id.operation(), id.batch(), order.pieces(), state.withStage(longer))));
        });
        return shop.withOrders(orders);
    }
}

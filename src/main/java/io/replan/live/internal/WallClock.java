package io.replan.live.internal;

import static java.util.Objects.requireNonNull;

import io.replan.format.CloudEvent;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.live.ShopState;
import io.replan.schedule.Task;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** When a shop that goes by the wall clock needs a tick. */
public final class WallClock {
    /** Of the ticks that the service stores. */
    public static final String SOURCE = "replan/clock";

    private WallClock() {}

    /** A tick later than this would change the plan, and an earlier one would not. Null for a shop that goes by its events. */
    public static @Nullable Long tickAfter(ShopState state) {
        Shop shop = state.shop();
        if (!shop.policy().wallClock() || state.closed()) {
            return null;
        }
        // An idle shop's clock must not fall so far behind that its next event is refused.
        long first = shop.asOf() + shop.policy().maxClockJump().toSeconds() / 2;
        for (Task task : state.schedule().tasks()) {
            first = Math.min(first, changesAfter(shop, task));
        }
        return Math.max(shop.asOf(), first);
    }

    private static long changesAfter(Shop shop, Task task) {
        Order order = requireNonNull(shop.orders().get(task.id().order()));
        TaskState state = order.progress().of(task.id().operation(), task.id().batch());
        Span pause = state.notes().pause();
        boolean assumed = shop.policy().assumes(order.operation(task.id().operation()));
        if (state.stage() instanceof Stage.Done) {
            return Long.MAX_VALUE;
        }
        if (pause != null && pause.until() == Span.FOREVER) {
            return shop.asOf();
        }
        long end = assumed ? task.end() - 1 : task.end();
        if (state.stage() instanceof Stage.Running || (assumed && task.state() == Task.State.RUNNING)) {
            return end;
        }
        return Math.min(end, task.state() == Task.State.PLANNED ? task.begin() : task.start());
    }

    /** The one tick of a shop's minute: every instance makes the same, so that all but the first are repeats. */
    public static CloudEvent tick(String shop, long minute) {
        return new CloudEvent(
                SOURCE,
                Iso.instant(minute) + "/" + UUID.nameUUIDFromBytes(shop.getBytes(StandardCharsets.UTF_8)),
                "clock.ticked",
                shop,
                minute,
                Json.object().put("force", true));
    }
}

package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.shop.Shop;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the planner is asked for.
 *
 * @param previous the shop's latest schedule, to stay close to; null for its first
 * @param unchanged nothing has happened since {@code previous} but time passing and work going as planned
 * @param strictSolver a solver that does not fit is bad input, and not a warning
 * @param watcher told of the search a few times a second, from another thread; or null
 */
public record Request(
        String shopId,
        Shop shop,
        @Nullable Schedule previous,
        boolean unchanged,
        long seed,
        boolean strictSolver,
        @Nullable Consumer<Score> watcher) {

    /** A first plan, as {@code replan solve} asks for it. */
    public static Request fresh(String shopId, Shop shop, long seed) {
        return new Request(shopId, shop, null, false, seed, true, null);
    }

    /** The next revision of a live shop. */
    public static Request next(String shopId, Shop shop, @Nullable Schedule previous, boolean unchanged, long seed) {
        return new Request(shopId, shop, previous, unchanged, seed, false, null);
    }

    public Request watchedBy(Consumer<Score> listener) {
        return new Request(shopId, shop, previous, unchanged, seed, strictSolver, listener);
    }
}

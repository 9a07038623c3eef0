package io.replan.live;

import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.shop.Policy;
import io.replan.shop.Shop;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies a shop's events and revises its schedule. Any thread may call it. Repeats are the caller's to drop. */
public final class Reviser {

    public Reviser(Planner planner) {}

    /**
     * Takes the first of a shop's waiting events, and as many more as can share its revision. The caller calls again with
     * the rest. No event makes it throw.
     *
     * @param state null where the shop is not defined yet
     * @param budget gives the solving budget, from the policy as it stands after the events
     */
    public Step revise(
            @Nullable ShopState state, List<CloudEvent> waiting, ClosedOrders closed, Function<Policy, Budget> budget) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** A revision without causes, where more search finds a clearly better plan; otherwise null. */
    public @Nullable ShopState improve(ShopState state, Budget budget) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /**
     * The shop that {@link #revise} reached with the events that it applied, with no solving: for rebuilding a history.
     * Throws {@link BadInputException} if one of them does not apply.
     *
     * @param closed gains the orders that leave
     */
    public static Shop reapply(@Nullable ShopState state, List<CloudEvent> applied, Map<String, Closure> closed) {
        throw new UnsupportedOperationException("SKELETON");
    }
}

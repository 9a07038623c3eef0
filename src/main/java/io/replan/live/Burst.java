package io.replan.live;

import static java.util.Objects.requireNonNull;

import io.replan.event.Applied;
import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.event.Effect;
import io.replan.event.Event;
import io.replan.event.Events;
import io.replan.event.LastPlan;
import io.replan.format.CloudEvent;
import io.replan.format.EventJson;
import io.replan.schedule.Cause;
import io.replan.shop.Shop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A run of events that share one revision, applied one after another. */
final class Burst {
    final List<Cause> causes = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final Map<String, Closure> closed = new LinkedHashMap<>();

    private final ClosedOrders closedBefore;
    private @Nullable Shop shop;
    private LastPlan plan;
    private Effect effect = Effect.NONE;

    Burst(@Nullable ShopState state, ClosedOrders closedBefore) {
        this.closedBefore = closedBefore;
        shop = state == null ? null : state.shop();
        plan = state == null ? LastPlan.NONE : LastPlan.of(state.schedule());
    }

    /** The shop after the events so far, of which there must be one. */
    Shop shop() {
        return requireNonNull(shop);
    }

    /** Nothing has happened but time passing and work going as planned. */
    boolean isUneventful() {
        return effect == Effect.NONE;
    }

    /** An event's data, in the terms of the shop as it stands. */
    Event read(CloudEvent event) {
        return EventJson.read(event, shop == null ? null : shop.withAsOf(Math.max(shop.asOf(), event.time())));
    }

    /** Whether the event depends on a plan that knows of the events before it. */
    boolean needsRevisionBefore(Event event, long time) {
        if (shop == null || isUneventful()) {
            return false;
        }
        boolean assumesWork = shop.policy().assumesProgress() && time > shop.asOf() && plan.isUpset();
        return assumesWork || (event instanceof Event.OfTask report && plan.find(report.task()) == null);
    }

    /** Applies an event, or throws and stays as it was. */
    void apply(CloudEvent envelope, Event event) {
        ClosedOrders allClosed = order -> closed.containsKey(order) ? closed.get(order) : closedBefore.find(order);
        Applied applied = Events.apply(shop, plan, envelope.time(), event, allClosed);
        shop = applied.shop();
        effect = effect.and(applied.effect());
        plan = effect == Effect.UPSETS_PLAN ? plan.upset() : plan;
        causes.add(envelope.cause());
        warnings.addAll(applied.warnings());
        closed.putAll(applied.closed());
    }
}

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
import io.replan.format.Words;
import io.replan.live.internal.LookupFailure;
import io.replan.live.internal.Past;
import io.replan.live.internal.Rebuilt;
import io.replan.live.internal.ShopContext;
import io.replan.schedule.Cause;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A run of events that share one revision, applied one after another. */
final class Burst {
    final List<Cause> causes = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

    private final Map<String, Closure> closed = new LinkedHashMap<>();
    private final Set<String> reopened = new LinkedHashSet<>();
    private final @Nullable ShopState before;
    private final ShopContext context;
    private final Rules rules;
    private final Warned warned;
    private @Nullable Shop shop;
    private LastPlan plan;
    private Effect effect = Effect.NONE;
    private boolean over;
    private boolean shopClosed;

    Burst(@Nullable ShopState state, ShopContext context, Rules rules, Warned warned) {
        this.warned = warned;
        before = state;
        shopClosed = state != null && state.closed();
        this.context = context;
        this.rules = rules;
        shop = state == null ? null : state.shop();
        plan = state == null ? LastPlan.NONE : LastPlan.of(state.schedule());
    }

    boolean isDefined() {
        return shop != null;
    }

    /** The shop after the events so far; it must be defined. */
    Shop shop() {
        return requireNonNull(shop);
    }

    Rebuilt result() {
        return new Rebuilt(shop(), Collections.unmodifiableMap(closed), Collections.unmodifiableSet(reopened));
    }

    boolean isShopClosed() {
        return shopClosed;
    }

    /** Nothing has happened but time passing and work going as planned. */
    boolean isUneventful() {
        return effect == Effect.NONE;
    }

    /** A sync or a retraction ends its revision. */
    boolean isOver() {
        return over;
    }

    /** An event's data, in the terms of the shop as it stands. */
    Event read(CloudEvent event) {
        if (shopClosed) {
            throw new BadInputException(
                    "subject",
                    "The shop %s is closed. Use another subject, or have an admin erase this shop and define it anew."
                            .formatted(Words.quote(event.subject())));
        }
        return read(event, shop, this::closure);
    }

    static Event read(CloudEvent event, @Nullable Shop shop, ClosedOrders closed) {
        return EventJson.read(event, shop == null ? null : shop.withAsOf(Math.max(shop.asOf(), event.time())), closed);
    }

    /** Whether the event depends on a plan that knows of the events before it. */
    boolean needsRevisionBefore(Event event, long time) {
        if (shop == null || isUneventful()) {
            return false;
        }
        boolean assumesWork = time > shop.asOf() && plan.isUpset() && shop.assumesAnyProgress();
        return assumesWork
                || event instanceof Event.BatchSplit
                || (event instanceof Event.OfTask report && plan.find(report.task()) == null);
    }

    /** Applies an event, or throws and stays as it was. A retraction must be the first. */
    void apply(CloudEvent envelope, Event event) {
        if (event instanceof Event.Retracted retracted) {
            retract(retracted.event(), envelope.time());
        } else {
            Applied applied = Events.apply(shop, plan, envelope.time(), event, this::closure, rules);
            shop = applied.shop();
            effect = effect.and(applied.effect());
            for (String warning : applied.warnings()) {
                String cause = applied.causes().get(warning);
                if (cause == null || warned.isNews(envelope, cause)) {
                    warnings.add(warning);
                }
            }
            closed.putAll(applied.closed());
        }
        plan = effect == Effect.UPSETS_PLAN ? plan.upset() : plan;
        causes.add(envelope.cause());
        shopClosed = event instanceof Event.ShopClosed;
        over |= event instanceof Event.Retracted || event instanceof Event.OrdersSynced;
    }

    private void retract(Cause target, long time) {
        Past past = context.past();
        if (past == null || before == null || !causes.isEmpty()) {
            throw new BadInputException("type", "No history is at hand here, so no event can be retracted.");
        }
        Retraction retraction = new Retraction(before, this::closure, past);
        Rebuilt rebuilt = retraction.of(target, time);
        shop = rebuilt.shop();
        effect = Effect.UPSETS_PLAN;
        warnings.addAll(retraction.warnings);
        closed.putAll(rebuilt.closed());
        reopened.addAll(rebuilt.reopened());
    }

    @Nullable
    Closure closure(String order) {
        if (closed.containsKey(order) || reopened.contains(order)) {
            return closed.get(order);
        }
        return LookupFailure.<@Nullable Closure>guard(() -> context.closed().find(order));
    }
}

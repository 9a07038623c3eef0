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
import io.replan.format.Words;
import io.replan.live.internal.Past;
import io.replan.live.internal.Rebuilt;
import io.replan.schedule.Cause;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes an event back: the shop is rebuilt from a state before it, by the other applied events. Those see the plans that
 * the floor was given at the time, so nothing is solved again, and an audit comes to the same state.
 */
final class Retraction {
    private static final int MOST_NAMED = 200;
    private static final Event TICK = new Event.ClockTicked(false);

    final List<String> warnings = new ArrayList<>();

    private final ShopState state;
    private final ClosedOrders closedNow;
    private final Past past;

    Retraction(ShopState state, ClosedOrders closedNow, Past past) {
        this.state = state;
        this.closedNow = closedNow;
        this.past = past;
    }

    /** The shop without {@code target}, at the retraction's own time. */
    Rebuilt of(Cause target, long time) {
        long first = place(target).revision();
        Set<Cause> before = new HashSet<>();
        // A stored state is no good where a later retraction has taken back an event that led to it.
        for (long from = Long.MAX_VALUE; first < from; ) {
            from = first;
            for (Cause other : past.retractedSince(from)) {
                if (before.add(other)) {
                    first = Math.min(first, overlapped(target, other));
                }
            }
        }
        Set<Cause> without = new HashSet<>(before);
        if (!without.add(target)) {
            warnings.add("The %s was retracted already, so this changes nothing.".formatted(name(target)));
        }
        Shop base = past.shopAt(first - 1);
        if (base == null) {
            throw tooOld(target, "the history from before it has been archived");
        }
        Rerun rerun = new Rerun(base, first, without);
        if (!before.isEmpty() && !rerun.failed.isEmpty()) {
            rerun.failed.keySet().removeAll(new Rerun(base, first, before).failed.keySet());
        }
        warnOf(rerun.failed);
        Schedule plan = state.schedule();
        rerun.turnTo(plan.asOf(), plan::tasks);
        warnings.addAll(rerun.apply(time, TICK, Rules.CURRENT).warnings());
        return outcome(rerun);
    }

    private Past.Place place(Cause target) {
        Past.Place place = past.find(target);
        if (place == null) {
            throw new BadInputException(
                    "data",
                    past.wasRejected(target)
                            ? "The %s was rejected, so there is nothing to take back.".formatted(name(target))
                            : "The %s is not among this shop's last %s applied events. Check its source and id in the event log."
                                    .formatted(name(target), Words.count(Past.RETRACTABLE)));
        }
        if (place.type().equals("shop.defined")) {
            throw new BadInputException(
                    "data", "shop.defined cannot be retracted. Change the shop, or define one under another subject.");
        }
        if (place.type().equals(Past.RETRACTION)) {
            throw new BadInputException(
                    "data", "A retraction cannot be retracted. Send the event that it took back again, with a new id.");
        }
        if (place.later() >= Past.RETRACTABLE) {
            throw tooOld(
                    target, "only a shop's last %s applied events can be".formatted(Words.count(Past.RETRACTABLE)));
        }
        return place;
    }

    private long overlapped(Cause target, Cause other) {
        Past.Place place = past.find(other);
        if (place == null || place.later() >= Past.MOST_REPLAYED) {
            throw tooOld(target, "other retractions overlap it, and reach too far back to be replayed");
        }
        return place.revision();
    }

    private static BadInputException tooOld(Cause target, String why) {
        return new BadInputException(
                "data",
                "The %s is too old to be retracted: %s. Send an event that corrects it.".formatted(name(target), why));
    }

    private void warnOf(Map<Cause, String> failed) {
        failed.values().stream().limit(MOST_NAMED).forEach(warnings::add);
        if (failed.size() > MOST_NAMED) {
            warnings.add("%s more events no longer apply.".formatted(Words.count(failed.size() - MOST_NAMED)));
        }
    }

    private Rebuilt outcome(Rerun rerun) {
        Set<String> reopened = new LinkedHashSet<>(rerun.openSince);
        reopened.removeAll(rerun.closed.keySet());
        reopened.removeAll(state.shop().orders().keySet());
        List<String> back =
                reopened.stream().filter(rerun.shop.orders()::containsKey).toList();
        if (!back.isEmpty()) {
            warnings.add(
                    "%s open again. Events that were rejected meanwhile stay rejected: send them again with new ids."
                            .formatted(
                                    back.size() == 1
                                            ? "Order " + back.get(0) + " is"
                                            : Words.count(back.size()) + " orders are"));
        }
        return new Rebuilt(rerun.shop, rerun.closed, reopened);
    }

    static String name(Cause event) {
        return "event %s from %s".formatted(Words.quote(event.id()), Words.quote(event.source()));
    }

    /** The shop's life from a revision on, without some of its events. */
    private final class Rerun {
        final Map<String, Closure> closed = new LinkedHashMap<>();
        /** The orders that were not closed at the start, whatever is stored of them now. */
        final Set<String> openSince = new LinkedHashSet<>();

        final Map<Cause, String> failed = new LinkedHashMap<>();
        Shop shop;

        private final Map<String, Optional<Closure>> closedEarlier = new HashMap<>();
        private LastPlan plan = LastPlan.NONE;
        private LastPlan lastTimely = LastPlan.NONE;

        Rerun(Shop base, long first, Set<Cause> without) {
            shop = base;
            openSince.addAll(base.orders().keySet());
            past.since(first).forEachOrdered(revision -> {
                turnTo(revision.planAsOf(), revision.plan());
                noteArrivals(revision);
                for (CloudEvent event : revision.events()) {
                    if (!without.contains(event.cause())) {
                        replay(event, revision.rules());
                    }
                }
            });
        }

        /** A plan from a clock that has been taken back says nothing of the time before it; the last one before does. */
        void turnTo(long asOf, Supplier<List<Task>> tasks) {
            if (asOf <= shop.asOf()) {
                lastTimely = LastPlan.recalled(tasks);
                plan = lastTimely;
            } else {
                plan = lastTimely.followedBy(asOf, tasks);
            }
        }

        private void noteArrivals(Past.Revision revision) {
            boolean synced = false;
            for (CloudEvent event : revision.events()) {
                if (event.type().equals("orders.synced")) {
                    // A sync may list closed orders too. It ends its revision, but for events that waited for its new
                    // ones.
                    synced = true;
                    openSince.addAll(requireNonNull(past.shopAt(revision.number()))
                            .orders()
                            .keySet());
                } else if (synced || event.type().equals("order.arrived")) {
                    openSince.add(event.data()
                            .path(event.data().has("order") ? "order" : "id")
                            .asText());
                }
            }
        }

        private void replay(CloudEvent envelope, Rules rules) {
            try {
                Event event =
                        envelope.type().equals(Past.RETRACTION) ? TICK : Burst.read(envelope, shop, this::closure);
                apply(envelope.time(), event, rules);
            } catch (BadInputException e) {
                failed.put(
                        envelope.cause(),
                        "The %s, %s, no longer applies: %s"
                                .formatted(
                                        name(envelope.cause()),
                                        envelope.type(),
                                        e.faults().get(0).message()));
            }
        }

        Applied apply(long time, Event event, Rules rules) {
            Applied applied = Events.apply(shop, plan, time, event, this::closure, rules);
            shop = applied.shop();
            closed.putAll(applied.closed());
            plan = applied.effect() == Effect.UPSETS_PLAN ? plan.upset() : plan;
            return applied;
        }

        private @Nullable Closure closure(String order) {
            if (closed.containsKey(order) || openSince.contains(order)) {
                return closed.get(order);
            }
            return closedEarlier
                    .computeIfAbsent(order, id -> Optional.ofNullable(closedNow.find(id)))
                    .orElse(null);
        }
    }
}

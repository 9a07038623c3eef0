package io.replan.live;

import static java.util.Objects.requireNonNull;

import io.replan.event.Event;
import io.replan.format.CloudEvent;
import io.replan.format.Iso;
import io.replan.live.internal.Deferred;
import io.replan.live.internal.Past;
import io.replan.live.internal.ShopContext;
import io.replan.schedule.Wording;
import io.replan.shop.BadInputException;
import io.replan.shop.Policy;
import io.replan.shop.Shop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides of each event whether it applies now, waits for an order, or is refused, and lets in those that have waited. */
final class Admission {
    /** With a wall clock, an event may be dated this far after its arrival, since no two clocks agree. */
    private static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(5);

    /** In place of {@link Reviser#BACKLOG}, while other shops wait. */
    private static final int HURRIED_BACKLOG = 8;

    /** One for each event taken. */
    final List<Step.Outcome> outcomes = new ArrayList<>();
    /** The same, and among them what became of events that had waited. */
    final List<Step.Outcome> log = new ArrayList<>();

    private final Burst burst;
    private final ShopContext context;
    private final List<Deferred> deferred;

    Admission(Burst burst, ShopContext context) {
        this.burst = burst;
        this.context = context;
        deferred = new ArrayList<>(Objects.requireNonNullElse(context.deferred(), List.of()));
    }

    /** Takes as many as can share a revision. */
    void take(List<CloudEvent> waiting) {
        int backlog = context.hurried() ? HURRIED_BACKLOG : Reviser.BACKLOG;
        for (CloudEvent envelope : waiting) {
            if (burst.isOver() || (envelope.type().equals(Past.RETRACTION) && !outcomes.isEmpty())) {
                return;
            }
            Step.Outcome outcome;
            try {
                Event event = burst.read(envelope);
                if (waiting.size() <= backlog && burst.needsRevisionBefore(event, envelope.time())) {
                    return;
                }
                outcome = admit(envelope, event);
            } catch (RuntimeException e) {
                outcome = Reviser.refused(envelope, e);
            }
            outcomes.add(outcome);
            log.add(outcome);
            if (burst.isShopClosed()) {
                deferred.forEach(late -> refuse(late.event(), "data: The shop was closed before its order came."));
                deferred.clear();
            }
            if (outcome.isApplied() && !deferred.isEmpty()) {
                expire();
                if (burst.isOver() || envelope.type().equals("order.arrived")) {
                    release();
                }
            }
        }
    }

    private Step.Outcome admit(CloudEvent envelope, Event event) {
        checkDate(envelope, event);
        if (event instanceof Event.Retracted retracted
                && deferred.stream().anyMatch(one -> one.event().cause().equals(retracted.event()))) {
            throw new BadInputException(
                    "data",
                    "The %s still waits for its order. Retract it once it is applied."
                            .formatted(Retraction.name(retracted.event())));
        }
        if (mayWait(envelope) && unknownOrder(event) != null) {
            Shop shop = burst.shop();
            long until = Math.max(shop.asOf(), envelope.time())
                    + shop.policy().waitForOrders().toSeconds();
            deferred.add(new Deferred(envelope, until));
            return new Step.Outcome(envelope, null, until);
        }
        burst.apply(envelope, event);
        return new Step.Outcome(envelope, null);
    }

    private void checkDate(CloudEvent envelope, Event event) {
        Shop shop = event instanceof Event.ShopDefined defined ? defined.shop() : burst.shop();
        if (context.arrival() == null || !shop.policy().wallClock()) {
            return;
        }
        long ahead = envelope.time() - context.arrival().applyAsLong(envelope);
        if (ahead > CLOCK_TOLERANCE.toSeconds()) {
            throw new BadInputException(
                    "time",
                    "%s is %s after the event arrived, and this shop goes by the wall clock. Check the sender's clock, time zone and order of day and month."
                            .formatted(Iso.instant(envelope.time()), Wording.length(ahead)));
        }
    }

    private boolean mayWait(CloudEvent event) {
        if (context.deferred() == null || !burst.isDefined() || deferred.size() >= Deferred.MOST) {
            return false;
        }
        Policy policy = burst.shop().policy();
        return !policy.waitForOrders().isZero()
                && event.time() - burst.shop().asOf() <= policy.maxClockJump().toSeconds();
    }

    private @Nullable String unknownOrder(Event event) {
        return event.ordersNeeded().stream()
                .filter(id -> !burst.shop().orders().containsKey(id) && burst.closure(id) == null)
                .findFirst()
                .orElse(null);
    }

    private void expire() {
        Shop shop = burst.shop();
        for (Deferred late :
                deferred.stream().filter(one -> one.until() < shop.asOf()).toList()) {
            deferred.remove(late);
            refuse(
                    late.event(),
                    "data: It waited until %s for an order that had not come by then. Check the order's id, and send it again with a new id once the order has arrived."
                            .formatted(shop.localTime(late.until())));
        }
    }

    /** An order that has waited may in turn be what others wait for, so after one the search begins anew. */
    private void release() {
        for (int at = 0; at < deferred.size(); ) {
            CloudEvent envelope = deferred.get(at).event();
            if (settle(envelope)) {
                deferred.remove(at);
                at = envelope.type().equals("order.arrived") || envelope.type().equals("orders.synced") ? 0 : at;
            } else {
                at++;
            }
        }
    }

    /** False where it must go on waiting. */
    private boolean settle(CloudEvent envelope) {
        try {
            Event event = burst.read(envelope);
            if (unknownOrder(event) != null) {
                return false;
            }
            burst.apply(envelope, event);
            log.add(new Step.Outcome(envelope, null));
        } catch (RuntimeException e) {
            refuse(envelope, requireNonNull(Reviser.refused(envelope, e).rejection()));
        }
        return true;
    }

    /** Its sender was told that it waits, so the dispatcher hears of its end too. */
    private void refuse(CloudEvent event, String reason) {
        log.add(new Step.Outcome(event, reason));
        burst.warnings.add("The waiting %s, %s, is rejected. %s"
                .formatted(
                        Retraction.name(event.cause()),
                        event.type(),
                        reason.lines().findFirst().orElse("").replaceFirst("^data: ", "")));
    }
}

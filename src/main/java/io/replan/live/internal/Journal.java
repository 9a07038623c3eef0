package io.replan.live.internal;

import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.schedule.Cause;
import io.replan.schedule.Schedule;
import io.replan.shop.Policy;
import io.replan.shop.internal.Rules;
import io.replan.solver.model.Budget;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One shop in memory, with all that the service keeps of it in the database: for replay, what-if and audits. For one thread. */
public final class Journal {
    private final ClosedOrders closedBefore;
    private final Map<String, Closure> closed = new HashMap<>();
    private final Map<String, Long> closedIn = new HashMap<>();
    private final Set<String> reopened = new HashSet<>();
    private final Map<Cause, Deferred> deferred = new LinkedHashMap<>();
    private final RecentPast past;
    private @Nullable ShopState state;

    /** Of a shop that is not defined yet. */
    public Journal() {
        this(null, ShopContext.of(ClosedOrders.NONE));
    }

    /** Goes on from a shop that is kept elsewhere, and changes nothing there. */
    public Journal(@Nullable ShopState state, ShopContext before) {
        this.state = state;
        closedBefore = before.closed();
        past = new RecentPast(before.past());
        if (before.deferred() != null) {
            before.deferred().forEach(one -> deferred.put(one.event().cause(), one));
        }
    }

    /** Null while the shop is not defined. */
    public @Nullable ShopState state() {
        return state;
    }

    /** The orders that have left the shop since this journal began. */
    public Map<String, Closure> closed() {
        return Collections.unmodifiableMap(closed);
    }

    public ShopContext context() {
        return new ShopContext(this::closure, past, List.copyOf(deferred.values()), null);
    }

    /** Takes the first of these events, and as many more as can share its revision. */
    public Step revise(Reviser reviser, List<CloudEvent> waiting, Function<Policy, Budget> budget) {
        Step step = reviser.revise(state, waiting, context(), budget);
        for (Step.Outcome outcome : step.log()) {
            Cause cause = outcome.event().cause();
            deferred.remove(cause);
            if (outcome.waitsUntil() != null) {
                deferred.put(cause, new Deferred(outcome.event(), outcome.waitsUntil()));
            } else if (outcome.rejection() != null) {
                past.rejected(cause);
            }
        }
        ShopState revised = step.revised();
        if (revised != null) {
            add(
                    step.applied(),
                    Rules.CURRENT,
                    new Rebuilt(revised.shop(), step.closed(), step.reopened()),
                    revised.schedule());
        }
        return step;
    }

    /** Adds the next revision; a background improvement has no events. */
    public void add(List<CloudEvent> applied, Rules rules, Rebuilt rebuilt, Schedule schedule) {
        closed.keySet().removeAll(rebuilt.reopened());
        reopened.addAll(rebuilt.reopened());
        closed.putAll(rebuilt.closed());
        if (rules != Rules.LITERAL) {
            rebuilt.closed().keySet().forEach(order -> closedIn.put(order, schedule.revision()));
        }
        ShopState next = new ShopState(
                rebuilt.shop(),
                schedule,
                applied.stream().anyMatch(event -> event.type().equals("shop.closed")));
        past.add(state, applied, rules, next);
        state = next;
    }

    /** For a history that begins at a checkpoint. {@code revision} is 0 for an order that is never forgotten. */
    public void remember(String order, Closure closure, long revision) {
        closed.put(order, closure);
        if (revision > 0) {
            closedIn.put(order, revision);
        }
    }

    /** Forgets the orders that closed up to a revision, as the service does when it archives that. */
    public void forget(long revision) {
        closedIn.forEach((order, closing) -> {
            if (closing <= revision) {
                closed.remove(order);
            }
        });
        closedIn.values().removeIf(closing -> closing <= revision);
    }

    private @Nullable Closure closure(String order) {
        return closed.containsKey(order) || reopened.contains(order) ? closed.get(order) : closedBefore.find(order);
    }
}

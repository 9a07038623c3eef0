package io.replan.service;

import static java.util.Objects.requireNonNull;

import io.replan.event.ClosedOrders;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.live.Reviser;
import io.replan.live.Step;
import io.replan.shop.Policy;
import io.replan.solver.model.Budget;
import io.replan.store.ShopStore.Commit;
import io.replan.store.ShopStore.Verdict;
import io.replan.store.Waiting;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Decides the oldest of a shop's waiting records: what the reviser makes of the events, in order with the rest. */
record Settlement(Reviser reviser, ShopVersion from, ClosedOrders closed, Function<Policy, Budget> budget) {
    private static final Logger LOG = Logger.getLogger(Settlement.class);

    /** Throws only where the closed orders cannot be read, which is no fault of an event. */
    Commit of(List<Waiting> waiting) {
        Step step = step(waiting.stream()
                .map(Waiting::received)
                .filter(received -> received.rejection() == null)
                .map(received -> requireNonNull(received.event()))
                .toList());
        Iterator<Step.Outcome> outcomes = step.outcomes().iterator();
        List<Verdict> verdicts = new ArrayList<>();
        for (Waiting next : waiting) {
            String known = next.received().rejection();
            if (known == null && !outcomes.hasNext()) {
                break;
            }
            verdicts.add(new Verdict(next, known == null ? outcomes.next().rejection() : known));
        }
        return new Commit(from.shop(), from.version(), verdicts, step.revised(), step.closed());
    }

    /** A fault of the program costs the one event that meets it, and does not stop the shop. */
    private Step step(List<CloudEvent> events) {
        if (events.isEmpty()) {
            return new Step(List.of(), null, Map.of());
        }
        AtomicReference<@Nullable RuntimeException> unreadable = new AtomicReference<>();
        Step step = null;
        try {
            step = reviser.revise(from.state(), events, order -> find(order, unreadable), budget);
        } catch (RuntimeException | StackOverflowError e) {
            if (unreadable.get() == null) {
                step = events.size() > 1 ? step(events.subList(0, 1)) : refused(events.get(0), e);
            }
        }
        RuntimeException outage = unreadable.get();
        if (outage != null) {
            throw outage;
        }
        return requireNonNull(step);
    }

    /** The reviser may turn any exception into a rejection, so this one is kept aside. */
    private @Nullable Closure find(String order, AtomicReference<@Nullable RuntimeException> unreadable) {
        if (unreadable.get() == null) {
            try {
                return closed.find(order);
            } catch (RuntimeException e) {
                unreadable.set(e);
            }
        }
        throw new CancellationException("the closed orders cannot be read");
    }

    private Step refused(CloudEvent event, Throwable fault) {
        LOG.errorf(fault, "%s met a fault of the program", Committer.names(from.shop(), event));
        String reason =
                "Replan failed on this event; its log has the details. Send it again with a new id once that is mended.";
        return new Step(List.of(new Step.Outcome(event, reason)), null, Map.of());
    }
}

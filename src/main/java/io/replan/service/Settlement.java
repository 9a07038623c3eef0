package io.replan.service;

import static java.util.Objects.requireNonNull;

import io.replan.event.ClosedOrders;
import io.replan.format.CloudEvent;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.live.internal.LookupFailure;
import io.replan.live.internal.ShopContext;
import io.replan.shop.Policy;
import io.replan.solver.model.Budget;
import io.replan.store.Deferrals;
import io.replan.store.ShopStore;
import io.replan.store.ShopStore.Commit;
import io.replan.store.ShopStore.Verdict;
import io.replan.store.Waiting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jboss.logging.Logger;

/** Decides the oldest of a shop's waiting records: what the reviser makes of the events, in order with the rest. */
record Settlement(Reviser reviser, ShopVersion from, ShopStore store, Function<Policy, Budget> budget) {
    private static final Logger LOG = Logger.getLogger(Settlement.class);

    /** Throws only where what is kept of the shop cannot be read, which is no fault of an event. */
    Commit of(List<Waiting> waiting, boolean hurried) {
        ShopState state = from.state();
        List<Deferrals.Entry> deferred = state == null ? List.of() : store.deferred(from.shop());
        IdentityHashMap<CloudEvent, Waiting> records = new IdentityHashMap<>();
        deferred.forEach(entry -> records.put(entry.deferred().event(), entry.waiting()));
        List<CloudEvent> events = new ArrayList<>();
        for (Waiting next : waiting) {
            if (next.received().rejection() == null) {
                CloudEvent event = requireNonNull(next.received().event());
                events.add(event);
                records.put(event, next);
            }
        }
        Step step = step(
                events,
                new ShopContext(
                        state == null ? ClosedOrders.NONE : store.closedOrders(from.shop(), events),
                        state == null ? null : store.past(state),
                        deferred.stream().map(Deferrals.Entry::deferred).toList(),
                        event -> requireNonNull(records.get(event)).receivedAt().getEpochSecond(),
                        hurried));
        return new Commit(
                from.shop(),
                from.version(),
                verdicts(waiting, step, records),
                step.revised(),
                step.closed(),
                step.reopened());
    }

    /** The records that intake has refused keep their places among the others. */
    private static List<Verdict> verdicts(
            List<Waiting> waiting, Step step, IdentityHashMap<CloudEvent, Waiting> records) {
        List<Verdict> verdicts = new ArrayList<>();
        Deque<Waiting> inbox = new ArrayDeque<>(waiting);
        takeRefused(inbox, verdicts);
        for (Step.Outcome outcome : step.log()) {
            Waiting record = requireNonNull(records.get(outcome.event()));
            boolean hasWaited = inbox.isEmpty() || inbox.element().position() != record.position();
            verdicts.add(new Verdict(record, outcome.rejection(), outcome.waitsUntil(), hasWaited));
            if (!hasWaited) {
                inbox.remove();
                takeRefused(inbox, verdicts);
            }
        }
        return verdicts;
    }

    private static void takeRefused(Deque<Waiting> inbox, List<Verdict> verdicts) {
        while (!inbox.isEmpty() && inbox.element().received().rejection() != null) {
            Waiting refused = inbox.remove();
            verdicts.add(new Verdict(refused, refused.received().rejection()));
        }
    }

    /** A fault of the program costs the one event that meets it, and does not stop the shop. */
    private Step step(List<CloudEvent> events, ShopContext context) {
        if (events.isEmpty()) {
            return new Step(List.of(), null, Map.of());
        }
        try {
            return reviser.revise(from.state(), events, context, budget);
        } catch (LookupFailure e) {
            throw e.failure();
        } catch (RuntimeException | StackOverflowError e) {
            return events.size() > 1 ? step(events.subList(0, 1), context) : refused(events.get(0), e);
        }
    }

    private Step refused(CloudEvent event, Throwable fault) {
        LOG.errorf(fault, "%s met a fault of the program", Committer.names(from.shop(), event));
        String reason =
                "Replan failed on this event; its log has the details. Send it again with a new id once that is mended.";
        return new Step(List.of(new Step.Outcome(event, reason)), null, Map.of());
    }
}

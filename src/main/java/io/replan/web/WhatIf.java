package io.replan.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.live.internal.Journal;
import io.replan.live.internal.LookupFailure;
import io.replan.live.internal.ShopContext;
import io.replan.schedule.Cause;
import io.replan.schedule.Changes;
import io.replan.schedule.Schedule;
import io.replan.shop.Policy;
import io.replan.solver.model.Budget;
import io.replan.store.Deferrals;
import io.replan.store.ShopStore;
import io.replan.store.history.Summaries;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a list of events would do to a shop. It runs the live loop on a copy, and stores nothing. */
final class WhatIf {
    private final ShopState base;
    private final ArrayNode rejected = Json.object().arrayNode();
    private final List<Cause> causes = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final IdentityHashMap<CloudEvent, Integer> indexes = new IdentityHashMap<>();
    private final Set<Integer> waiting = new TreeSet<>();
    private final Journal journal;
    private ShopState state;

    WhatIf(ShopState base, ShopStore store) {
        String shop = base.schedule().shop();
        this.base = base;
        this.state = base;
        journal = new Journal(
                base,
                new ShopContext(
                        store.closedOrders(shop),
                        store.past(base),
                        store.deferred(shop).stream()
                                .map(Deferrals.Entry::deferred)
                                .toList(),
                        null));
    }

    /** Events may need several revisions. {@code going} is asked before each, and ends the run by throwing. */
    void run(Reviser reviser, List<CloudEvent> events, Function<Policy, Budget> budget, Runnable going) {
        for (int index = 0; index < events.size(); ) {
            going.run();
            Step step;
            try {
                step = journal.revise(reviser, events.subList(index, events.size()), budget);
            } catch (LookupFailure e) {
                throw e.failure();
            }
            for (Step.Outcome outcome : step.outcomes()) {
                indexes.put(outcome.event(), index++);
            }
            step.log().forEach(this::note);
            if (step.revised() != null) {
                state = step.revised();
                causes.addAll(state.schedule().causes());
                warnings.addAll(state.schedule().warnings());
            }
        }
    }

    private void note(Step.Outcome outcome) {
        Integer index = indexes.get(outcome.event());
        if (index == null) {
            return;
        }
        waiting.remove(index);
        if (outcome.waitsUntil() != null) {
            waiting.add(index);
        } else if (outcome.rejection() != null) {
            rejected.addObject().put("index", index).put("reason", outcome.rejection());
        }
    }

    ObjectNode answer() {
        Schedule before = base.schedule();
        Schedule after = asOneRevision();
        ObjectNode answer = Json.object().put("base", before.revision());
        answer.set("objectiveBefore", Summaries.objective(before.objective()));
        answer.set("rejected", rejected);
        waiting.forEach(answer.putArray("waiting")::add);
        ShopState supposed = new ShopState(state.shop(), after);
        Comparison.addTo(answer, base, supposed);
        return withDocuments(answer, supposed);
    }

    /** The shop after the events. */
    ShopState state() {
        return state;
    }

    /** Why the first event that would be refused would be; null where all apply. */
    @Nullable
    String firstRejection() {
        return rejected.path(0).path("reason").textValue();
    }

    static ObjectNode withDocuments(ObjectNode answer, ShopState state) {
        answer.set("schedule", Json.parseStored(ScheduleJson.write(state.schedule())));
        return answer.set("state", Json.parseStored(ShopJson.write(state.shop())));
    }

    private Schedule asOneRevision() {
        Schedule last = state.schedule();
        return new Schedule(
                last.shop(),
                base.schedule().revision() + (causes.isEmpty() ? 0 : 1),
                last.asOf(),
                last.unit(),
                causes,
                last.objective(),
                last.solver(),
                last.tasks(),
                last.orders(),
                last.blocked(),
                Changes.between(base.schedule().tasks(), last.tasks()),
                causes.isEmpty() ? last.warnings() : List.copyOf(warnings),
                last.figures());
    }
}

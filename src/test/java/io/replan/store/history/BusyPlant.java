package io.replan.store.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.SettledEvent;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.schedule.OrderOutcome;
import io.replan.solver.Planner;
import io.replan.solver.model.Budget;
import io.replan.testing.ShopDocuments;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jdbi.v3.core.Handle;

/**
 * A plant that keeps about so many open tasks, and writes its history. Time passes and work goes as planned; between the
 * orders that replace finished ones, machines break down and due dates change, so most revisions shift many tasks.
 */
public final class BusyPlant {
    private static final int MACHINES = 20;
    private static final int STEPS = 20;

    private final Reviser reviser = new Reviser(new Planner());
    private final Map<String, Closure> closed = new HashMap<>();
    private final Random random = new Random(1);
    private final String shop;
    private final int tasks;
    private final ObjectNode definition;
    private ShopState state;
    private long clock = ShopDocuments.START.getEpochSecond();
    private int events;

    public BusyPlant(String shop, int tasks) {
        this.shop = shop;
        this.tasks = tasks;
        definition = new ShopDocuments(1).plant(tasks / 4, MACHINES, true, true);
        definition.putObject("policy").put("progress", "assumed");
    }

    public ShopState state() {
        return state;
    }

    /** Commits one more revision, and gives its schedule as published. */
    public byte[] revise(Handle database) {
        CloudEvent event = nextEvent();
        Step step = reviser.revise(state, List.of(event), closed::get, policy -> Budget.ofSteps(STEPS));
        assertThat(step.outcomes().get(0).rejection()).isNull();
        state = step.revised();
        closed.putAll(step.closed());
        SettledEvent settled =
                new SettledEvent(Instant.now(), null, event, Json.bytes(CloudEvents.toJson(event)), null);
        return database.inTransaction(transaction -> HistoryWriter.append(transaction, shop, List.of(settled), state));
    }

    private CloudEvent nextEvent() {
        if (state == null) {
            return event("shop.defined", definition);
        }
        clock += 60 + random.nextInt(600);
        if (state.schedule().tasks().size() < tasks) {
            ObjectNode order = definition
                    .path("orders")
                    .get(random.nextInt(definition.path("orders").size()))
                    .deepCopy();
            order.remove(List.of("release", "after"));
            return event("order.arrived", order.put("id", "WO-" + events).put("due", withinDays()));
        }
        if (random.nextBoolean()) {
            return event(
                    "machine.down",
                    Json.object()
                            .put("machine", any(state.shop().machines().keySet()))
                            .put("until", Iso.instant(clock + 300 + random.nextInt(3600))));
        }
        // The order that ends last cannot have finished since the last event.
        String last = Collections.max(state.schedule().orders(), Comparator.comparingLong(OrderOutcome::end))
                .id();
        return event("order.changed", Json.object().put("id", last).put("due", withinDays()));
    }

    private String withinDays() {
        return Iso.instant(clock + 86_400 + random.nextInt(14 * 86_400));
    }

    private String any(Set<String> ids) {
        return List.copyOf(ids).get(random.nextInt(ids.size()));
    }

    private CloudEvent event(String type, JsonNode data) {
        return new CloudEvent("mes/" + shop, String.valueOf(++events), type, shop, clock, Json.parse(Json.bytes(data)));
    }
}

package io.replan.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.live.ShopState;
import io.replan.schedule.Blocked;
import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When a new order could end. Another order is harmed if it is blocked, or ends after both its due date and its present
 * end. Each date comes from the planner, which is asked about a {@link Supposition restated} shop.
 */
final class Promise {
    private final Planner planner;
    private final Budget budget;
    private final Schedule before;
    private final Shop shop;
    private final String id;
    private final Map<String, OrderOutcome> outcomes;
    private final Map<String, Long> limits = new HashMap<>();

    /** @param budget for all its searches together
     * @param shop the base's, with the new order in it */
    Promise(Planner planner, Budget budget, ShopState base, Shop shop, String id) {
        this.planner = planner;
        this.budget = budget;
        this.shop = shop;
        this.id = id;
        before = base.schedule();
        outcomes = Comparison.outcomes(before);
        for (OrderOutcome outcome : before.orders()) {
            Order order = shop.orders().get(outcome.id());
            limits.put(
                    outcome.id(),
                    order == null || order.due() == null ? outcome.end() : Math.max(order.due(), outcome.end()));
        }
    }

    ObjectNode answer() {
        Supposition suppose = new Supposition(shop, before, id);
        Schedule alone = plan(suppose.alone(), before, 0.1);
        Schedule urgent = end(alone) == null ? alone : plan(suppose.pinnedAs(alone), before, 0.3);
        Schedule harmless = isHarmless(urgent) ? urgent : end(urgent) == null ? null : harmless(suppose);
        Schedule earliest = Stream.of(harmless, urgent)
                .filter(plan -> plan != null && end(plan) != null)
                .min(Comparator.comparing(plan -> Objects.requireNonNull(end(Objects.requireNonNull(plan)))))
                .orElse(null);
        ObjectNode answer = Json.object()
                .put("order", id)
                .put("asOf", Iso.instant(shop.asOf()))
                .put("timeUnit", shop.unit().label());
        if (earliest == null) {
            return answer.put(
                    "blocked",
                    urgent.blocked().stream()
                            .filter(blocked -> blocked.order().equals(id))
                            .map(Blocked::reason)
                            .findFirst()
                            .orElse("it cannot be planned"));
        }
        answer.set("earliest", offer(earliest));
        return harmless == null ? answer : answer.set("harmless", offer(harmless));
    }

    /** Where the search leaves some harm, it starts again from a plan with none: in the gaps, or behind all other work. */
    private @Nullable Schedule harmless(Supposition suppose) {
        Shop yielding = suppose.yielding(limits, null);
        Schedule searched = plan(yielding, before, 0.5);
        if (isHarmless(searched)) {
            return searched;
        }
        Schedule safe = plan(suppose.othersPinned(), before, 0.1);
        if (!isHarmless(safe)) {
            long last = before.tasks().stream().mapToLong(Task::end).reduce(shop.asOf(), Math::max);
            safe = plan(suppose.yielding(limits, last), before, 0);
        }
        if (!isHarmless(safe)) {
            return null;
        }
        Schedule sooner = budget.spent() ? safe : plan(yielding, safe, 1);
        return isHarmless(sooner) ? sooner : safe;
    }

    /** With a share of the budget that is left. */
    private Schedule plan(Shop restated, Schedule from, double share) {
        return planner.plan(
                Request.next(before.shop(), restated, from, false, before.revision() + 1), budget.share(share));
    }

    private Order order() {
        return Objects.requireNonNull(shop.orders().get(id));
    }

    private @Nullable Long end(Schedule plan) {
        OrderOutcome own = Comparison.outcomes(plan).get(id);
        return own == null ? null : own.end();
    }

    private boolean isHarmless(Schedule plan) {
        return end(plan) != null && harmed(plan).isEmpty() && newlyBlocked(plan).isEmpty();
    }

    private List<OrderOutcome> harmed(Schedule plan) {
        return plan.orders().stream()
                .filter(order -> order.end() > limits.getOrDefault(order.id(), Long.MAX_VALUE))
                .toList();
    }

    private List<String> newlyBlocked(Schedule plan) {
        Set<String> blocked = Comparison.blockedOrders(plan);
        return outcomes.keySet().stream().filter(blocked::contains).toList();
    }

    private ObjectNode offer(Schedule plan) {
        long end = Objects.requireNonNull(end(plan));
        ObjectNode offer = Json.object().put("end", Iso.instant(end)).put("tardiness", tardiness(order(), end));
        newlyBlocked(plan).forEach(offer.putArray("blocks")::add);
        ArrayNode harms = offer.putArray("harms");
        for (OrderOutcome order : harmed(plan)) {
            harms.addObject()
                    .put("id", order.id())
                    .put("end", Iso.instant(order.end()))
                    .put(
                            "tardiness",
                            tardiness(Objects.requireNonNull(shop.orders().get(order.id())), order.end()))
                    .put(
                            "by",
                            ScheduleJson.inUnits(
                                    order.end()
                                            - outcomes.getOrDefault(order.id(), order)
                                                    .end(),
                                    shop.unit()));
        }
        ArrayNode tasks = offer.putArray("tasks");
        for (Task task : plan.tasks()) {
            if (task.id().order().equals(id)) {
                ObjectNode entry = Difference.name(tasks.addObject(), task.id());
                if (task.machine() != null) {
                    entry.put("machine", task.machine());
                }
                entry.put("start", Iso.instant(task.start())).put("end", Iso.instant(task.end()));
            }
        }
        return offer;
    }

    private BigDecimal tardiness(Order order, long end) {
        return ScheduleJson.inUnits(order.due() == null ? 0 : Math.max(0, end - order.due()), shop.unit());
    }
}

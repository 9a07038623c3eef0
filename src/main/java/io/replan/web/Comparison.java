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
import io.replan.shop.Pin;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What a dispatcher must know before one plan takes another's place. */
final class Comparison {
    private Comparison() {}

    /** Blocked orders come first: they leave the objective, which then looks better. */
    static void addTo(ObjectNode answer, ShopState base, ShopState supposed) {
        Schedule before = base.schedule();
        Schedule after = supposed.schedule();
        Set<String> wasBlocked = blockedOrders(before);
        Set<String> blocked = blockedOrders(after);
        countBlocked(answer, before, after);
        blocked.stream().filter(id -> !wasBlocked.contains(id)).forEach(answer.putArray("becomeBlocked")::add);
        Map<String, OrderOutcome> old = outcomes(before);
        ArrayNode becomeLate = answer.putArray("becomeLate");
        ArrayNode noLongerLate = answer.putArray("noLongerLate");
        for (OrderOutcome order : after.orders()) {
            OrderOutcome was = old.get(order.id());
            boolean wasLate = was != null && was.tardiness() > 0;
            if (order.tardiness() > 0 && !wasLate) {
                becomeLate.add(entry(order, after));
            } else if (order.tardiness() == 0 && wasLate) {
                noLongerLate.add(order.id());
            }
        }
        ArrayNode later = answer.putArray("later");
        Function<OrderOutcome, Long> slip =
                order -> order.end() - old.getOrDefault(order.id(), order).end();
        after.orders().stream()
                .filter(order -> slip.apply(order) > 0)
                .sorted(Comparator.comparing(slip).reversed())
                .forEach(order -> later.add(
                        entry(order, after).put("by", ScheduleJson.inUnits(slip.apply(order), after.unit()))));
        answer.set("brokenPins", brokenPins(supposed));
        answer.put("asOfBefore", Iso.instant(before.asOf()));
    }

    static void countBlocked(ObjectNode answer, Schedule before, Schedule after) {
        answer.putObject("blockedOrders")
                .put("before", blockedOrders(before).size())
                .put("after", blockedOrders(after).size());
    }

    private static ObjectNode entry(OrderOutcome order, Schedule schedule) {
        return Json.object()
                .put("id", order.id())
                .put("end", Iso.instant(order.end()))
                .put("tardiness", ScheduleJson.inUnits(order.tardiness(), schedule.unit()));
    }

    static Map<String, OrderOutcome> outcomes(Schedule schedule) {
        Map<String, OrderOutcome> outcomes = new LinkedHashMap<>();
        schedule.orders().forEach(order -> outcomes.put(order.id(), order));
        return outcomes;
    }

    static Set<String> blockedOrders(Schedule schedule) {
        return schedule.blocked().stream().map(Blocked::order).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static ArrayNode brokenPins(ShopState state) {
        ArrayNode broken = Json.object().arrayNode();
        for (Task task : state.schedule().tasks()) {
            Order order = state.shop().orders().get(task.id().order());
            Pin pin = order == null || task.state() != Task.State.PLANNED
                    ? null
                    : order.progress()
                            .of(task.id().operation(), task.id().batch())
                            .pin();
            if (pin != null
                    && ((pin.start() != null && pin.start() != task.start())
                            || (pin.machine() != null && !Objects.equals(pin.machine(), task.machine())))) {
                Difference.name(broken.addObject(), task.id());
            }
        }
        return broken;
    }
}

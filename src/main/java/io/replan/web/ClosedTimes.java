package io.replan.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.live.ShopState;
import io.replan.schedule.Task;
import io.replan.shop.BadInputException;
import io.replan.shop.Downtime;
import io.replan.shop.Machine;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTimes;
import java.util.List;
import java.util.Objects;

/** When each machine cannot work, within a window. */
final class ClosedTimes {
    private static final long DAY = 86_400;

    /** Thousands of machines with years of shifts would make an answer of hundreds of megabytes. */
    private static final int MOST_SPANS = 500_000;

    private ClosedTimes() {}

    static ObjectNode of(ShopState state, Query query) {
        Shop shop = state.shop();
        Span window = window(state, query);
        WorkingTimes times = new WorkingTimes(shop);
        ObjectNode answer = put(Json.object(), window.from(), window.until());
        ArrayNode machines = answer.putArray("machines");
        int spans = 0;
        for (Machine machine : shop.machines().values()) {
            List<Span> closed = times.offShift(machine).within(window.from(), window.until());
            spans += closed.size();
            if (spans > MOST_SPANS) {
                throw new BadInputException(
                        "until",
                        "The window holds more than " + Words.count(MOST_SPANS)
                                + " closed stretches. Give a shorter one.");
            }
            ObjectNode entry = machines.addObject().put("id", machine.id());
            ArrayNode list = entry.putArray("closed");
            closed.forEach(span -> put(list.addObject(), span.from(), span.until()));
            downtime(machine, window, entry.putArray("downtime"));
        }
        return answer;
    }

    private static Span window(ShopState state, Query query) {
        Shop shop = state.shop();
        List<Task> tasks = state.schedule().tasks();
        long first = tasks.stream().mapToLong(Task::begin).reduce(shop.asOf(), Math::min);
        long from = Objects.requireNonNullElse(query.instant("from", shop.zone()), first);
        long last = tasks.stream()
                .mapToLong(Task::end)
                .filter(end -> end > from)
                .max()
                .orElse(from + DAY);
        long until = Objects.requireNonNullElse(query.instant("until", shop.zone()), last);
        if (until <= from) {
            throw query.expected("until", "an instant after " + Iso.instant(from));
        }
        return new Span(from, until);
    }

    private static void downtime(Machine machine, Span window, ArrayNode list) {
        for (Downtime outage : machine.downtime()) {
            if (outage.from() < window.until() && outage.until() > window.from()) {
                ObjectNode entry = put(list.addObject(), outage.from(), outage.until());
                if (outage.reason() != null) {
                    entry.put("reason", outage.reason());
                }
            }
        }
    }

    private static ObjectNode put(ObjectNode entry, long from, long until) {
        entry.put("from", Iso.instant(from));
        return until == Span.FOREVER ? entry : entry.put("until", Iso.instant(until));
    }
}

package io.replan.format.report.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Downtime;
import io.replan.shop.Machine;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** When each machine cannot work and each calendar is closed, within a window. */
public final class ClosedTimes {
    /** Past this, shifts are too many to see, and would only swell a chart's data. */
    private static final int MOST_IN_A_CHART = 200_000;

    private static final long HOUR = 3600;

    private final Span window;
    private int left;

    private ClosedTimes(Span window, int most) {
        this.window = window;
        left = most;
    }

    /** Null where the window holds more than {@code most} closed stretches. */
    public static @Nullable ObjectNode within(Shop shop, Span window, int most) {
        return new ClosedTimes(window, most).of(shop);
    }

    /** For a schedule's chart, with a margin as wide as it can pan. Empty where there is too much. */
    public static ObjectNode around(Schedule schedule, Shop shop) {
        long first = schedule.tasks().stream().mapToLong(Task::begin).reduce(shop.asOf(), Math::min);
        long last = schedule.tasks().stream().mapToLong(Task::end).reduce(shop.asOf() + HOUR, Math::max);
        Span window = new Span(first - (last - first), last + (last - first));
        return Objects.requireNonNullElseGet(within(shop, window, MOST_IN_A_CHART), Json::object);
    }

    private @Nullable ObjectNode of(Shop shop) {
        WorkingTimes times = new WorkingTimes(shop);
        ObjectNode answer = put(Json.object(), window.from(), window.until());
        ArrayNode machines = answer.putArray("machines");
        for (Machine machine : shop.machines().values()) {
            downtime(
                    machine,
                    add(machines, machine.id(), times.offShift(machine)).putArray("downtime"));
        }
        ArrayNode calendars = answer.putArray("calendars");
        shop.calendars()
                .keySet()
                .forEach(id -> add(calendars, id, times.calendar(id).complement()));
        return left < 0 ? null : answer;
    }

    private ObjectNode add(ArrayNode list, String id, WorkingTime closed) {
        ObjectNode entry = list.addObject().put("id", id);
        ArrayNode spans = entry.putArray("closed");
        if (left >= 0) {
            closed.within(window.from(), window.until())
                    .forEach(span -> put(spans.addObject(), span.from(), span.until()));
            left -= spans.size();
        }
        return entry;
    }

    private void downtime(Machine machine, ArrayNode list) {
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

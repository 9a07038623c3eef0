package io.replan.shop;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The working time of one shop's machines and sites, worked out on demand and remembered. For one thread. */
public final class WorkingTimes {
    private static final int REMEMBERED_CALENDARS = 256;

    /** Expanding shifts over the horizon takes milliseconds, so the result outlives one state of a shop. */
    private static final Map<Expansion, WorkingTime> EXPANDED = new ConcurrentHashMap<>();

    /** Taking downtime out copies years of shifts, and most events leave a machine's downtime as it was. */
    private static final Map<Interruption, WorkingTime> INTERRUPTED = new ConcurrentHashMap<>();

    /** Expanded calendars are shared, so their identity tells them apart. */
    private record Interruption(WorkingTime open, List<Span> closed) {}

    private record Expansion(Calendar calendar, ZoneId zone, int year) {}

    private record Place(
            @Nullable String machine,
            @Nullable String site,
            @Nullable String own) {}

    private final Shop shop;
    private final Map<Place, WorkingTime> known = new HashMap<>();
    private final Map<String, WorkingTime> calendars = new HashMap<>();

    public WorkingTimes(Shop shop) {
        this.shop = shop;
    }

    /** When the machine and the order's calendar are both open. A machine that the shop lacks restricts nothing. */
    public WorkingTime of(@Nullable String machine, Order order) {
        return at(machine, order.calendar());
    }

    /** When a task can work on a machine: the same, while its operation's own calendar is open too. */
    public WorkingTime of(@Nullable String machine, Order order, Operation operation) {
        return at(new Place(machine, order.calendar(), operation.calendar()));
    }

    /** When the machine and the calendar named {@code site} are both open. */
    public WorkingTime at(@Nullable String machine, @Nullable String site) {
        return at(new Place(machine, site, null));
    }

    private WorkingTime at(Place place) {
        return known.computeIfAbsent(
                place,
                unused -> machineTime(place.machine())
                        .intersect(calendar(place.site()))
                        .intersect(calendar(place.own())));
    }

    /** A calendar's open time, from five years before the shop's clock to its horizon; always open for null. */
    public WorkingTime calendar(@Nullable String id) {
        Calendar calendar = id == null ? null : shop.calendars().get(id);
        return calendar == null
                ? WorkingTime.ALWAYS
                : calendars.computeIfAbsent(calendar.id(), unused -> expanded(calendar));
    }

    private WorkingTime expanded(Calendar calendar) {
        if (EXPANDED.size() > REMEMBERED_CALENDARS) {
            EXPANDED.clear();
        }
        int year = Instant.ofEpochSecond(shop.asOf()).atZone(shop.zone()).getYear();
        return EXPANDED.computeIfAbsent(
                new Expansion(calendar, shop.zone(), year),
                unused -> calendar.expand(
                        shop.zone(),
                        LocalDate.of(year - 5, 1, 1),
                        LocalDate.of(year + 1, 1, 2).plusDays(Limits.CURRENT.horizonDays())));
    }

    /** When a machine is off shift or not yet available. Its downtime is not part of this. */
    public WorkingTime offShift(Machine machine) {
        Long from = machine.availableFrom();
        return calendar(machine.calendar())
                .without(from == null ? List.of() : List.of(new Span(Long.MIN_VALUE, from)))
                .complement();
    }

    private WorkingTime machineTime(@Nullable String id) {
        Machine machine = id == null ? null : shop.machines().get(id);
        if (machine == null) {
            return WorkingTime.ALWAYS;
        }
        List<Span> closed = new ArrayList<>();
        machine.downtime().forEach(outage -> closed.add(new Span(outage.from(), outage.until())));
        if (machine.availableFrom() != null) {
            closed.add(new Span(Long.MIN_VALUE, machine.availableFrom()));
        }
        WorkingTime open = calendar(machine.calendar());
        if (closed.isEmpty() || open.isAlways()) {
            return open.without(closed);
        }
        if (INTERRUPTED.size() > REMEMBERED_CALENDARS) {
            INTERRUPTED.clear();
        }
        return INTERRUPTED.computeIfAbsent(new Interruption(open, closed), unused -> open.without(closed));
    }
}

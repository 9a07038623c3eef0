package io.replan.schedule;

import io.replan.shop.Downtime;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Says what chiefly holds a late order back: the cause that its last batch spends longest on, apart from its own work. */
public final class Delays {
    private final Shop shop;
    private final WorkingTimes times;
    private final Map<String, Long> orderEnds;

    /** For each task's place in the schedule, that of the task before it on its machine, or -1. */
    private final int[] ahead;

    private final List<Task> tasks;

    private record Wait(long seconds, Delay.Kind kind, String subject, Supplier<String> text) {}

    /** For a schedule's tasks, in its order, and the ends of its orders. */
    public Delays(Shop shop, List<Task> tasks, Map<String, Long> orderEnds) {
        this.shop = shop;
        this.tasks = tasks;
        this.orderEnds = orderEnds;
        times = new WorkingTimes(shop);
        ahead = new int[tasks.size()];
        Map<String, Integer> last = new HashMap<>();
        for (int at = 0; at < ahead.length; at++) {
            String machine = tasks.get(at).machine();
            ahead[at] = machine == null ? -1 : Objects.requireNonNullElse(last.put(machine, at), -1);
        }
    }

    /** For an order whose tasks stand at these places in the schedule. */
    public Delay of(Order order, List<Integer> places) {
        Task last = tasks.get(places.get(0));
        for (int place : places) {
            last = tasks.get(place).end() >= last.end() ? tasks.get(place) : last;
        }
        List<Wait> waits = new ArrayList<>();
        long arrival = entry(order, waits);
        for (int place : places) {
            Task task = tasks.get(place);
            if (task.id().batch() == last.id().batch()) {
                if (task.state() != Task.State.DONE) {
                    waitsOf(order, place, Math.min(arrival, task.start()), waits);
                }
                arrival = Math.max(arrival, task.end());
            }
        }
        Wait longest = new Wait(
                0,
                Delay.Kind.WORK,
                order.id(),
                () -> "nothing holds it back: its own work does not fit before its due date");
        for (Wait wait : waits) {
            longest = wait.seconds() > longest.seconds() ? wait : longest;
        }
        return new Delay(longest.kind(), longest.subject(), longest.text().get());
    }

    /** When the order may begin. */
    private long entry(Order order, List<Wait> waits) {
        long entry = shop.asOf();
        Long release = order.release();
        if (release != null && release > entry) {
            waits.add(new Wait(
                    release - entry,
                    Delay.Kind.RELEASE,
                    order.id(),
                    () -> "it is not released until " + shop.localTime(release)));
            entry = release;
        }
        long released = entry;
        for (String earlier : order.after()) {
            long end = orderEnds.getOrDefault(earlier, released);
            waits.add(new Wait(
                    end - released,
                    Delay.Kind.ORDER,
                    earlier,
                    () -> "it waits for order " + earlier + ", which ends at " + shop.localTime(end)));
            entry = Math.max(entry, end);
        }
        return entry;
    }

    private void waitsOf(Order order, int place, long arrival, List<Wait> waits) {
        Task task = tasks.get(place);
        Machine machine = shop.machines().get(task.machine());
        long free = arrival;
        if (machine != null) {
            outages(machine, arrival, task.end(), waits);
            if (ahead[place] >= 0) {
                Task before = tasks.get(ahead[place]);
                free = Math.max(arrival, Math.min(before.end(), task.start()));
                waits.add(new Wait(
                        free - arrival - down(machine, arrival, free),
                        Delay.Kind.MACHINE,
                        machine.id(),
                        () -> machine.id() + " is busy with order "
                                + before.id().order() + " until " + shop.localTime(before.end())));
            }
        }
        WorkingTime time = times.of(task.machine(), order);
        long closed = task.end()
                - free
                - time.between(free, task.end())
                - (machine == null ? 0 : down(machine, free, task.end()));
        String calendar = order.calendar() != null ? order.calendar() : machine == null ? null : machine.calendar();
        if (calendar != null) {
            waits.add(new Wait(
                    closed,
                    Delay.Kind.CALENDAR,
                    calendar,
                    () -> task.id().operation() + " waits for working time on calendar " + calendar));
        }
        long setup = task.setup() == null
                ? 0
                : time.between(Math.max(free, task.setup().from()), task.setup().until());
        Operation operation = order.operations().get(order.position(task.id().operation()));
        if (machine != null && setup > operation.setup()) {
            waits.add(new Wait(
                    setup - operation.setup(),
                    Delay.Kind.MACHINE,
                    machine.id(),
                    () -> machine.id() + " must first be changed over to " + order.family()));
        }
        long idle = time.between(free, task.start()) - setup;
        if (idle > 0) {
            idleWait(order, operation, task, idle, waits);
        }
    }

    /** The machine is free and working, and yet the task does not start. */
    private void idleWait(Order order, Operation operation, Task task, long idle, List<Wait> waits) {
        Pin pin = order.progress().of(operation.id(), task.id().batch()).pin();
        String until = shop.localTime(task.start());
        if (pin != null && pin.start() != null) {
            waits.add(new Wait(
                    idle, Delay.Kind.PIN, order.id(), () -> operation.id() + " is pinned to start at " + until));
        } else if (!operation.needs().isEmpty()) {
            String resource = scarcest(operation, task);
            waits.add(new Wait(
                    idle,
                    Delay.Kind.RESOURCE,
                    resource,
                    () -> operation.id() + " waits for " + resource + " until " + until));
        } else if (operation.unbroken()) {
            waits.add(new Wait(
                    idle,
                    Delay.Kind.CALENDAR,
                    order.id(),
                    () -> operation.id() + " must run unbroken, and waits for a long enough stretch until " + until));
        } else if (task.setup() != null && shop.setupCrew() != null) {
            waits.add(new Wait(
                    idle,
                    Delay.Kind.CREW,
                    "setupCrew",
                    () -> "the setup of " + operation.id() + " waits for the setup crew until "
                            + shop.localTime(task.begin())));
        }
    }

    /** Of the resources that a task needs, the one that it needs the largest share of. */
    private String scarcest(Operation operation, Task task) {
        return Collections.max(operation.needs().keySet(), Comparator.comparingDouble(id -> {
            Resource resource = shop.resources().get(id);
            double share = resource == null
                    ? 0
                    : operation.needs().getOrDefault(id, BigDecimal.ZERO).doubleValue()
                            / resource.capacity().doubleValue();
            return share + (freedAt(task.start()).contains(id) ? 1 : 0);
        }));
    }

    private @Nullable Map<Long, Set<String>> freed;

    /** The resources that some task lets go of at an instant. */
    private Set<String> freedAt(long instant) {
        if (freed == null) {
            freed = new HashMap<>();
            for (Task task : tasks) {
                Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
                Set<String> needs = order.operations()
                        .get(order.position(task.id().operation()))
                        .needs()
                        .keySet();
                if (!needs.isEmpty()) {
                    freed.computeIfAbsent(task.end(), unused -> new HashSet<>()).addAll(needs);
                }
            }
        }
        return freed.getOrDefault(instant, Set.of());
    }

    private void outages(Machine machine, long from, long until, List<Wait> waits) {
        for (Downtime outage : machine.downtime()) {
            waits.add(new Wait(
                    overlap(outage.from(), outage.until(), from, until),
                    Delay.Kind.OUTAGE,
                    machine.id(),
                    () -> machine.id()
                            + (outage.until() == Span.FOREVER
                                    ? " is down with no end time"
                                    : " is down until " + shop.localTime(outage.until()))
                            + (outage.reason() == null ? "" : " (" + outage.reason() + ")")));
        }
        Long available = machine.availableFrom();
        if (available != null) {
            waits.add(new Wait(
                    available - from,
                    Delay.Kind.MACHINE,
                    machine.id(),
                    () -> machine.id() + " is not available until " + shop.localTime(available)));
        }
    }

    private static long down(Machine machine, long from, long until) {
        long seconds = machine.availableFrom() == null ? 0 : overlap(from, machine.availableFrom(), from, until);
        for (Downtime outage : machine.downtime()) {
            seconds += overlap(outage.from(), outage.until(), from, until);
        }
        return seconds;
    }

    private static long overlap(long from, long until, long otherFrom, long otherUntil) {
        return Math.max(0, Math.min(until, otherUntil) - Math.max(from, otherFrom));
    }
}

package io.replan.risk.internal;

import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.People;
import io.replan.shop.Pin;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A schedule's open work as activities that keep their machines and their sequence, but not their times. */
final class Network {
    /** In planned order. Each waits only for earlier ones. */
    final List<Activity> activities = new ArrayList<>();

    final List<Pool> pools = new ArrayList<>();

    private final Shop shop;
    private final WorkingTimes times;
    private final Map<TaskId, Placed> placed = new LinkedHashMap<>();
    private final Map<String, List<Activity>> ofOrder = new HashMap<>();
    private final Map<String, TreeMap<Long, Activity>> producers = new HashMap<>();
    private final Map<String, Pool> poolOf = new HashMap<>();
    private final Map<List<Object>, WorkingTime> staffed = new HashMap<>();
    private final Pool crew;

    private record Placed(
            Task task,
            Order order,
            Operation operation,
            @Nullable Activity setup,
            Activity run) {
        Activity first() {
            return setup == null ? run : setup;
        }
    }

    Network(Shop shop, Schedule schedule) {
        this.shop = shop;
        times = new WorkingTimes(shop);
        crew = pool(Objects.requireNonNullElse(shop.setupCrew(), 0));
        Map<List<Object>, Placed> loads = new HashMap<>();
        schedule.tasks().stream()
                .filter(task -> task.state() != Task.State.DONE)
                .forEach(task -> add(task, loads));
        activities.sort(
                Comparator.<Activity>comparingLong(one -> one.plannedStart).thenComparingLong(one -> one.plannedEnd));
        for (int rank = 0; rank < activities.size(); rank++) {
            activities.get(rank).rank = rank;
        }
        Map<String, Activity> lastOn = new HashMap<>();
        for (Placed one : placed.values()) {
            String machine = one.task().machine();
            follow(machine == null ? null : lastOn.put(machine, one.run()), one.first(), 0);
            follow(one.setup(), one.run(), 0);
            waitForWork(one, one.run());
            if (one.setup() != null && one.operation().setup() > 0) {
                waitForWork(one, one.setup());
            }
        }
        activities.forEach(Activity::followPlan);
    }

    /** The processing of each of an order's open tasks. */
    List<Activity> of(String order) {
        return ofOrder.getOrDefault(order, List.of());
    }

    private void add(Task task, Map<List<Object>, Placed> loads) {
        Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
        Operation operation = order.operation(task.id().operation());
        Machine machine = task.machine() == null ? null : shop.machines().get(task.machine());
        List<Object> load = List.of(String.valueOf(task.machine()), task.start(), task.end());
        Placed sibling = MachineSpec.of(machine).isOven() ? loads.get(load) : null;
        Placed one = sibling == null
                ? place(task, order, operation, machine)
                : new Placed(task, order, operation, sibling.setup(), sibling.run());
        loads.put(load, one);
        placed.put(task.id(), one);
        ofOrder.computeIfAbsent(order.id(), unused -> new ArrayList<>()).add(one.run());
        operation
                .usage()
                .produces()
                .keySet()
                .forEach(material -> producers
                        .computeIfAbsent(material, unused -> new TreeMap<>())
                        .put(task.end(), one.run()));
    }

    private Placed place(Task task, Order order, Operation operation, @Nullable Machine machine) {
        TaskState state = order.progress().of(operation.id(), task.id().batch());
        WorkingTime open = times.of(task.machine(), order, operation);
        Span span = task.setup();
        Activity setup = null;
        if (span != null && span.until() > shop.asOf()) {
            setup = activity(task, span, span.from(), open, operation.setupNeedsOn(machine));
            if (shop.setupCrew() != null) {
                setup.holds.add(new Activity.Hold(crew, 1, shop.setupCrew()));
            }
        }
        long since = state.stage() instanceof Stage.Running running ? running.since() : task.start();
        Activity run = activity(task, new Span(task.start(), task.end()), since, open, operation.needsOn(machine));
        run.unbroken = operation.unbroken();
        Pin pin = state.pin();
        notBefore(run, pin == null ? null : pin.start());
        return new Placed(task, order, operation, setup, run);
    }

    private Activity activity(Task task, Span span, long since, WorkingTime open, Map<String, BigDecimal> needs) {
        WorkingTime time = open;
        List<Activity.Hold> holds = new ArrayList<>();
        for (Map.Entry<String, BigDecimal> need : needs.entrySet()) {
            Resource resource = shop.resources().get(task.uses().getOrDefault(need.getKey(), need.getKey()));
            if (resource != null && need.getValue().signum() > 0) {
                Pool pool = poolOf.computeIfAbsent(
                        resource.id(), unused -> pool(resource.capacity().doubleValue()));
                holds.add(new Activity.Hold(pool, need.getValue().doubleValue(), capacity(resource, span.from())));
                time = whileThere(time, resource);
            }
        }
        Activity activity = new Activity(span.from(), span.until(), since, shop.asOf(), time);
        activity.holds.addAll(holds);
        activities.add(activity);
        return activity;
    }

    private Pool pool(double size) {
        pools.add(new Pool(size));
        return pools.get(pools.size() - 1);
    }

    private double capacity(Resource resource, long instant) {
        People people = resource.people();
        return people == null
                ? resource.capacity().doubleValue()
                : people.staff().stream()
                        .filter(row -> times.calendar(row.calendar()).isOpen(instant))
                        .mapToDouble(row -> row.capacity().doubleValue())
                        .sum();
    }

    /** The part of a working time in which any of a resource's people are at work. Equal times are mostly one object. */
    private WorkingTime whileThere(WorkingTime time, Resource resource) {
        People people = resource.people();
        if (people == null) {
            return time;
        }
        return staffed.computeIfAbsent(
                List.of(time, resource.id()),
                unused -> people.staff().stream()
                        .map(row -> times.calendar(row.calendar()).complement())
                        .reduce(WorkingTime.ALWAYS, WorkingTime::intersect)
                        .complement()
                        .without(people.downtime().stream()
                                .map(away -> new Span(away.from(), away.until()))
                                .toList())
                        .intersect(time));
    }

    private void waitForWork(Placed one, Activity activity) {
        Order order = one.order();
        Links links = one.operation().links();
        notBefore(activity, order.release());
        notBefore(activity, links.release());
        int[] predecessors = order.predecessors(order.position(one.operation().id()));
        for (int position : predecessors) {
            Placed before = placed.get(new TaskId(
                    order.id(),
                    order.operations().get(position).id(),
                    one.task().id().batch()));
            if (before != null && before.run().plannedEnd + links.minWait() > activity.plannedStart) {
                overlap(before.run(), activity, links, one);
            } else if (before != null) {
                follow(before.run(), activity, links.minWait());
            }
        }
        List<String> awaited = new ArrayList<>(links.after());
        if (predecessors.length == 0) {
            awaited.addAll(order.after());
        }
        awaited.forEach(other -> of(other).forEach(run -> follow(run, activity, 0)));
        for (String material : one.operation().usage().consumes().keySet()) {
            Map.Entry<Long, Activity> last =
                    producers.getOrDefault(material, new TreeMap<>()).floorEntry(activity.plannedStart);
            follow(last == null ? null : last.getValue(), activity, 0);
        }
    }

    /** Pieces come over in lots, or the floor has begun early. It stays behind its predecessor by one lot at each end. */
    private static void overlap(Activity before, Activity activity, Links links, Placed one) {
        if (before.rank >= activity.rank) {
            return;
        }
        long lead = links.minWait() + links.lotSeconds(before.work, one.task().pieces());
        activity.startsAfter.add(
                new Activity.Link(before, true, Math.min(lead, activity.plannedStart - before.plannedStart)));
        long tail = links.minWait() + links.lotSeconds(activity.work, one.task().pieces());
        if (activity.equals(one.run()) && activity.plannedEnd >= before.plannedEnd) {
            activity.endsAfter.add(
                    new Activity.Link(before, false, Math.min(tail, activity.plannedEnd - before.plannedEnd)));
        }
    }

    /** Only where the plan keeps to it: facts may not. */
    private static void follow(@Nullable Activity before, Activity activity, long lag) {
        if (before != null && before.rank < activity.rank && before.plannedEnd + lag <= activity.plannedStart) {
            activity.startsAfter.add(new Activity.Link(before, false, lag));
        }
    }

    private static void notBefore(Activity activity, @Nullable Long instant) {
        if (instant != null) {
            activity.notBefore = Math.max(activity.notBefore, Math.min(instant, activity.plannedStart));
        }
    }
}

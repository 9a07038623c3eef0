package io.replan.schedule;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.PlannedTask.Part;
import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTimes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads from a schedule what each of its tasks waits for. */
final class WaitGraph {

    /** By start, so that each comes after those that it waits for. */
    final List<PlannedTask> tasks = new ArrayList<>();

    /** The same by order, and by machine. */
    final Map<String, List<PlannedTask>> routes = new HashMap<>();

    final Map<String, List<PlannedTask>> lanes = new HashMap<>();

    private final Shop shop;
    private final Span span;
    private final int shared;
    private final WorkingTimes times;
    private final Map<String, Long> orderEnds;
    private final Map<OpenHours.Key, OpenHours> hours = new HashMap<>();
    private final Map<TaskId, Task> done = new HashMap<>();
    private final Map<TaskId, PlannedTask> byId;
    private final Map<Hindrance, Demand> demands = new LinkedHashMap<>();

    WaitGraph(Shop shop, List<Task> schedule, Map<String, Long> orderEnds) {
        this.shop = shop;
        this.orderEnds = orderEnds;
        times = new WorkingTimes(shop);
        span = new Span(shop.asOf(), schedule.stream().mapToLong(Task::end).reduce(shop.asOf(), Math::max));
        byId = new HashMap<>(2 * schedule.size());
        schedule.forEach(this::list);
        tasks.sort(Comparator.comparingLong(planned -> planned.task.start()));
        tasks.forEach(this::queue);
        for (PlannedTask planned : tasks) {
            link(planned);
            book(planned);
        }
        demands.values().forEach(Demand::addWaits);
        tasks.forEach(this::noteUnexplained);
        shared = (int)
                Stream.concat(hours.values().stream().flatMap(open -> open.closers.stream()), demands.keySet().stream())
                        .filter(Hindrance::isShared)
                        .distinct()
                        .count();
    }

    /** How many hindrances that help all work its tasks could meet. */
    int sharedHindrances() {
        return shared;
    }

    /** The hours in which a task could work on a machine. */
    OpenHours hours(@Nullable String machine, Order order, Operation operation, List<String> resources) {
        return hours.computeIfAbsent(
                new OpenHours.Key(machine, order.calendar(), operation.calendar(), resources),
                key -> new OpenHours(shop, times, key, span));
    }

    private void list(Task task) {
        if (task.state() == Task.State.DONE) {
            done.put(task.id(), task);
            return;
        }
        Order order = requireNonNull(shop.orders().get(task.id().order()));
        int position = order.position(task.id().operation());
        Operation operation = order.operations().get(position);
        Machine machine = task.machine() == null ? null : shop.machines().get(task.machine());
        List<String> setters = people(task, operation.setupNeedsOn(machine));
        List<String> operators = people(task, operation.needsOn(machine));
        OpenHours open = hours(task.machine(), order, operation, operators);
        PlannedTask planned = new PlannedTask(
                new Listed(
                        task,
                        order,
                        position,
                        order.progress().of(operation.id(), task.id().batch())),
                machine,
                setters.equals(operators) ? open : hours(task.machine(), order, operation, setters),
                open,
                shop.asOf());
        tasks.add(planned);
        byId.put(task.id(), planned);
    }

    private List<String> people(Task task, Map<String, BigDecimal> needs) {
        return needs.isEmpty()
                ? List.of()
                : needs.keySet().stream()
                        .map(need -> shop.resources().get(task.uses().getOrDefault(need, need)))
                        .filter(resource -> resource != null && resource.people() != null)
                        .map(Resource::id)
                        .toList();
    }

    private void queue(PlannedTask planned) {
        List<PlannedTask> route = routes.computeIfAbsent(planned.order.id(), unused -> new ArrayList<>(4));
        Machine machine = planned.machine;
        if (machine != null) {
            List<PlannedTask> lane = lanes.computeIfAbsent(machine.id(), unused -> new ArrayList<>());
            planned.ahead = outsideLoad(planned, lane.isEmpty() ? null : lane.get(lane.size() - 1));
            PlannedTask ahead = planned.ahead;
            planned.otherAhead =
                    ahead != null && ahead.order.id().equals(planned.order.id()) ? ahead.otherAhead : ahead;
            for (int at = route.size() - 1; at >= 0 && planned.ownAhead == null; at--) {
                PlannedTask own = route.get(at);
                planned.ownAhead = machine.id().equals(own.task.machine()) && !isLoad(planned, own) ? own : null;
            }
            lane.add(planned);
        }
        route.add(planned);
    }

    private static @Nullable PlannedTask outsideLoad(PlannedTask planned, @Nullable PlannedTask last) {
        return last != null && isLoad(planned, last) ? last.ahead : last;
    }

    private static boolean isLoad(PlannedTask planned, PlannedTask earlier) {
        return earlier.task.end() > planned.task.start();
    }

    private void link(PlannedTask planned) {
        Order order = planned.order;
        Links links = planned.operation.links();
        TaskId id = planned.task.id();
        for (int at : order.predecessors(order.position(id.operation()))) {
            TaskId earlierId = new TaskId(order.id(), order.operations().get(at).id(), id.batch());
            PlannedTask source = byId.get(earlierId);
            Task earlier = source == null ? done.get(earlierId) : source.task;
            if (earlier != null) {
                // With transfer lots it begins before its predecessor ends, and keeps that lead.
                long needed = planned.operation.setup() > 0 ? planned.task.begin() : planned.task.start();
                planned.waitUntil(null, Part.ARRIVAL, Math.min(earlier.end() + links.minWait(), needed), source);
            }
        }
        entry(planned, order.release(), order.after());
        entry(planned, links.release(), links.after());
        Pin pin = order.progress().of(id.operation(), id.batch()).pin();
        if (pin != null && pin.start() != null) {
            planned.waitUntil(new Hindrance(Delay.Kind.PIN, order.id()), Part.PROCESSING, pin.start(), null);
        }
    }

    private void entry(PlannedTask planned, @Nullable Long release, List<String> after) {
        if (release != null) {
            planned.waitUntil(new Hindrance(Delay.Kind.RELEASE, planned.order.id()), Part.ARRIVAL, release, null);
        }
        for (String earlier : after) {
            Long end = orderEnds.get(earlier);
            if (end != null) {
                PlannedTask last = routes.getOrDefault(earlier, List.of()).stream()
                        .max(Comparator.comparingLong(other -> other.task.end()))
                        .orElse(null);
                planned.waitUntil(new Hindrance(Delay.Kind.ORDER, earlier), Part.ARRIVAL, end, last);
            }
        }
    }

    private void book(PlannedTask planned) {
        Task task = planned.task;
        Span setup = task.setup();
        Integer crew = shop.setupCrew();
        if (setup != null) {
            if (crew != null) {
                hold(planned, Part.SETUP, setup, demand(Hindrance.CREW, BigDecimal.valueOf(crew)), BigDecimal.ONE);
            }
            hold(planned, Part.SETUP, setup, planned.operation.setupNeedsOn(planned.machine));
        }
        hold(planned, Part.PROCESSING, new Span(task.start(), task.end()), planned.operation.needsOn(planned.machine));
        if (!shop.materials().isEmpty()) {
            BigDecimal pieces = task.pieces().decimal();
            if (!planned.running) {
                planned.operation
                        .usage()
                        .consumes()
                        .forEach((id, each) ->
                                stock(id).take(planned, Part.PROCESSING, task.start(), each.multiply(pieces)));
            }
            planned.operation
                    .usage()
                    .produces()
                    .forEach((id, each) -> stock(id).give(planned, task.end(), each.multiply(pieces)));
        }
    }

    private void hold(PlannedTask planned, Part part, Span held, Map<String, BigDecimal> needs) {
        needs.forEach((need, amount) -> {
            Resource resource = shop.resources().get(planned.task.uses().getOrDefault(need, need));
            if (resource != null) {
                Demand demand = demand(new Hindrance(Delay.Kind.RESOURCE, resource.id()), resource.capacity());
                hold(planned, part, held, demand, amount);
            }
        });
    }

    private static void hold(PlannedTask planned, Part part, Span held, Demand demand, BigDecimal amount) {
        if (held.from() < held.until()) {
            demand.take(planned, part, held.from(), amount);
            demand.give(planned, held.until(), amount);
        }
    }

    private Demand demand(Hindrance hindrance, BigDecimal capacity) {
        return demands.computeIfAbsent(hindrance, unused -> new Demand(hindrance, capacity));
    }

    private Demand stock(String id) {
        return demands.computeIfAbsent(new Hindrance(Delay.Kind.MATERIAL, id), hindrance -> {
            Material material = requireNonNull(shop.materials().get(id));
            Demand demand = new Demand(hindrance, material.stock());
            material.receipts().forEach(receipt -> demand.give(null, receipt.at(), receipt.quantity()));
            return demand;
        });
    }

    /** Work that is held back for a maximum wait follows the later operations, so their waits account for it. */
    private void noteUnexplained(PlannedTask planned) {
        if (planned.endInTurn(PlannedTask.NOTHING) == planned.task.end()
                || planned.order.operations().stream()
                        .anyMatch(step -> step.links().maxWait() != null)) {
            return;
        }
        List<String> people = new ArrayList<>(people(planned.task, planned.operation.needsOn(planned.machine)));
        if (planned.setup > 0) {
            people.addAll(people(planned.task, planned.operation.setupNeedsOn(planned.machine)));
        }
        if (!people.isEmpty()) {
            planned.unexplained = new Hindrance(Delay.Kind.RESOURCE, people.get(0));
        } else if (planned.setup > 0 && shop.setupCrew() != null) {
            planned.unexplained = Hindrance.CREW;
        } else if (planned.machine != null && planned.machine.spec().isOven()) {
            planned.unexplained = new Hindrance(Delay.Kind.MACHINE, planned.machine.id());
        }
    }
}

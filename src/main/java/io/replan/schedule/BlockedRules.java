package io.replan.schedule;

import io.replan.schedule.internal.LastResort;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What holds for blocked work: something does stand in its way, and its reason names that. Lack of room counts where the
 * work does not fit behind what is listed; whether another plan would have room is not checked.
 */
final class BlockedRules {

    private final Inspection inspection;
    private final Shop shop;
    private final Set<String> stalled;
    private final Map<String, Set<String>> blocked = new HashMap<>();

    /** When the last listed task ends: of each order, on each machine, and of all. */
    private final Map<String, Long> orderEnds = new HashMap<>();

    private final Map<String, Listed> lastOn = new HashMap<>();
    private long lastEnd;

    /** By material: what would be left after all work, if the blocked work took its share and gave nothing. */
    private final Map<String, BigDecimal> left = new HashMap<>();

    BlockedRules(Inspection inspection, Set<String> stalledMachines) {
        this.inspection = inspection;
        shop = inspection.shop;
        stalled = stalledMachines;
    }

    void check(List<Listed> tasks) {
        Schedule schedule = inspection.schedule;
        if (schedule.blocked().isEmpty()) {
            return;
        }
        boolean failed = schedule.warnings().contains(LastResort.WARNING)
                && !schedule.objective().optimal();
        lastEnd = shop.asOf();
        shop.materials()
                .values()
                .forEach(material -> left.put(
                        material.id(),
                        material.receipts().stream()
                                .map(Material.Receipt::quantity)
                                .reduce(material.stock(), BigDecimal::add)));
        tasks.forEach(this::note);
        List<Blocked> known = schedule.blocked().stream().filter(this::note).toList();
        for (Blocked entry : known) {
            if (!(failed && entry.reason().endsWith(LastResort.CAUSE))) {
                check(entry, Objects.requireNonNull(shop.orders().get(entry.order())));
            }
        }
    }

    private void note(Listed listed) {
        Task task = listed.task();
        lastEnd = Math.max(lastEnd, task.end());
        orderEnds.merge(task.id().order(), task.end(), Math::max);
        if (task.machine() != null) {
            lastOn.merge(
                    task.machine(), listed, (a, b) -> a.task().end() > b.task().end() ? a : b);
        }
        if (!listed.isFact()) {
            book(listed.operation().usage().consumes(), task.pieces().decimal().negate());
        }
        if (task.state() != Task.State.DONE) {
            Quantity good = listed.known().passesOn(task.pieces());
            book(listed.operation().usage().produces(), good.decimal());
        }
    }

    /** False for an entry that names no operation, which the route's rules report. */
    private boolean note(Blocked entry) {
        Order order = shop.orders().get(entry.order());
        if (order == null || order.position(entry.operation()) < 0) {
            return false;
        }
        blocked.computeIfAbsent(order.id(), unused -> new HashSet<>()).add(entry.operation());
        book(
                order.operation(entry.operation()).usage().consumes(),
                mostPieces(order).decimal().negate());
        return true;
    }

    private void book(Map<String, BigDecimal> amounts, BigDecimal pieces) {
        amounts.forEach((id, each) -> left.merge(id, each.multiply(pieces), BigDecimal::add));
    }

    private void check(Blocked entry, Order order) {
        List<String> obstacles = obstacles(order, order.operation(entry.operation()));
        String name = entry.order() + "/" + entry.operation();
        if (obstacles.isEmpty()) {
            inspection.fault(name + " is blocked, but nothing stands in its way");
        } else if (obstacles.stream().noneMatch(entry.reason()::contains) || claimsFalseOutage(entry.reason())) {
            inspection.fault(name + " is blocked for a reason that does not hold: " + entry.reason());
        }
    }

    private boolean claimsFalseOutage(String reason) {
        int claim = reason.indexOf(" is down");
        Machine machine = claim < 0 ? null : shop.machines().get(reason.substring(0, claim));
        return machine != null && machine.downtime().stream().noneMatch(down -> down.until() == Span.FOREVER);
    }

    /** For each thing that does stand in an operation's way, the words by which a reason would name it. */
    private List<String> obstacles(Order order, Operation operation) {
        List<String> names = new ArrayList<>();
        if (order.progress().held()) {
            names.add("on hold");
        }
        Set<String> own = blocked.getOrDefault(order.id(), Set.of());
        order.upstream(order.position(operation.id())).stream()
                .mapToObj(at -> order.operations().get(at).id())
                .filter(own::contains)
                .forEach(earlier -> names.add("waits for " + earlier));
        Stream.concat(order.after().stream(), operation.links().after().stream())
                .filter(blocked::containsKey)
                .forEach(earlier -> names.add("order " + earlier));
        operation.usage().consumes().keySet().stream()
                .filter(id -> left.getOrDefault(id, BigDecimal.ZERO).signum() < 0)
                .forEach(names::add);
        order.progress().tasks().forEach((step, state) -> {
            if (step.operation().equals(operation.id())) {
                stuck(order, operation, step.batch(), state, names);
            }
        });
        List<@Nullable Machine> able = new ArrayList<>();
        if (operation.needsMachine()) {
            shop.machines().values().stream()
                    .filter(machine -> operation.durationOn(machine) != null)
                    .forEach(able::add);
        } else {
            able.add(null);
        }
        if (able.stream().noneMatch(machine -> hasRoom(order, operation, machine))) {
            able.forEach(machine -> name(operation, machine, names));
            names.addAll(operation.durations().keySet());
            names.addAll(operation.needs().keySet());
        }
        return names;
    }

    /** A task that has begun on a machine, or is pinned to one, has no other. */
    private void stuck(Order order, Operation operation, int batch, TaskState state, List<String> names) {
        String id = state.pin() == null ? null : state.pin().machine();
        if (state.stage() instanceof Stage.Running running) {
            if (inspection.endOf(order, operation.id(), batch) == WorkingTime.NEVER) {
                name(operation, machine(running.machine()), names);
            }
            return;
        } else if (state.stage() instanceof Stage.SettingUp setting) {
            id = setting.machine();
        }
        Machine machine = machine(id);
        if (machine != null && !hasRoom(order, operation, machine)) {
            name(operation, machine, names);
        }
    }

    private void name(Operation operation, @Nullable Machine machine, List<String> names) {
        names.add(machine == null ? "working time" : machine.id());
        needs(operation, machine).forEach(need -> {
            names.add(need.getKey());
            shop.providers(need.getKey()).forEach(resource -> names.add(resource.id()));
        });
        if (operation.unbroken()) {
            names.add("unbroken");
        }
    }

    /** True only where the whole operation surely fits on a machine, behind all that it could compete with. */
    private boolean hasRoom(Order order, Operation operation, @Nullable Machine machine) {
        Quantity pieces = mostPieces(order);
        List<Map.Entry<String, BigDecimal>> needs = needs(operation, machine);
        BigDecimal space = machine == null ? null : machine.spec().capacity();
        if ((machine != null && stalled.contains(machine.id()))
                || (space != null
                        && operation.usage().space().multiply(pieces.decimal()).compareTo(space) > 0)
                || !canBeMet(needs)) {
            return false;
        }
        long setup = operation.setup();
        long from = arrival(order, operation);
        if (machine != null) {
            Listed last = lastOn.get(machine.id());
            String family = last == null || last.isFact() ? machine.family() : last.family();
            setup += shop.changeovers().seconds(machine, family, order.familyOf(operation));
            from = Math.max(from, last == null ? from : last.task().end());
        }
        if (!needs.isEmpty()
                || (setup > 0 && shop.setupCrew() != null)
                || !operation.usage().consumes().isEmpty()) {
            from = Math.max(from, lastEnd);
        }
        WorkingTime time = inspection.times.of(machine == null ? null : machine.id(), order, operation);
        long horizon = shop.asOf() + Limits.CURRENT.horizonSeconds();
        long work = operation.secondsOn(machine, pieces);
        long ready = time.next(time.advance(from, setup));
        return ready < horizon
                && (operation.unbroken()
                        ? time.within(ready, horizon).stream().anyMatch(span -> span.until() - span.from() >= work)
                        : time.advance(ready, work) < horizon);
    }

    /** No earlier than the operation's work could arrive in any batch. */
    private long arrival(Order order, Operation operation) {
        long arrival = Math.max(
                shop.asOf(),
                orderEnds.getOrDefault(order.id(), shop.asOf())
                        + operation.links().minWait());
        List<@Nullable Long> limits =
                new ArrayList<>(Arrays.asList(order.release(), operation.links().release()));
        order.awaited().forEach(earlier -> limits.add(orderEnds.get(earlier)));
        order.progress()
                .tasks()
                .values()
                .forEach(state ->
                        limits.add(state.pin() == null ? null : state.pin().start()));
        operation.usage().consumes().keySet().stream()
                .map(shop.materials()::get)
                .filter(Objects::nonNull)
                .forEach(material -> material.receipts().forEach(receipt -> limits.add(receipt.at())));
        return limits.stream().filter(Objects::nonNull).reduce(arrival, Math::max);
    }

    /** Needs that share a resource, and people who are ever away, may or may not be met: both count as not. */
    private boolean canBeMet(List<Map.Entry<String, BigDecimal>> needs) {
        Map<String, BigDecimal> taken = new HashMap<>();
        return needs.stream()
                .allMatch(need -> shop.providers(need.getKey()).stream()
                        .filter(BlockedRules::isAlwaysThere)
                        .findFirst()
                        .filter(resource -> taken.merge(resource.id(), need.getValue(), BigDecimal::add)
                                        .compareTo(resource.capacity())
                                <= 0)
                        .isPresent());
    }

    private static boolean isAlwaysThere(Resource resource) {
        return resource.people() == null
                || (resource.people().downtime().isEmpty()
                        && resource.people().staff().stream().allMatch(row -> row.calendar() == null));
    }

    private static List<Map.Entry<String, BigDecimal>> needs(Operation operation, @Nullable Machine machine) {
        return Stream.of(operation.setupNeedsOn(machine), operation.needsOn(machine))
                .flatMap(needs -> needs.entrySet().stream())
                .toList();
    }

    /** Counts above a batch's size go on to later operations. */
    private static Quantity mostPieces(Order order) {
        return order.progress().tasks().values().stream()
                .map(TaskState::counted)
                .reduce(order.pieces().max(Quantity.sum(order.progress().sizes().values())), Quantity::max);
    }

    private @Nullable Machine machine(@Nullable String id) {
        return id == null ? null : shop.machines().get(id);
    }
}

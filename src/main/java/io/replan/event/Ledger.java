package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.shop.BadInputException;
import io.replan.shop.Machine;
import io.replan.shop.Material;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Attendance;
import io.replan.shop.internal.Rules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A shop while one event is applied to it. If the event is refused, the ledger is dropped and nothing has changed. */
final class Ledger {
    private static final int USUAL_LOSS_PERCENT = 5;

    /** When the event happened; not after {@link #now}. */
    final long time;
    /** The shop's clock after the event. */
    final long now;

    final LastPlan plan;
    final Rules rules;
    /** Some work goes as planned where nothing is reported. */
    final boolean assumes;

    private final ClosedOrders closedBefore;
    private final Map<String, Closure> closed = new LinkedHashMap<>();
    private final Set<String> touched = new LinkedHashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> causes = new HashMap<>();
    private Shop shop;
    private @Nullable Map<String, Order> ownOrders;
    private @Nullable Map<String, Machine> ownMachines;
    private @Nullable Map<String, Material> ownMaterials;
    private @Nullable WorkingTimes times;
    private @Nullable Attendance attendance;
    private Effect effect = Effect.NONE;
    private boolean news;

    Ledger(Shop before, LastPlan plan, long time, ClosedOrders closedBefore, Rules rules) {
        this.rules = rules;
        assumes = before.assumesAnyProgress();
        this.time = time;
        this.plan = plan;
        this.closedBefore = closedBefore;
        now = Math.max(before.asOf(), time);
        shop = before.withAsOf(now);
    }

    /** The shop as it stands. Its maps follow later entries. */
    Shop shop() {
        return shop;
    }

    /** Takes a shop's settings and calendars, and keeps the machines, orders and materials as they stand here. */
    void settle(Shop settings) {
        Shop settled = settings.withAsOf(now)
                .withMachines(shop.machines())
                .withOrders(shop.orders())
                .withMaterials(shop.materials());
        news |= !settled.equals(shop);
        shop = settled;
        times = null;
        attendance = null;
    }

    /** When a task of this order can work on a machine. What is under way there also needs its people. */
    WorkingTime timeOn(@Nullable String machine, Order order, TaskId id) {
        return attendance()
                .time(
                        machine,
                        order,
                        order.operation(id.operation()),
                        order.progress().of(id.operation(), id.batch()));
    }

    Attendance attendance() {
        if (attendance == null) {
            attendance = new Attendance(shop, times());
        }
        return attendance;
    }

    WorkingTimes times() {
        if (times == null) {
            times = new WorkingTimes(shop);
        }
        return times;
    }

    /** An order that is open. */
    Order order(String id) {
        return requireNonNull(shop.orders().get(id));
    }

    @Nullable
    Machine machine(@Nullable String id) {
        return id == null ? null : shop.machines().get(id);
    }

    Machine knownMachine(String id, String place) {
        Machine machine = machine(id);
        if (machine == null) {
            throw new BadInputException(
                    place, "The shop has no machine \"%s\". Check the id, or send machine.added first.".formatted(id));
        }
        return machine;
    }

    void put(Machine machine) {
        Machine was = machines().put(machine.id(), machine);
        news |= was == null
                || !was.withSetAt(Map.of())
                        .withUpAt(0)
                        .equals(machine.withSetAt(Map.of()).withUpAt(0));
        times = null;
        attendance = null;
    }

    void put(Resource resource) {
        Map<String, Resource> resources = new LinkedHashMap<>(shop.resources());
        resources.put(resource.id(), resource);
        settle(shop.withResources(resources));
    }

    void put(Material material) {
        if (ownMaterials == null) {
            ownMaterials = new LinkedHashMap<>(shop.materials());
            shop = shop.withMaterials(ownMaterials);
        }
        news |= !material.equals(ownMaterials.put(material.id(), material));
    }

    void remove(Machine machine) {
        machines().remove(machine.id());
        news = true;
        times = null;
        attendance = null;
    }

    /** Notes what a machine is set up for from {@code since}, unless something newer is known. */
    void setUp(@Nullable String id, @Nullable String family, long since) {
        Machine machine = machine(id);
        if (machine != null && (machine.familySince() == null || machine.familySince() <= since)) {
            machines().put(machine.id(), machine.withFamily(family, since));
            news |= !Objects.equals(family, machine.family());
        }
    }

    void put(Order order) {
        Order was = orders().put(order.id(), order);
        news = news
                || was == null
                || !was.withProgress(was.progress().withSetAt(order.progress().setAt()))
                        .equals(order);
        touched.add(order.id());
        new StockBook(this).rebook(was, order);
    }

    /** Records a task's state; {@code size} fixes its batch, if nothing has yet. */
    void record(TaskId id, Quantity size, TaskState state) {
        Order order = order(id.order());
        news |= !order.progress()
                .of(id.operation(), id.batch())
                .withReportedAt(state.reportedAt())
                .equals(state);
        orders().put(order.id(), order.withProgress(order.progress().with(id.operation(), id.batch(), size, state)));
        touched.add(order.id());
        new StockBook(this).rebook(order, order(id.order()));
    }

    /** The tasks whose setup or processing is under way. */
    List<Underway> underway() {
        List<Underway> found = new ArrayList<>();
        for (Order order : shop.orders().values()) {
            order.progress().tasks().forEach((step, state) -> {
                if (Underway.covers(state.stage()) && order.position(step.operation()) >= 0) {
                    found.add(new Underway(order, new TaskId(order.id(), step.operation(), step.batch()), state));
                }
            });
        }
        return found;
    }

    List<Underway> underwayOn(@Nullable String machine) {
        return machine == null
                ? List.of()
                : underway().stream()
                        .filter(work -> machine.equals(work.machine()))
                        .toList();
    }

    void restage(Underway work, Stage stage) {
        record(work.id(), work.size(), work.state().withStage(stage));
    }

    /** How an order left the shop; null for one that is open or never was. */
    @Nullable
    Closure closure(String order) {
        return closed.containsKey(order) ? closed.get(order) : closedBefore.find(order);
    }

    /** Whether the order left as the clock moved on to this event. */
    boolean hasJustClosed(String order) {
        return closed.containsKey(order);
    }

    void close(String order, Closure closure) {
        Order left = orders().remove(order);
        if (left != null && closure == Closure.FINISHED) {
            new StockBook(this).bookRest(left);
        }
        closed.put(order, closure);
        news = true;
        // Task limits count listed tasks, so a leaving order changes what its machines may take.
        if (shop.machines().values().stream().anyMatch(m -> m.minTasks() > 0 || m.maxTasks() < Machine.UNLIMITED)) {
            note(Effect.ADDS_CHOICES);
        }
    }

    void closeFinished() {
        for (String id : touched) {
            Order order = shop.orders().get(id);
            if (order != null && isDoneBy(order, now)) {
                close(id, Closure.FINISHED);
                warnOfShortfall(order);
            }
        }
        touched.clear();
    }

    void note(Effect more) {
        effect = effect.and(more);
    }

    void warn(String warning) {
        warnings.add(warning);
    }

    /** For what goes on, and would be told of at event after event. */
    void warnOnce(String cause, String warning) {
        warn(warning);
        causes.put(warning, cause);
    }

    /** Does what the event says, and warns where that is nothing and no other warning says so. Floors repeat themselves, so a task is told of once. */
    void expectNews(Runnable event, Supplier<String> subject, boolean ofTask) {
        int warned = warnings.size();
        news = false;
        event.run();
        if (!news && warnings.size() == warned) {
            String warning = "%s changes nothing. If it was meant to, check its data.".formatted(subject.get());
            if (ofTask) {
                warnOnce(warning, warning);
            } else {
                warn(warning);
            }
        }
    }

    /** The event leaves things as they are, and is worth no warning: it is how a floor says that work goes on. */
    void confirm() {
        news = true;
    }

    Applied result() {
        return new Applied(
                shop,
                effect,
                List.copyOf(warnings),
                Collections.unmodifiableMap(closed),
                Collections.unmodifiableMap(causes));
    }

    /** Whether all of an order had ended by then. One that has left the shop is given as null. */
    static boolean isDoneBy(@Nullable Order order, long instant) {
        return order == null
                || (order.freePieces().isZero()
                        && order.progress().sizes().keySet().stream()
                                .allMatch(batch -> order.operations().stream()
                                        .allMatch(operation ->
                                                isDoneBy(order.progress().of(operation.id(), batch), instant))));
    }

    static boolean isDoneBy(TaskState state, long instant) {
        return state.stage() instanceof Stage.Done done && done.end() <= instant;
    }

    private void warnOfShortfall(Order order) {
        Quantity good = Quantity.sum(order.progress().sizes().entrySet().stream()
                .map(batch -> order.piecesAt(order.operations().size(), batch.getKey(), batch.getValue()))
                .toList());
        // The schedule has shown the shortfall all along. A few percent are the usual loss, and nobody orders them
        // again.
        if (order.pieces().less(good).times(100).isAbove(order.pieces().times(USUAL_LOSS_PERCENT))) {
            warn(
                    "Order %s has finished with %s good pieces of %s: a shortfall of %s. If they are needed, send a new order."
                            .formatted(
                                    order.id(),
                                    good,
                                    order.pieces(),
                                    order.pieces().less(good)));
        }
    }

    private Map<String, Order> orders() {
        if (ownOrders == null) {
            ownOrders = new LinkedHashMap<>(shop.orders());
            shop = shop.withOrders(ownOrders);
        }
        return ownOrders;
    }

    private Map<String, Machine> machines() {
        if (ownMachines == null) {
            ownMachines = new LinkedHashMap<>(shop.machines());
            shop = shop.withMachines(ownMachines);
        }
        return ownMachines;
    }
}

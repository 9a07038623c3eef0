package io.replan.format;

import io.replan.event.ClosedOrders;
import io.replan.event.Event;
import io.replan.schedule.Cause;
import io.replan.shop.BadInputException;
import io.replan.shop.Calendar;
import io.replan.shop.Costs;
import io.replan.shop.Downtime;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.People;
import io.replan.shop.Pin;
import io.replan.shop.Policy;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an event's data, in the units and with the ids of its shop. Whether its order is open is decided when it is applied. */
public final class EventJson {
    private static final String DEFINED = "shop.defined";
    private static final List<String> TASK = List.of("order", "operation", "batch");
    private static final Map<String, Function<EventJson, Event>> READERS = readers();

    private final Shop shop;
    private final ClosedOrders closed;
    private final long time;
    private final Field data;
    private final Times times;
    private final Names names;

    private EventJson(Shop shop, ClosedOrders closed, long time, Field data) {
        this.closed = closed;
        this.shop = shop;
        this.time = time;
        this.data = data;
        times = Times.of(shop, time);
        names = Names.of(shop);
    }

    /**
     * The event, or {@link BadInputException} with all its faults.
     *
     * @param shop null where it is not defined yet
     */
    public static Event read(CloudEvent event, @Nullable Shop shop) {
        return read(event, shop, ClosedOrders.NONE);
    }

    /** The same for a shop that orders have left: a list of orders may still name those. */
    public static Event read(CloudEvent event, @Nullable Shop shop, ClosedOrders closed) {
        Function<EventJson, Event> reader = READERS.get(event.type());
        if (reader == null) {
            throw new BadInputException(
                    "type",
                    Words.quote(event.type()) + " is no event type. " + Words.suggest(event.type(), READERS.keySet()));
        }
        Field data = Field.root("data", event.data(), Places.NONE);
        if (shop != null) {
            return data.finish(reader.apply(new EventJson(shop, closed, event.time(), data)));
        }
        if (!event.type().equals(DEFINED)) {
            throw new BadInputException(
                    "subject",
                    "The shop " + Words.quote(event.subject()) + " is not defined yet. Send shop.defined first.");
        }
        return data.finish(new Event.ShopDefined(ShopReader.read(data, event.time(), event.time())));
    }

    private static Map<String, Function<EventJson, Event>> readers() {
        Map<String, Function<EventJson, Event>> readers = new LinkedHashMap<>();
        readers.put(DEFINED, in -> {
            throw new BadInputException("type", "The shop exists already. Send shop.changed, or use another subject.");
        });
        readers.put("shop.changed", EventJson::shopChanged);
        readers.put("order.arrived", in -> new Event.OrderArrived(new OrderReader(in.times, in.names).read(in.data)));
        readers.put("order.changed", EventJson::orderChanged);
        readers.put(
                "order.cancelled", in -> new Event.OrderCancelled(in.onlyId().id()));
        readers.put("order.held", in -> new Event.OrderHeld(in.onlyId().id()));
        readers.put("order.resumed", in -> new Event.OrderResumed(in.onlyId().id()));
        readers.put(
                "machine.added", in -> new Event.MachineAdded(in.machineReader().read(in.data)));
        readers.put("machine.changed", EventJson::machineChanged);
        readers.put("machine.removed", in -> new Event.MachineRemoved(in.machine(in.onlyId())));
        readers.put("machine.down", EventJson::machineDown);
        readers.put(
                "machine.up",
                in -> new Event.MachineUp(
                        in.machine(in.data.object(List.of("machine", "id")).get("machine")),
                        in.data.get("id").optional(Field::id)));
        readers.put("resource.down", EventJson::resourceDown);
        readers.put(
                "resource.up",
                in -> new Event.ResourceUp(
                        in.resource(List.of("resource", "id")),
                        in.data.get("id").optional(Field::id)));
        readers.put("material.changed", in -> new MaterialReader(in.times, false).change(in.data, in.shop));
        readers.put("material.received", in -> MaterialReader.delivery(in.data, in.shop));
        readers.put("setup.changed", EventJson::setupChanged);
        readers.put("setup.started", in -> new Event.SetupStarted(in.task("machine"), in.namedMachine()));
        readers.put("operation.started", in -> new Event.OperationStarted(in.task("machine"), in.namedMachine()));
        readers.put("operation.progressed", EventJson::progressed);
        readers.put(
                "operation.completed",
                in -> new Event.OperationCompleted(
                        in.task("good", "scrap", "machine"), in.namedMachine(), in.counts()));
        readers.put(
                "operation.interrupted", in -> new Event.OperationInterrupted(in.task("remaining"), in.remaining()));
        readers.put("operation.pinned", EventJson::pinned);
        readers.put("operation.unpinned", EventJson::unpinned);
        readers.put(
                "clock.ticked",
                in -> new Event.ClockTicked(
                        in.data.object(List.of("force")).get("force").or(false, Field::flag)));
        readers.put("operation.paused", EventJson::paused);
        readers.put("batch.split", EventJson::split);
        readers.put(
                "orders.synced",
                in -> new SyncReader(in.shop, in.closed, in.time, new OrderReader(in.times, in.names)).read(in.data));
        readers.put("shop.closed", in -> {
            in.data.object(List.of());
            return new Event.ShopClosed();
        });
        readers.put("event.retracted", EventJson::retracted);
        return Collections.unmodifiableMap(readers);
    }

    private Event shopChanged() {
        data.object(List.of(
                "name", "objective", "policy", "setupCrew", "calendars", "resources", "meta", "costs", "dueTime"));
        Map<String, Calendar> calendars =
                merged(shop.calendars(), "calendars", list -> ShopReader.calendars(list, times));
        Shop changed = new Shop(
                data.get("name").change(shop.name(), Field::text),
                shop.start(),
                shop.asOf(),
                shop.unit(),
                shop.zone(),
                data.get("objective").change(shop.objective(), ShopReader::objective),
                shop.machines(),
                merged(
                        shop.resources(),
                        "resources",
                        list -> ShopReader.resources(list, times, calendars, shop.resources())),
                calendars,
                shop.changeovers(),
                data.get("setupCrew").change(shop.setupCrew(), ShopReader::setupCrew),
                shop.orders(),
                data.get("policy")
                        .change(
                                shop.policy(),
                                Policy.DEFAULT,
                                policy -> new PolicyReader(times).change(shop.policy(), policy)),
                data.get("meta").change(shop.meta(), Field::meta),
                shop.materials(),
                data.get("costs").change(shop.costs(), Costs.NONE, costs -> ShopReader.costs(shop.costs(), costs)),
                data.get("dueTime").change(shop.dueTime(), 0, CalendarReader::wallTime));
        if (data.value().has("objective") || data.value().has("costs")) {
            ShopReader.checkCosts(changed, data.get(data.value().has("costs") ? "costs" : "objective"));
        }
        return new Event.ShopChanged(changed);
    }

    private <T> Map<String, T> merged(Map<String, T> known, String things, Function<Field, Map<String, T>> reader) {
        Field list = data.get(things);
        Map<String, T> all = new LinkedHashMap<>(known);
        all.putAll(reader.apply(list));
        ShopReader.checkCount(list, all.size(), things);
        return Collections.unmodifiableMap(all);
    }

    private Event orderChanged() {
        String id = data.object(OrderReader.FIELDS).get("id").id();
        Order was = shop.orders().get(id);
        if (was == null) {
            return new Event.OrderChanged(id, null);
        }
        ChangeReader<Order> read = ChangeReader.read(
                data, was.progress().setAt(), time, change -> new OrderReader(times, names).change(was, change));
        return new Event.OrderChanged(id, read.changed(), read.fields());
    }

    private Event retracted() {
        data.object(List.of("source", "id"));
        return new Event.Retracted(
                new Cause(data.get("source").text(), data.get("id").text()));
    }

    private Event split() {
        data.object(List.of("order", "batch", "quantity"));
        return new Event.BatchSplit(
                data.get("order").id(),
                ProgressReader.batchNumber(data),
                data.get("quantity").quantity());
    }

    private Event paused() {
        TaskId task = task("until");
        Field until = data.get("until");
        Long end = until.optional(times::reachable);
        if (end != null && end <= time) {
            until.refuse("%s is not after the event's time, %s. Give a later one, or none."
                    .formatted(until.shown(), Iso.instant(time)));
        }
        return new Event.OperationPaused(task, end);
    }

    private Event machineChanged() {
        String id = data.finish(machine(data.object(MachineReader.FIELDS).get("id")));
        Machine was = Objects.requireNonNull(shop.machines().get(id));
        ChangeReader<Machine> read = ChangeReader.read(
                data, was.setAt(), time, change -> machineReader().change(was, change));
        return new Event.MachineChanged(read.changed(), read.fields().set().contains("family"), read.fields());
    }

    private Event machineDown() {
        data.object(List.of("machine", "id", "from", "until", "reason"));
        String id = machine(data.get("machine"));
        Machine machine = shop.machines().get(id);
        return new Event.MachineDown(id, outage(machine == null ? List.of() : machine.downtime()));
    }

    private Event resourceDown() {
        String id = resource(List.of("resource", "id", "from", "until", "reason"));
        Resource resource = shop.resources().get(id);
        People people = resource == null ? null : resource.people();
        return new Event.ResourceDown(id, outage(people == null ? List.of() : people.downtime()));
    }

    private String resource(List<String> fields) {
        return data.object(fields)
                .get("resource")
                .reference("resource", shop.resources().keySet());
    }

    /** With no {@code from} it begins at the event's time, unless it takes the place of one that has begun. */
    private Downtime outage(List<Downtime> known) {
        String id = data.get("id").optional(Field::id);
        long begun = known.stream()
                .filter(outage -> id != null && id.equals(outage.id()))
                .mapToLong(Downtime::from)
                .reduce(time, Math::min);
        Field from = data.get("from");
        return machineReader().downtime(from.or(begun, times::instant), from, data, false);
    }

    private Event setupChanged() {
        Field rows = data.object(List.of("setups", "setupMatrices")).get("setups");
        if (!rows.given() && !data.get("setupMatrices").given()) {
            rows.expected("a list of changeover rows");
        }
        return new Event.SetupChanged(SetupReader.read(data, times, names));
    }

    private Event progressed() {
        TaskId task = task("remaining", "good", "scrap");
        requireOneOf("remaining", "good", "scrap");
        return new Event.OperationProgressed(task, remaining(), counts());
    }

    private Event pinned() {
        TaskId task = task("machine", "start");
        requireOneOf("machine", "start");
        return new Event.OperationPinned(
                task, new Pin(namedMachine(), data.get("start").optional(times::reachable)));
    }

    /** Only which of the two are named matters: the pinned machine may have been removed since. */
    private Event unpinned() {
        TaskId task = task("machine", "start");
        boolean machine = data.get("machine").given();
        boolean start = data.get("start").given();
        return new Event.OperationUnpinned(task, machine || !start, start || !machine);
    }

    private TaskId task(String... more) {
        data.object(Stream.concat(TASK.stream(), Arrays.stream(more)).toList());
        String id = data.get("order").id();
        Order order = shop.orders().get(id);
        Field operation = data.get("operation");
        return new TaskId(
                id,
                order == null
                        ? operation.id()
                        : operation.reference(
                                "operation",
                                order.operations().stream().map(Operation::id).toList()),
                ProgressReader.batchNumber(data));
    }

    private void requireOneOf(String... fields) {
        if (Arrays.stream(fields).noneMatch(field -> data.get(field).given())) {
            data.fault("It says nothing about the task. Give at least one of: " + String.join(", ", fields) + ".");
        }
    }

    private Field onlyId() {
        return data.object(List.of("id")).get("id");
    }

    private String machine(Field field) {
        return field.reference("machine", shop.machines().keySet());
    }

    private @Nullable String namedMachine() {
        return data.get("machine").optional(this::machine);
    }

    private Event.Counts counts() {
        return new Event.Counts(
                data.get("good").optional(Field::count), data.get("scrap").optional(Field::count));
    }

    private @Nullable Long remaining() {
        return data.get("remaining").optional(times::seconds);
    }

    private MachineReader machineReader() {
        return new MachineReader(times, names);
    }
}

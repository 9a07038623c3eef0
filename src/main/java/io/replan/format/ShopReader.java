package io.replan.format;

import io.replan.shop.Calendar;
import io.replan.shop.Changeover;
import io.replan.shop.Changeovers;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Objective;
import io.replan.shop.Order;
import io.replan.shop.Policy;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Unit;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Reads a whole shop document. */
final class ShopReader {
    static final List<String> FIELDS = List.of(
            "machines",
            "orders",
            "name",
            "start",
            "timeUnit",
            "timeZone",
            "objective",
            "resources",
            "calendars",
            "setups",
            "setupCrew",
            "policy",
            "meta",
            "asOf");
    static final List<String> SETUP_FIELDS = List.of("from", "to", "duration", "machine");
    static final List<String> RESOURCE_FIELDS = List.of("id", "capacity");

    private static final ZoneId UTC = ZoneId.of("UTC");

    private ShopReader() {}

    /** @param notBefore the earliest that the shop's clock may stand */
    static Shop read(Field shop, long defaultStart, long notBefore) {
        shop.object(FIELDS);
        Times times = times(shop, defaultStart, notBefore);
        boolean live = shop.get("asOf").given();
        Map<String, Resource> resources = resources(shop.get("resources"));
        Map<String, Calendar> calendars = calendars(shop.get("calendars"), times);
        Names names = new Names(null, resources.keySet(), calendars.keySet());
        Map<String, Machine> machines =
                limited(shop.get("machines"), "machines").byId(new MachineReader(times, names)::read, Machine::id);
        if (!live) {
            names = new Names(Names.machinesAndGroups(machines.values()), names.resources(), names.calendars());
        }
        return new Shop(
                shop.get("name").optional(Field::text),
                times.start(),
                times.now(),
                times.unit(),
                times.zone(),
                shop.get("objective").optional(ShopReader::objective),
                machines,
                resources,
                calendars,
                Changeovers.NONE.with(setups(shop.get("setups"), times, names)),
                shop.get("setupCrew").optional(ShopReader::setupCrew),
                orders(shop.get("orders"), times, names),
                shop.get("policy").or(Policy.DEFAULT, policy -> new PolicyReader(times).change(Policy.DEFAULT, policy)),
                shop.get("meta").optional(Field::meta));
    }

    private static Times times(Field shop, long defaultStart, long notBefore) {
        Unit unit = shop.get("timeUnit").or(Unit.MINUTE, ShopReader::unit);
        ZoneId zone = shop.get("timeZone").or(UTC, Times::zone);
        long start = clock(shop.get("start"), zone, defaultStart);
        long asOf = clock(shop.get("asOf"), zone, start);
        return new Times(unit, zone, start, Math.max(Math.max(start, asOf), notBefore));
    }

    private static long clock(Field field, ZoneId zone, long standard) {
        long instant = field.or(standard, given -> Times.clock(given, zone));
        return field.sound() ? instant : standard;
    }

    static Unit unit(Field field) {
        return field.choice("time unit", List.of(Unit.values()), Unit::label);
    }

    static Objective objective(Field field) {
        return field.choice("objective", List.of(Objective.values()), Objective::label);
    }

    static int setupCrew(Field field) {
        return field.whole(1, Limits.LARGEST_AMOUNT);
    }

    static Map<String, Resource> resources(Field list) {
        return limited(list, "resources").byId(ShopReader::resource, Resource::id);
    }

    private static Resource resource(Field resource) {
        resource.object(RESOURCE_FIELDS);
        return new Resource(resource.get("id").id(), resource.get("capacity").amount());
    }

    static Map<String, Calendar> calendars(Field list, Times times) {
        return limited(list, "calendars").byId(new CalendarReader(times)::read, Calendar::id);
    }

    private static Field limited(Field list, String things) {
        checkCount(list, list.value().size(), things);
        return list;
    }

    /** Resources and calendars share the limit on machines. */
    static void checkCount(Field field, int count, String things) {
        if (count > Limits.CURRENT.machines()) {
            field.refuse("The shop would have %s %s, and the limit is %s. Split it, or raise REPLAN_LIMITS_MACHINES."
                    .formatted(Words.count(count), things, Words.count(Limits.CURRENT.machines())));
        }
    }

    static List<Changeover> setups(Field list, Times times, Names names) {
        Set<String> keys = new HashSet<>();
        return list.list(field -> {
            field.object(SETUP_FIELDS);
            Changeover row = new Changeover(
                    field.get("machine").optional(names::machine),
                    field.get("from").id(),
                    field.get("to").id(),
                    times.seconds(field.get("duration")));
            String key = String.join("\n", Objects.requireNonNullElse(row.machine(), ""), row.from(), row.to());
            if (!keys.add(key) && !row.from().isEmpty() && !row.to().isEmpty()) {
                field.refuse("The changeover from %s to %s is given twice. Keep one of them."
                        .formatted(Words.quote(row.from()), Words.quote(row.to())));
            }
            return row;
        });
    }

    private static Map<String, Order> orders(Field list, Times times, Names names) {
        Map<String, Order> orders = list.byId(new OrderReader(times, names)::readWithProgress, Order::id);
        long tasks = 0;
        for (Order order : orders.values()) {
            int batches = order.progress().batches().size() + (order.freeQuantity() > 0 ? 1 : 0);
            tasks += (long) batches * order.operations().size();
        }
        if (tasks > Limits.CURRENT.openTasks()) {
            list.refuse("The shop has %s tasks, and the limit is %s. Split it, or raise REPLAN_LIMITS_OPEN_TASKS."
                    .formatted(Words.count(tasks), Words.count(Limits.CURRENT.openTasks())));
        }
        if (list.value().isArray()) {
            Precedence.check(list, orders, names.strict());
        }
        return orders;
    }
}

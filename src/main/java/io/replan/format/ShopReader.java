package io.replan.format;

import io.replan.shop.Calendar;
import io.replan.shop.Changeovers;
import io.replan.shop.Costs;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Material;
import io.replan.shop.Objective;
import io.replan.shop.Order;
import io.replan.shop.Policy;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Unit;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
            "setupMatrices",
            "setupCrew",
            "materials",
            "costs",
            "dueTime",
            "policy",
            "meta",
            "asOf");

    private static final ZoneId UTC = ZoneId.of("UTC");

    private ShopReader() {}

    /** @param notBefore the earliest that the shop's clock may stand */
    static Shop read(Field shop, long defaultStart, long notBefore) {
        shop.object(FIELDS);
        Times times = times(shop, defaultStart, notBefore);
        boolean live = shop.get("asOf").given();
        Map<String, Calendar> calendars = calendars(shop.get("calendars"), times);
        Map<String, Resource> resources = resources(shop.get("resources"), times, calendars, Map.of());
        Map<String, Material> materials =
                limitedMaterials(shop.get("materials")).byId(new MaterialReader(times, live)::read, Material::id);
        Names names = new Names(
                live ? null : Set.of(),
                Names.resourcesAndSkills(resources.values()),
                calendars.keySet(),
                materials.keySet());
        Map<String, Machine> machines =
                limited(shop.get("machines"), "machines").byId(new MachineReader(times, names)::read, Machine::id);
        if (!live) {
            names = new Names(
                    Names.machinesAndGroups(machines.values()), names.needs(), names.calendars(), names.materials());
        }
        Shop read = new Shop(
                shop.get("name").optional(Field::text),
                times.start(),
                times.now(),
                times.unit(),
                times.zone(),
                shop.get("objective").optional(ShopReader::objective),
                machines,
                resources,
                calendars,
                Changeovers.NONE.with(SetupReader.read(shop, times, names)),
                shop.get("setupCrew").optional(ShopReader::setupCrew),
                orders(shop.get("orders"), times, names),
                shop.get("policy").or(Policy.DEFAULT, policy -> new PolicyReader(times).change(Policy.DEFAULT, policy)),
                shop.get("meta").optional(Field::meta),
                materials,
                shop.get("costs").or(Costs.NONE, costs -> costs(Costs.NONE, costs)),
                times.dueTime());
        if (!live) {
            checkCosts(read, shop.get("objective"));
        }

        return read;
    }

    private static Times times(Field shop, long defaultStart, long notBefore) {
        Unit unit = shop.get("timeUnit").or(Unit.MINUTE, ShopReader::unit);
        ZoneId zone = shop.get("timeZone").or(UTC, Times::zone);
        long start = clock(shop.get("start"), zone, defaultStart);
        long asOf = clock(shop.get("asOf"), zone, start);
        return new Times(
                unit,
                zone,
                start,
                Math.max(Math.max(start, asOf), notBefore),
                shop.get("dueTime").or(0, CalendarReader::wallTime));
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

    /** The costs with the rates of {@code change} in place of their own. */
    static Costs costs(Costs was, Field change) {
        change.object(Arrays.stream(Costs.Term.values()).map(Costs.Term::label).toList());
        Costs costs = was;
        for (Costs.Term term : Costs.Term.values()) {
            costs = costs.with(term, change.get(term.label()).change(was.rate(term), BigDecimal.ZERO, Field::measure));
        }
        return costs;
    }

    static void checkCosts(Shop shop, Field place) {
        if (shop.objective() == Objective.TOTAL_COST
                && shop.costs().rates().isEmpty()
                && shop.machines().values().stream()
                        .allMatch(machine -> machine.spec().cost().signum() == 0)) {
            place.refuse(
                    "The objective is \"total-cost\", and nothing has a cost, so every plan would be as good as any other."
                            + " Give \"costs\", such as {\"tardiness\": 1, \"setup\": 0.5}, or a machine's \"cost\".");
        }
    }

    static Map<String, Resource> resources(
            Field list, Times times, Map<String, Calendar> calendars, Map<String, Resource> known) {
        Names names = new Names(null, Set.of(), calendars.keySet(), Set.of());
        return new ResourceReader(times, names).read(limited(list, "resources"), known);
    }

    private static Field limitedMaterials(Field list) {
        checkMaterialCount(list, list.value().size());
        return list;
    }

    /** A shop may have as many materials as tasks. */
    static void checkMaterialCount(Field field, int count) {
        if (count > Limits.CURRENT.openTasks()) {
            field.refuse(
                    "The shop would have %s materials, and the limit is %s. Leave out those that are never short, or raise REPLAN_LIMITS_OPEN_TASKS."
                            .formatted(Words.count(count), Words.count(Limits.CURRENT.openTasks())));
        }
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

    private static Map<String, Order> orders(Field list, Times times, Names names) {
        Map<String, Order> orders = list.byId(new OrderReader(times, names)::readWithProgress, Order::id);
        long tasks = 0;
        for (Order order : orders.values()) {
            tasks += order.fewestTasks();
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

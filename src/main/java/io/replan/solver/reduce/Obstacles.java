package io.replan.solver.reduce;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Wording;
import io.replan.shop.Downtime;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.People;
import io.replan.shop.Quantity;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Attendance;
import io.replan.shop.internal.Headcount;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says in plain words why work cannot be planned. */
final class Obstacles {
    private static final int MOST_NAMED = 3;

    private final Shop shop;
    private final Fleet fleet;
    private final WorkingTimes times;
    private final Attendance attendance;
    private final Teams teams;

    Obstacles(Shop shop, Fleet fleet, WorkingTimes times, Attendance attendance, Teams teams) {
        this.attendance = attendance;
        this.teams = teams;
        this.shop = shop;
        this.fleet = fleet;
        this.times = times;
    }

    /**
     * What rules a task out before any planning, or null.
     *
     * @param working its machines that can still work
     * @param staffed those of them on which its needs can be met
     * @param roomy those of these that can hold its pieces
     */
    @Nullable
    String before(Order order, Operation operation, Quantity pieces, Choice working, Choice staffed, Choice roomy) {
        if (roomy.machines().length > 0) {
            return null;
        }
        if (staffed.machines().length > 0) {
            return "its %s pieces take up %s, and %s"
                    .formatted(
                            pieces,
                            plain(operation.usage().space().multiply(pieces.decimal())),
                            each(
                                    staffed.machines(),
                                    m -> fleet.machines[m].id() + " holds "
                                            + plain(requireNonNull(
                                                    fleet.machines[m].spec().capacity()))));
        }
        String lacking = lacking(operation.needs());
        if (lacking != null) {
            return lacking;
        }
        if (working.machines().length > 0) {
            return each(working.machines(), m -> unstaffed(m, order, operation));
        }
        int[] named = fleet.named(operation).toArray();
        return named.length == 0
                ? "no machine can do it: the shop has no "
                        + String.join(" or ", operation.durations().keySet())
                : each(named, m -> stopped(fleet.machines[m].id(), null));
    }

    /** A need that no resource is large enough for, or whose people will never be there; or null. */
    private @Nullable String lacking(Map<String, BigDecimal> needs) {
        for (Map.Entry<String, BigDecimal> need : needs.entrySet()) {
            List<Resource> able = teams.providers(need.getKey()).stream()
                    .map(teams.resources::get)
                    .toList();
            BigDecimal capacity = able.stream().map(Resource::capacity).reduce(BigDecimal.ZERO, BigDecimal::max);
            if (able.isEmpty()) {
                return "it needs the skill " + need.getKey() + ", which no resource has";
            }
            if (need.getValue().compareTo(capacity) > 0) {
                return "it needs %s of %s, whose capacity is %s"
                        .formatted(plain(need.getValue()), need.getKey(), plain(capacity));
            }
            if (able.stream().noneMatch(resource -> willBeThere(resource, need.getValue()))) {
                return Objects.requireNonNullElse(
                        absent(able.get(0)),
                        "it needs %s of %s, and so many are never there at once"
                                .formatted(plain(need.getValue()), need.getKey()));
            }
        }
        return null;
    }

    private boolean willBeThere(Resource resource, BigDecimal amount) {
        return resource.people() == null
                || attendance
                                .headcount(resource.id())
                                .atLeast(Headcount.thousandths(amount))
                                .next(shop.asOf())
                        < shop.asOf() + Limits.CURRENT.horizonSeconds();
    }

    private @Nullable String absent(Resource resource) {
        People people = resource.people();
        return people == null ? null : endless(resource.id() + " is away", people.downtime());
    }

    private String unstaffed(int m, Order order, Operation operation) {
        Machine machine = fleet.machine(m);
        Map<String, BigDecimal> needs = new LinkedHashMap<>(operation.setupNeedsOn(machine));
        operation.needsOn(machine).forEach((need, amount) -> needs.merge(need, amount, BigDecimal::max));
        String lacking = lacking(needs);
        if (lacking != null) {
            return machine == null ? lacking : "on " + machine.id() + " " + lacking;
        }
        List<String> site = MachineCalendars.siteOf(order, operation);
        boolean anyPeople = needs.keySet().stream()
                .flatMap(need -> teams.providers(need).stream())
                .anyMatch(r -> teams.resources.get(r).people() != null);
        if (!anyPeople) {
            return "no resources can meet its needs of " + String.join(" and ", needs.keySet()) + " at once";
        }
        return "the shifts of %s never meet%s%s"
                .formatted(
                        String.join(
                                " and ",
                                needs.keySet().stream()
                                        .filter(need -> !teams.isEquipment(need))
                                        .toList()),
                        machine == null ? "" : " those of " + machine.id(),
                        site.isEmpty() ? "" : " on calendar " + String.join(" and ", site));
    }

    /** Why a setup or a processing that has begun cannot reach its end. */
    String stalled(@Nullable String machine, Order order, Operation operation, int batch) {
        Map<String, Long> people =
                attendance.people(machine, operation, order.progress().of(operation.id(), batch));
        Machine on = machine == null ? null : shop.machines().get(machine);
        if (people.isEmpty() || (on != null && endless("", on.downtime()) != null)) {
            return stopped(machine, site(order, operation));
        }
        return people.keySet().stream()
                .map(id -> absent(requireNonNull(shop.resources().get(id))))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("it has too little working time left with " + String.join(" and ", people.keySet()));
    }

    private static @Nullable String site(Order order, Operation operation) {
        List<String> site = MachineCalendars.siteOf(order, operation);
        return site.isEmpty() ? null : String.join(" and ", site);
    }

    /** Why a task found no room in the plan. */
    String unplaceable(OpenTask task) {
        Operation operation = task.operation();
        int[] machines = task.choice().machines();
        long until = shop.asOf() + Limits.CURRENT.horizonSeconds();
        boolean tooLong = operation.unbroken();
        long least = Long.MAX_VALUE;
        for (int option = 0; option < machines.length && tooLong; option++) {
            long work = task.seconds(option, task.pieces());
            least = Math.min(least, work);
            List<Span> stretches =
                    times.of(id(machines[option]), task.order(), operation).within(shop.asOf(), until);
            tooLong = !stretches.isEmpty() && stretches.stream().allMatch(span -> span.until() - span.from() < work);
        }
        if (tooLong) {
            return "it must run unbroken for %s, which is longer than any shift or other stretch of working time left%s"
                    .formatted(
                            Wording.length(least),
                            machines[0] < 0 ? "" : " on " + each(machines, m -> fleet.machines[m].id()));
        }
        return each(machines, m -> noRoom(m, task));
    }

    private String noRoom(int m, OpenTask task) {
        Machine machine = fleet.machine(m);
        Operation operation = task.operation();
        List<String> people = Stream.of(operation.setupNeedsOn(machine), operation.needsOn(machine))
                .flatMap(needs -> needs.keySet().stream())
                .filter(need -> !teams.isEquipment(need))
                .distinct()
                .toList();
        String lacking = lacking(operation.setupNeedsOn(machine));
        if (!fleet.holds(m, operation, task.pieces())) {
            return "its batch does not fit in " + id(m);
        } else if (lacking != null) {
            return "for its setup " + lacking;
        } else if (people.isEmpty() || (machine != null && endless("", machine.downtime()) != null)) {
            return stopped(id(m), site(task.order(), operation));
        }
        return people.stream()
                .flatMap(need -> teams.providers(need).stream())
                .map(r -> absent(teams.resources.get(r)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("the shifts of %s leave it %s%s"
                        .formatted(
                                String.join(" and ", people),
                                operation.unbroken()
                                        ? "no stretch long enough to run unbroken"
                                        : "too little working time",
                                machine == null ? "" : " on " + machine.id()));
    }

    /** That there is an outage with no end, the first if there are several, after these words; or null. */
    private @Nullable String endless(String words, List<Downtime> outages) {
        for (Downtime down : outages.stream()
                .sorted(Comparator.comparingLong(Downtime::from))
                .toList()) {
            if (down.until() == Span.FOREVER) {
                String from = down.from() > shop.asOf() ? " from " + shop.localTime(down.from()) : "";
                return words + from + " with no end time" + (down.reason() == null ? "" : " (" + down.reason() + ")");
            }
        }
        return null;
    }

    /** Why work on a machine, at a site, cannot reach its end. */
    private String stopped(@Nullable String id, @Nullable String site) {
        Machine machine = id == null ? null : shop.machines().get(id);
        String down = machine == null ? null : endless(id + " is down", machine.downtime());
        if (down != null) {
            return down;
        }
        return "%s has too little working time left%s within the planning horizon of %d days"
                .formatted(
                        id == null ? "the shop" : id,
                        site == null ? "" : " on calendar " + site,
                        Limits.CURRENT.horizonDays());
    }

    private @Nullable String id(int m) {
        return m < 0 ? null : fleet.machines[m].id();
    }

    private static String each(int[] machines, IntFunction<String> text) {
        String named = Arrays.stream(machines).limit(MOST_NAMED).mapToObj(text).collect(Collectors.joining("; "));
        return machines.length <= MOST_NAMED
                ? named
                : named + "; and so for " + (machines.length - MOST_NAMED) + " more";
    }

    private static String plain(BigDecimal amount) {
        return amount.stripTrailingZeros().toPlainString();
    }
}

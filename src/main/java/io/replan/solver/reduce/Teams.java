package io.replan.solver.reduce;

import static java.util.Objects.requireNonNull;

import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Attendance;
import io.replan.shop.internal.Headcount;
import io.replan.solver.internal.rules.Claim;
import io.replan.solver.internal.rules.Team;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the ways in which an operation's needs can be met on each kind of machine. */
final class Teams {
    /** With more ways than this, each resource is still in some, but not beside every other. */
    private static final int MOST_TEAMS = 512;

    /** All that makes one machine differ from another here. */
    private record Kind(
            Map<String, BigDecimal> needs,
            Map<String, BigDecimal> setupNeeds,
            @Nullable String calendar) {}

    /** The same for operations. {@code loads} says that it is sure to have a setup. */
    private record Demand(
            Map<String, BigDecimal> needs, Map<String, BigDecimal> setupNeeds, List<String> site, boolean loads) {}

    final List<Resource> resources;

    /** By resource: the thousandths that count as one. */
    final long[] unit;

    final int[] capacity;

    /** By the fleet's machine + 1. Kind 0 is that of no machine. */
    final int[] kind;

    private final Shop shop;
    private final Fleet fleet;
    private final WorkingTimes times;
    private final Attendance attendance;
    private final int kinds;
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<String, List<Integer>> bySkill = new HashMap<>();
    private final Map<Demand, Team[][]> known = new HashMap<>();
    private final Map<List<Object>, Choice> staffed = new HashMap<>();
    private final Map<List<Object>, Boolean> meetings = new HashMap<>();
    private final boolean machinesNeed;

    Teams(Shop shop, Fleet fleet, WorkingTimes times, Attendance attendance) {
        this.shop = shop;
        this.fleet = fleet;
        this.times = times;
        this.attendance = attendance;
        resources = List.copyOf(shop.resources().values());
        IntStream.range(0, resources.size())
                .forEach(r -> places.put(resources.get(r).id(), r));
        IntStream.range(0, resources.size())
                .boxed()
                .sorted(Comparator.comparingInt(r -> resources.get(r).skills().size()))
                .forEach(r -> resources
                        .get(r)
                        .skills()
                        .forEach(skill -> bySkill.computeIfAbsent(skill, unused -> new ArrayList<>())
                                .add(r)));
        Map<Kind, Integer> numbers = new HashMap<>(Map.of(new Kind(Map.of(), Map.of(), null), 0));
        kind = new int[fleet.machines.length + 1];
        for (int m = 0; m < fleet.machines.length; m++) {
            Machine machine = fleet.machines[m];
            kind[m + 1] = numbers.computeIfAbsent(
                    new Kind(machine.spec().needs(), machine.spec().setupNeeds(), machine.calendar()),
                    unused -> numbers.size());
        }
        kinds = numbers.size();
        machinesNeed = numbers.keySet().stream()
                .anyMatch(own -> !own.needs().isEmpty() || !own.setupNeeds().isEmpty());
        unit = units();
        capacity = new int[unit.length];
        Arrays.setAll(
                capacity, r -> (int) (Headcount.thousandths(resources.get(r).capacity()) / unit[r]));
    }

    private long[] units() {
        Map<String, Divisor> byNeed = new HashMap<>();
        BiConsumer<String, BigDecimal> see = (need, amount) ->
                byNeed.computeIfAbsent(need, unused -> new Divisor()).see(Headcount.thousandths(amount));
        for (Machine machine : fleet.machines) {
            machine.spec().needs().forEach(see);
            machine.spec().setupNeeds().forEach(see);
        }
        for (Order order :
                resources.isEmpty() ? List.<Order>of() : shop.orders().values()) {
            for (Operation operation : order.operations()) {
                operation.needs().forEach(see);
                operation.usage().setupNeeds().forEach(see);
            }
        }
        Divisor[] divisors =
                Stream.generate(Divisor::new).limit(resources.size()).toArray(Divisor[]::new);
        byNeed.forEach((need, divisor) -> providers(need).forEach(r -> divisors[r].see(divisor.value())));
        return Arrays.stream(divisors).mapToLong(Divisor::value).toArray();
    }

    /** A resource's number, or -1. */
    int place(String id) {
        return places.getOrDefault(id, -1);
    }

    /** The resource with this id, or those with this skill, the least skilled first. */
    List<Integer> providers(String need) {
        return places.containsKey(need) ? List.of(place(need)) : bySkill.getOrDefault(need, List.of());
    }

    /** Whether a need names a piece of equipment, which the problem's own needs can say. */
    boolean isEquipment(String need) {
        return places.containsKey(need) && resources.get(place(need)).people() == null;
    }

    /** Those of an operation's machines on which its needs can be met. */
    Choice staffed(Order order, Operation operation, Choice choice, boolean needsSetup) {
        if (!machinesNeed
                && operation.needs().isEmpty()
                && operation.usage().setupNeeds().isEmpty()) {
            return choice;
        }
        Demand demand = demand(order, operation, needsSetup);
        return staffed.computeIfAbsent(
                List.of(demand, choice), unused -> choice.only(m -> on(demand, operation, m).length > 0));
    }

    /** A task's teams by kind of machine: for no machine, and for the kinds among its choice. */
    Team[][] of(OpenTask task) {
        Demand demand = demand(task.order(), task.operation(), task.begunSetup() == null);
        on(demand, task.operation(), Problem.NO_MACHINE);
        Team[][] byKind = requireNonNull(known.get(demand));
        for (int m : task.choice().machines()) {
            if (byKind[kind[m + 1]] == null) {
                on(demand, task.operation(), m);
            }
        }
        return byKind;
    }

    private static Demand demand(Order order, Operation operation, boolean needsSetup) {
        return new Demand(
                operation.needs(),
                operation.usage().setupNeeds(),
                MachineCalendars.siteOf(order, operation),
                needsSetup && operation.setup() > 0);
    }

    private Team[] on(Demand demand, Operation operation, int m) {
        Team[][] byKind = known.computeIfAbsent(demand, unused -> new Team[kinds][]);
        if (byKind[kind[m + 1]] == null) {
            byKind[kind[m + 1]] = build(demand, operation, fleet.machine(m));
        }
        return byKind[kind[m + 1]];
    }

    private Team[] build(Demand demand, Operation operation, @Nullable Machine machine) {
        Map<String, BigDecimal> needs = operation.needsOn(machine);
        Map<String, BigDecimal> setupNeeds = operation.setupNeedsOn(machine);
        List<String> skills = Stream.concat(needs.keySet().stream(), setupNeeds.keySet().stream())
                .distinct()
                .filter(need -> !places.containsKey(need))
                .toList();
        List<String> calendars = Stream.concat(
                        Stream.ofNullable(machine == null ? null : machine.calendar()), demand.site().stream())
                .toList();
        List<Team> teams = new ArrayList<>();
        for (Map<String, String> uses : picks(skills)) {
            Claim work = claim(needs, uses);
            Claim setup = claim(setupNeeds, uses);
            if (work.isWithin(capacity)
                    && meets(work, calendars)
                    && (!demand.loads() || (setup.isWithin(capacity) && meets(setup, calendars)))) {
                teams.add(new Team(setup, work, uses));
            }
        }
        return teams.toArray(Team[]::new);
    }

    private List<Map<String, String>> picks(List<String> skills) {
        List<List<Integer>> able = skills.stream().map(this::providers).toList();
        double ways = able.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        int longest = able.stream().mapToInt(List::size).max().orElse(1);
        Set<Map<String, String>> picks = new LinkedHashSet<>();
        for (int way = 0; way < Math.min(ways, Math.max(MOST_TEAMS, longest)); way++) {
            Map<String, String> uses = new LinkedHashMap<>();
            int rest = way;
            for (int s = 0; s < skills.size(); s++) {
                int count = able.get(s).size();
                int pick = ways <= MOST_TEAMS ? rest % count : (way + s * (1 + way / longest)) % count;
                uses.put(skills.get(s), resources.get(able.get(s).get(pick)).id());
                rest /= count;
            }
            picks.add(uses.isEmpty() ? Map.of() : Collections.unmodifiableMap(uses));
        }
        return List.copyOf(picks);
    }

    private Claim claim(Map<String, BigDecimal> needs, Map<String, String> uses) {
        Map<Integer, Long> amounts = new LinkedHashMap<>();
        needs.forEach((need, amount) ->
                amounts.merge(place(uses.getOrDefault(need, need)), Headcount.thousandths(amount), Long::sum));
        amounts.values().removeIf(amount -> amount == 0);
        int[] tools = amounts.keySet().stream()
                .filter(r -> resources.get(r).people() == null)
                .mapToInt(r -> r)
                .toArray();
        int[] people = amounts.keySet().stream()
                .filter(r -> resources.get(r).people() != null)
                .mapToInt(r -> r)
                .toArray();
        IntUnaryOperator amount = r -> (int) Math.min(capacity[r] + 1L, amounts.getOrDefault(r, 0L) / unit[r]);
        return new Claim(
                tools,
                Arrays.stream(tools).map(amount).toArray(),
                people,
                Arrays.stream(people).map(amount).toArray(),
                people.length);
    }

    /** Whether a claim's people will ever be there together while these calendars are open. */
    private boolean meets(Claim claim, List<String> calendars) {
        List<WorkingTime> all = new ArrayList<>();
        for (int k = 0; k < claim.people().length; k++) {
            int r = claim.people()[k];
            all.add(attendance.headcount(resources.get(r).id()).atLeast(claim.peopleAmounts()[k] * unit[r]));
        }
        return all.isEmpty()
                || meetings.computeIfAbsent(
                        List.of(all, calendars),
                        unused -> Stream.concat(all.stream(), calendars.stream().map(times::calendar))
                                        .reduce(WorkingTime.ALWAYS, WorkingTime::intersect)
                                        .next(shop.asOf())
                                < shop.asOf() + Limits.CURRENT.horizonSeconds());
    }
}

package io.replan.testing;

import io.replan.shop.Costs;
import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.People;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The optimum of a {@link TinyPlants} shop, by trying every load, machine, person, start and pause on a grid of seconds. It
 * reads the shop itself and shares no code with the planner, so it also finds the plans that no list of tasks gives.
 * Loads are placed in the order of their starts. A set of seconds is the bits of a long.
 */
public final class EveryTiming {
    /** It sees only plans that have ended by this second. */
    public static final int HORIZON = 24;

    /** It gives up after trying so many placings, which a shop with no plan at all can take. */
    private static final int MOST_PLACINGS = 200_000;

    private static final String CREW = "";

    private static final class Job {
        Order order;
        Operation operation;
        List<Job> predecessors;

        /** The seconds in which it is processed; none while it is not placed. */
        long worked;

        int start;
        int end;
    }

    /** Tasks that run together, with what they hold. */
    private record Load(
            List<Job> jobs,
            Machine machine,
            long open,
            int setup,
            int work,
            Map<String, Double> setupHolds,
            Map<String, Double> holds) {}

    private final Shop shop;
    private final List<Job> jobs = new ArrayList<>();

    /** By resource and second: how much there is, and how much is free. */
    private final Map<String, double[]> there = new HashMap<>();

    private final Map<String, double[]> free = new HashMap<>();
    private final IdentityHashMap<Machine, Job> lastOn = new IdentityHashMap<>();
    private int placings;
    private double spent;
    private double bar;
    private double best = Double.POSITIVE_INFINITY;

    private EveryTiming(Shop shop) {
        this.shop = shop;
        for (Order order : shop.orders().values()) {
            int first = jobs.size();
            for (int at = 0; at < order.operations().size(); at++) {
                Job job = new Job();
                job.order = order;
                job.operation = order.operations().get(at);
                job.predecessors = Arrays.stream(order.predecessors(at))
                        .mapToObj(step -> jobs.get(first + step))
                        .toList();
                jobs.add(job);
            }
        }
        for (Resource resource : shop.resources().values()) {
            List<People.Staff> rows = resource.people() == null
                    ? List.of(new People.Staff(null, resource.capacity()))
                    : resource.people().staff();
            there.put(
                    resource.id(),
                    IntStream.range(0, HORIZON)
                            .mapToDouble(at -> rows.stream()
                                    .filter(row -> has(open(row.calendar()), at))
                                    .mapToDouble(row -> row.capacity().doubleValue())
                                    .sum())
                            .toArray());
        }
        there.put(
                CREW,
                IntStream.range(0, HORIZON)
                        .mapToDouble(at -> Objects.requireNonNullElse(shop.setupCrew(), 99))
                        .toArray());
        there.forEach((id, amounts) -> free.put(id, amounts.clone()));
    }

    /** The least value of any plan whose value is at most {@code most}; infinite where there is none, NaN if unknown. */
    public static double optimum(Shop shop, double most) {
        EveryTiming search = new EveryTiming(shop);
        search.bar = most + 1e-6;
        search.extend(0);
        return search.placings > MOST_PLACINGS ? Double.NaN : search.best;
    }

    private void extend(int from) {
        List<Job> waiting = jobs.stream().filter(job -> job.worked == 0).toList();
        double value = valueAtLeast(from);
        if (value >= bar) {
            return;
        } else if (waiting.isEmpty()) {
            best = value;
            bar = value - 1e-6;
            return;
        }
        List<Job> ready = waiting.stream()
                .filter(job ->
                        Stream.concat(job.predecessors.stream(), awaited(job)).allMatch(earlier -> earlier.worked != 0))
                .toList();
        for (int set = 1; set < 1 << ready.size(); set++) {
            int chosen = set;
            List<Job> group = IntStream.range(0, ready.size())
                    .filter(k -> has(chosen, k))
                    .mapToObj(ready::get)
                    .toList();
            for (Machine machine : Stream.concat(Stream.of((Machine) null), shop.machines().values().stream())
                    .toList()) {
                if (canRun(group, machine)) {
                    loads(group, machine).forEach(load -> setUp(load, from));
                }
            }
        }
    }

    private Stream<Job> awaited(Job job) {
        return jobs.stream().filter(other -> job.operation.links().after().contains(other.order.id()));
    }

    private boolean canRun(List<Job> group, Machine machine) {
        Job first = group.get(0);
        BigDecimal capacity = MachineSpec.of(machine).capacity();
        return (capacity == null
                        ? group.size() == 1
                        : group.stream()
                                        .mapToInt(job -> job.order.pieces().roundedUp())
                                        .sum()
                                <= capacity.intValue())
                && group.stream()
                        .allMatch(job -> job.operation.durationOn(machine) != null
                                && family(job).equals(family(first))
                                && Objects.equals(job.operation.calendar(), first.operation.calendar()));
    }

    /** One for each task that may lead it, and each choice of people. */
    private List<Load> loads(List<Job> group, Machine machine) {
        Job last = lastOn.get(machine);
        long open = open(group.get(0).operation.calendar())
                & (machine == null ? -1 : open(machine.calendar()) & -1L << second(machine.availableFrom()));
        int setup = (int)
                (group.stream().mapToLong(job -> job.operation.setup()).max().orElseThrow()
                        + (machine == null
                                ? 0
                                : shop.changeovers()
                                        .seconds(
                                                machine,
                                                last == null ? machine.family() : family(last),
                                                family(group.get(0)))));
        int work = group.stream()
                .mapToInt(
                        job -> (int) Math.ceil(job.operation.durationOn(machine).doubleValue()
                                / MachineSpec.of(machine).speed().doubleValue()))
                .max()
                .orElseThrow();
        Set<Map<String, Double>> ways = new LinkedHashSet<>();
        for (Job leader : group) {
            List<Map<String, Double>> partial = List.of(Map.of());
            for (Job job : group) {
                for (Map.Entry<String, BigDecimal> need :
                        job.operation.needsOn(job == leader ? machine : null).entrySet()) {
                    partial = partial.stream()
                            .flatMap(held -> shop.providers(need.getKey()).stream()
                                    .map(resource -> with(held, resource.id(), need.getValue())))
                            .toList();
                }
            }
            ways.addAll(partial);
        }
        Map<String, Double> setupHolds = new HashMap<>(Map.of(CREW, 1.0));
        MachineSpec.of(machine).setupNeeds().forEach((id, amount) -> setupHolds.put(id, amount.doubleValue()));
        return ways.stream()
                .map(holds -> new Load(group, machine, open, setup, work, setupHolds, holds))
                .toList();
    }

    private static Map<String, Double> with(Map<String, Double> held, String id, BigDecimal amount) {
        Map<String, Double> more = new HashMap<>(held);
        more.merge(id, amount.doubleValue(), Double::sum);
        return more;
    }

    private void setUp(Load load, int from) {
        Job last = lastOn.get(load.machine());
        int idle = last == null ? 0 : last.end;
        if (load.setup() == 0) {
            process(load, Math.max(from, idle));
            return;
        }
        int earliest = load.jobs().stream()
                .filter(job -> job.operation.setup() > 0)
                .mapToInt(this::arrival)
                .reduce(idle, Math::max);
        boolean competes = shop.setupCrew() != null || load.setupHolds().size() > 1;
        for (int begin = earliest;
                begin < HORIZON && valueAtLeast(Math.max(from, begin + load.setup())) < bar;
                begin++) {
            if (has(load.open(), begin)) {
                eachRun(
                        load,
                        load.setupHolds(),
                        begin,
                        load.setup(),
                        0,
                        false,
                        worked -> process(load, Math.max(from, end(worked))));
                if (!competes) {
                    return;
                }
            }
        }
    }

    private void process(Load load, int from) {
        int earliest = load.jobs().stream().mapToInt(this::arrival).reduce(from, Math::max);
        for (int start = earliest; start < HORIZON && valueAtLeast(start) < bar; start++) {
            if (has(load.open(), start)) {
                eachRun(load, load.holds(), start, load.work(), 0, false, worked -> place(load, worked));
            }
        }
    }

    /** Takes what each way of working from a second on holds, goes on with it, and gives that back. */
    private void eachRun(
            Load load, Map<String, Double> holds, int at, int left, long worked, boolean pausing, LongConsumer then) {
        if (left == 0) {
            then.accept(worked);
            return;
        } else if (at >= HORIZON) {
            return;
        }
        List<String> people = holds.keySet().stream()
                .filter(id -> !id.equals(CREW) && shop.resources().get(id).people() != null)
                .toList();
        boolean open = has(load.open(), at);
        boolean mayPause = worked != 0
                && !people.isEmpty()
                && (pausing
                        || !has(load.open(), at - 1)
                        || people.stream().anyMatch(id -> there.get(id)[at] < there.get(id)[at - 1]));
        for (boolean works : !open ? List.of(false) : mayPause ? List.of(true, false) : List.of(true)) {
            List<String> held = holds.keySet().stream()
                    .filter(id -> works || !people.contains(id))
                    .toList();
            held.forEach(id -> free.get(id)[at] -= holds.get(id));
            if (held.stream().allMatch(id -> free.get(id)[at] >= 0)) {
                eachRun(load, holds, at + 1, works ? left - 1 : left, works ? worked | 1L << at : worked, !works, then);
            }
            held.forEach(id -> free.get(id)[at] += holds.get(id));
        }
    }

    private void place(Load load, long worked) {
        if (++placings > MOST_PLACINGS) {
            bar = Double.NEGATIVE_INFINITY;
        }
        for (Job job : load.jobs()) {
            job.worked = worked;
            job.start = Long.numberOfTrailingZeros(worked);
            job.end = end(worked);
        }
        Job first = load.jobs().get(0);
        if (load.jobs().stream().allMatch(this::keepsItsRules)) {
            Job before = load.machine() == null ? null : lastOn.put(load.machine(), first);
            double cost = rate(Costs.Term.SETUP) * load.setup()
                    + MachineSpec.of(load.machine()).cost().doubleValue() * (load.setup() + load.work());
            spent += cost;
            extend(first.start);
            spent -= cost;
            lastOn.put(load.machine(), before);
        }
        load.jobs().forEach(job -> job.worked = 0);
    }

    private boolean keepsItsRules(Job job) {
        Links links = job.operation.links();
        int work = Long.bitCount(job.worked);
        for (Job earlier : job.predecessors) {
            boolean starves =
                    overlaps(job) && Long.bitCount(job.worked >> (earlier.end + links.minWait())) < lot(job, work);
            if (starves || (links.maxWait() != null && job.start - earlier.end > links.maxWait())) {
                return false;
            }
        }
        return (!job.operation.unbroken() || job.end - job.start == work)
                && job.operation.usage().consumes().keySet().stream().allMatch(id -> stock(id, job.start) >= 0);
    }

    private double stock(String id, int at) {
        Material material = shop.materials().get(id);
        double stock = material.stock().doubleValue()
                + material.receipts().stream()
                        .filter(receipt -> second(receipt.at()) <= at)
                        .mapToDouble(receipt -> receipt.quantity().doubleValue())
                        .sum();
        for (Job job : jobs) {
            double given = job.end <= at
                    ? job.operation
                            .usage()
                            .produces()
                            .getOrDefault(id, BigDecimal.ZERO)
                            .doubleValue()
                    : 0;
            stock += job.worked == 0
                    ? 0
                    : job.order.pieces().roundedUp()
                            * (given
                                    - job.operation
                                            .usage()
                                            .consumes()
                                            .getOrDefault(id, BigDecimal.ZERO)
                                            .doubleValue());
        }
        return stock;
    }

    private int arrival(Job job) {
        int arrival = awaited(job)
                .mapToInt(other -> other.end)
                .reduce(
                        Math.max(
                                second(job.order.release()),
                                second(job.operation.links().release())),
                        Math::max);
        for (Job earlier : job.predecessors) {
            long firstLot = earlier.worked;
            while (overlaps(job) && Long.bitCount(firstLot) > lot(job, Long.bitCount(earlier.worked))) {
                firstLot ^= Long.highestOneBit(firstLot);
            }
            arrival = Math.max(
                    arrival, end(firstLot) + (int) job.operation.links().minWait());
        }
        return arrival;
    }

    /** Transfer lots are of one piece here. */
    private static boolean overlaps(Job job) {
        return job.operation.links().transfer() != null && job.order.pieces().roundedUp() > 1;
    }

    private static int lot(Job job, int work) {
        return (work - 1) / job.order.pieces().roundedUp() + 1;
    }

    /** Of any plan in which the tasks that are not placed start at this second or later; exact once all are placed. */
    private double valueAtLeast(int from) {
        double value = spent;
        int last = 0;
        for (Order order : shop.orders().values()) {
            int start = HORIZON;
            int end = 0;
            boolean whole = true;
            for (Job job : jobs) {
                if (job.order.id().equals(order.id())) {
                    whole &= job.worked != 0;
                    start = job.worked == 0 ? start : Math.min(start, job.start);
                    int quickest = job.operation.needsMachine()
                            ? (job.operation
                                                    .durations()
                                                    .values()
                                                    .iterator()
                                                    .next()
                                                    .intValue()
                                            + 1)
                                    / 2
                            : job.operation.duration().intValue();
                    end = Math.max(end, job.worked == 0 ? from + quickest : job.end);
                }
            }
            int late = end - second(order.due());
            value += order.weight().doubleValue()
                    * (rate(Costs.Term.COMPLETION) * end
                            + rate(Costs.Term.FLOW) * Math.max(0, end - start)
                            + (late > 0
                                    ? rate(Costs.Term.TARDINESS) * late + rate(Costs.Term.LATE_ORDER)
                                    : whole ? rate(Costs.Term.EARLINESS) * -late : 0));
            last = Math.max(last, end);
        }
        return value + rate(Costs.Term.MAKESPAN) * last;
    }

    private double rate(Costs.Term term) {
        return switch (shop.objective()) {
            case MAKESPAN -> term == Costs.Term.MAKESPAN ? 1 : 0;
            case TOTAL_TARDINESS -> term == Costs.Term.TARDINESS ? 1 : 0;
            case TOTAL_COMPLETION -> term == Costs.Term.COMPLETION ? 1 : 0;
            case TOTAL_COST -> shop.costs().rate(term).doubleValue();
        };
    }

    private long open(String calendar) {
        long open = -1;
        for (Span closed : calendar == null
                ? List.<Span>of()
                : shop.calendars().get(calendar).closed()) {
            open &= ~((1L << second(closed.until())) - (1L << second(closed.from())));
        }
        return open;
    }

    private static String family(Job job) {
        return job.order.familyOf(job.operation);
    }

    private int second(Long instant) {
        return instant == null ? 0 : (int) (instant - shop.asOf());
    }

    private static int end(long seconds) {
        return Long.SIZE - Long.numberOfLeadingZeros(seconds);
    }

    private static boolean has(long set, int member) {
        return (set >> member & 1) == 1;
    }
}

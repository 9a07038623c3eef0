package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Changeover;
import io.replan.shop.Costs;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Objective;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/** The part of a reduction that is the same however orders are split: the tick, the machines, capacities and the cost. */
final class Scaling {
    /** The seconds that a committed task or load has not begun, and its machine's cost. */
    record Committed(long setup, long processing, BigDecimal hire) {}

    final TaskClassifier work;
    final Amounts amounts;
    final MaterialUnits materials;
    final PlantRulesBuilder rules;
    final List<Committed> committed = new ArrayList<>();

    /** Seconds. */
    final int tick;

    /** The machines that some open task can use, in the problem's numbering, and their places in the fleet. */
    final Machine[] machines;

    final int[] used;

    final Problem.Machines plant;
    final Problem.Pools pools;
    final Pricing pricing;

    /** By order and step. */
    final int[][] family;

    final int[][] site;

    private final Shop shop;
    private final long horizon = Limits.CURRENT.horizonSeconds();
    private final Divisor divisor = new Divisor();
    private final Map<Choice, int[]> options = new HashMap<>();
    private final Map<String, Integer> places = new HashMap<>();

    Scaling(TaskClassifier work) {
        this.work = work;
        shop = work.shop;
        amounts = new Amounts(work);
        amounts.edges().forEach(divisor::see);
        materials = new MaterialUnits(work);
        materials.edges().forEach(at -> see(offset(at)));
        Objective objective = shop.effectiveObjective();
        work.orders.forEach(order -> measure(order, objective));
        if (objective == Objective.TOTAL_COST) {
            measureCosts();
        }
        used = options.keySet().stream()
                .flatMapToInt(choice -> Arrays.stream(choice.machines()))
                .filter(m -> m >= 0)
                .distinct()
                .sorted()
                .toArray();
        options.replaceAll((choice, unused) -> Arrays.stream(choice.machines())
                .map(m -> m < 0 ? m : Arrays.binarySearch(used, m))
                .toArray());
        Fleet fleet = work.fleet;
        machines = Arrays.stream(used).mapToObj(m -> fleet.machines[m]).toArray(Machine[]::new);
        long[] ready =
                Arrays.stream(used).mapToLong(m -> offset(fleet.readyAt(m))).toArray();
        Arrays.stream(ready).forEach(divisor::see);

        Families families = new Families(shop.changeovers());
        family = byStep((order, operation) -> families.number(order.familyOf(operation)));
        int[] startFamily = Arrays.stream(used)
                .map(m -> fleet.prepared[m] ? Families.PREPARED : families.number(fleet.family[m]))
                .toArray();
        List<Changeover> rows = families.rows();
        rows.forEach(row -> divisor.see(row.seconds()));

        MachineCalendars calendars = new MachineCalendars(work, used, ready, divisor);
        site = byStep(calendars::site);
        rules = new PlantRulesBuilder(work, machines, materials);
        rules.measure(divisor, calendars.hasGaps());

        tick = (int) divisor.value();
        plant = new Problem.Machines(
                Arrays.stream(ready).mapToInt(this::ticks).toArray(),
                startFamily,
                Arrays.stream(used)
                        .map(m -> Math.max(0, fleet.machines[m].minTasks() - fleet.taken[m]))
                        .toArray(),
                Arrays.stream(used)
                        .map(m -> room(fleet.machines[m].maxTasks(), fleet.taken[m]))
                        .toArray(),
                families.table(rows, machines, tick),
                calendars.timelines(tick));
        pools = amounts.pools(tick);
        pricing = new Pricing(this);
        if (work.orders.stream().anyMatch(open -> !open.order().awaited().isEmpty())) {
            work.orders.forEach(open -> places.put(open.order().id(), places.size()));
        }
    }

    /** A choice's machines in the problem's numbering. */
    int[] options(Choice choice) {
        return Objects.requireNonNull(options.get(choice));
    }

    /** The number of an order that others wait for, or -1 where the problem does not have it. */
    int place(String order) {
        return places.getOrDefault(order, -1);
    }

    /** A length or an offset in ticks. */
    int ticks(long seconds) {
        return seconds > horizon ? (int) (horizon / tick) + 1 : (int) (seconds / tick);
    }

    /** Seconds from the shop's clock to an instant; 0 for one that is past. */
    long offset(long instant) {
        return Math.max(0, instant - shop.asOf());
    }

    /** The same with its sign. An instant further off than the horizon is brought in, and then counts for less than it is. */
    long near(long instant) {
        return Math.max(-horizon, Math.min(2 * horizon, instant - shop.asOf()));
    }

    private static int room(int maxTasks, int taken) {
        return maxTasks == Machine.UNLIMITED ? maxTasks : Math.max(0, maxTasks - taken);
    }

    private int[][] byStep(ToIntBiFunction<Order, Operation> number) {
        int[][] numbers = new int[work.orders.size()][];
        for (int o = 0; o < numbers.length; o++) {
            Order order = work.orders.get(o).order();
            numbers[o] = new int[order.operations().size()];
            for (int step = 0; step < numbers[o].length; step++) {
                numbers[o][step] = number.applyAsInt(order, order.operations().get(step));
            }
        }
        return numbers;
    }

    private void measure(OpenOrder open, Objective objective) {
        see(offset(open.settledEnd()));
        Long due = open.order().due();
        if (Pricing.usesDueDates(objective) && due != null) {
            divisor.see(near(due));
        }
        open.fixed().forEach(task -> measure(task, null));
        open.route()
                .forEach(task -> measure(task, open.splittable() ? open.sizing().grain() : null));
    }

    /** {@code grain} is null for a task whose batch keeps its size. */
    private void measure(OpenTask task, @Nullable Quantity grain) {
        Choice choice = task.choice();
        options.putIfAbsent(choice, choice.machines());
        Operation operation = task.operation();
        see(offset(task.supply().release()));
        see(operation.setup());
        see(operation.links().minWait());
        Long maxWait = task.maxWait();
        if (maxWait != null) {
            see(maxWait);
            divisor.see(
                    task.supply().latestStart() == Span.FOREVER
                            ? 0
                            : near(task.supply().latestStart()));
        }
        if (task.pin() != null && task.pin().start() != null) {
            see(offset(task.pin().start()));
        }
        for (int option = 0; option < choice.machines().length; option++) {
            if (choice.alike(option) != option) {
                continue;
            }
            if (grain != null && operation.perPiece()) {
                BigDecimal[] each = choice.duration(operation, option)
                        .multiply(grain.decimal())
                        .divideAndRemainder(choice.speed(option));
                see(each[1].signum() > 0 ? 1 : each[0].longValue());
            } else {
                see(task.seconds(option, task.pieces()));
            }
        }
    }

    private void measureCosts() {
        if (shop.costs().rate(Costs.Term.LATE_ORDER).signum() > 0) {
            see(shop.unit().seconds());
        }
        if (shop.costs().rate(Costs.Term.FLOW).signum() > 0) {
            work.orders.stream()
                    .filter(open -> open.firstStart() != Span.FOREVER)
                    .forEach(open -> divisor.see(near(open.firstStart())));
        }
        work.decisions.committed().values().stream().filter(work.leadsLoad()).forEach(task -> {
            WorkingTime time = work.times.of(task.machine(), work.order(task), work.operation(task));
            Span setup = task.state() == Task.State.PLANNED ? task.setup() : null;
            Committed left = new Committed(
                    setup == null ? 0 : task.worked(time, setup),
                    task.worked(time, new Span(task.start(), task.end())),
                    MachineSpec.of(work.fleet.machine(work.fleet.place(task.machine())))
                            .cost());
            see(left.setup());
            see(left.processing());
            committed.add(left);
        });
    }

    /** What lies past the horizon is never planned, so it need not be a whole number of ticks. */
    private void see(long seconds) {
        if (seconds <= horizon) {
            divisor.see(seconds);
        }
    }
}

package io.replan.solver.reduce;

import io.replan.shop.Changeover;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Objective;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The part of a reduction that is the same however orders are split: the tick, the machines, capacities and the cost. */
final class Frame {
    final Survey survey;
    final Amounts amounts;

    /** Seconds. */
    final int tick;

    /** The machines that some open task can use, in the problem's numbering. */
    final Machine[] machines;

    final Problem.Machines plant;
    final Problem.Pools pools;
    final Problem.Goal goal;

    /** By order. */
    final int[] family;

    final int[] site;

    /** By order: the orders that it waits for. */
    final int[][] after;

    private final Shop shop;
    private final long horizon = Limits.CURRENT.horizonSeconds();
    private final Divisor divisor = new Divisor();
    private final Map<Choice, int[]> options = new HashMap<>();
    private long weightUnit = 1;

    Frame(Survey survey) {
        this.survey = survey;
        shop = survey.shop;
        amounts = new Amounts(survey);
        amounts.edges().forEach(divisor::see);
        Objective objective = shop.effectiveObjective();
        survey.orders.forEach(order -> measure(order, objective));

        int[] used = options.keySet().stream()
                .flatMapToInt(choice -> Arrays.stream(choice.machines()))
                .filter(m -> m >= 0)
                .distinct()
                .sorted()
                .toArray();
        options.replaceAll((choice, unused) -> Arrays.stream(choice.machines())
                .map(m -> m < 0 ? m : Arrays.binarySearch(used, m))
                .toArray());
        Fleet fleet = survey.fleet;
        machines = Arrays.stream(used).mapToObj(m -> fleet.machines[m]).toArray(Machine[]::new);
        long[] ready =
                Arrays.stream(used).mapToLong(m -> offset(fleet.readyAt(m))).toArray();
        Arrays.stream(ready).forEach(divisor::see);

        Families families = new Families(shop.changeovers());
        family = survey.orders.stream()
                .mapToInt(open -> families.number(open.order().family()))
                .toArray();
        int[] startFamily = Arrays.stream(used)
                .map(m -> fleet.prepared[m] ? Families.PREPARED : families.number(fleet.family[m]))
                .toArray();
        List<Changeover> rows = families.rows();
        rows.forEach(row -> divisor.see(row.seconds()));

        Openings openings = new Openings(survey, used, ready, divisor);
        site = survey.orders.stream()
                .mapToInt(open -> openings.site(open.order().calendar()))
                .toArray();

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
                openings.timelines(tick));
        pools = amounts.pools(tick);
        goal = goal(objective);
        after = links();
    }

    /** A choice's machines in the problem's numbering. */
    int[] options(Choice choice) {
        return Objects.requireNonNull(options.get(choice));
    }

    /** A length or an offset in ticks. */
    int ticks(long seconds) {
        return seconds > horizon ? (int) (horizon / tick) + 1 : (int) (seconds / tick);
    }

    /** Seconds from the shop's clock to an instant; 0 for one that is past. */
    long offset(long instant) {
        return Math.max(0, instant - shop.asOf());
    }

    /** A cost in weighted seconds. Where weights had to be rounded down, this is at most the true value. */
    BigDecimal seconds(long cost) {
        BigDecimal plain = BigDecimal.valueOf(cost).multiply(BigDecimal.valueOf(tick));
        return goal.objective() == Objective.MAKESPAN
                ? plain
                : plain.multiply(BigDecimal.valueOf(weightUnit, Limits.AMOUNT_DECIMALS));
    }

    private static int room(int maxTasks, int taken) {
        return maxTasks == Machine.UNLIMITED ? maxTasks : Math.max(0, maxTasks - taken);
    }

    private void measure(OpenOrder open, Objective objective) {
        see(offset(open.settledEnd()));
        Long due = open.order().due();
        if (objective == Objective.TOTAL_TARDINESS && due != null) {
            divisor.see(nearDue(due));
        }
        open.fixed().forEach(task -> measure(task, false));
        open.route().forEach(task -> measure(task, open.splittable()));
    }

    private void measure(OpenTask task, boolean anySize) {
        options.putIfAbsent(task.choice(), task.choice().machines());
        Operation operation = task.operation();
        see(offset(task.release()));
        see(operation.setup());
        if (task.pin() != null && task.pin().start() != null) {
            see(offset(task.pin().start()));
        }
        String[] keys = task.choice().keys();
        for (int option = 0; option < keys.length; option++) {
            if (option > 0 && keys[option].equals(keys[option - 1])) {
                continue;
            }
            if (anySize && operation.perPiece()) {
                BigDecimal each = task.choice().duration(operation, option);
                see(each.stripTrailingZeros().scale() > 0 ? 1 : each.longValue());
            } else {
                see(task.seconds(option, task.pieces()));
            }
        }
    }

    /** What lies past the horizon is never planned, so it need not be a whole number of ticks. */
    private void see(long seconds) {
        if (seconds <= horizon) {
            divisor.see(seconds);
        }
    }

    /** A due date further off than the horizon is brought in to it; a long-past one then counts for less than it is. */
    private long nearDue(long due) {
        return Math.max(-horizon, Math.min(2 * horizon, due - shop.asOf()));
    }

    private Problem.Goal goal(Objective objective) {
        int count = survey.orders.size();
        int[] due = new int[count];
        long[] weight = new long[count];
        int[] settledEnd = new int[count];
        Divisor weights = new Divisor();
        double total = 0;
        for (int o = 0; o < count; o++) {
            OpenOrder open = survey.orders.get(o);
            Long date = open.order().due();
            settledEnd[o] = open.counts() ? ticks(offset(open.settledEnd())) : 0;
            if (objective == Objective.MAKESPAN) {
                weight[o] = 1;
            } else if (open.counts() && (objective == Objective.TOTAL_COMPLETION || date != null)) {
                weight[o] = Amounts.whole(open.order().weight());
                due[o] = objective == Objective.TOTAL_TARDINESS && date != null ? (int) (nearDue(date) / tick) : 0;
            }
            weights.see(weight[o]);
            total += (double) weight[o];
        }
        // An order's lateness is under 2^31 ticks, so weights that sum to under 2^30 keep any cost under 2^61.
        weightUnit = total / (double) weights.value() < 1 << 30 ? weights.value() : (long) Math.ceil(total / (1 << 30));
        Arrays.setAll(weight, o -> weight[o] / weightUnit);
        return new Problem.Goal(objective, due, weight, settledEnd);
    }

    private int[][] links() {
        int[] none = {};
        Map<String, Integer> places = new HashMap<>();
        int[][] links = new int[survey.orders.size()][];
        boolean any =
                survey.orders.stream().anyMatch(open -> !open.order().after().isEmpty());
        for (int o = 0; o < links.length; o++) {
            Order order = survey.orders.get(o).order();
            links[o] = order.after().isEmpty()
                    ? none
                    : order.after().stream()
                            .mapToInt(id -> places.getOrDefault(id, -1))
                            .filter(place -> place >= 0)
                            .distinct()
                            .toArray();
            if (any) {
                places.put(order.id(), o);
            }
        }
        return links;
    }
}

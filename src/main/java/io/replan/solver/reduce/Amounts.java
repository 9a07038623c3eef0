package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Resource;
import io.replan.shop.Span;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A shop's resources in whole numbers, and what decided work holds of them and of the crew. */
final class Amounts {
    private static final int[] NOTHING = {};

    private final Survey survey;
    private final Map<String, Integer> places = new HashMap<>();
    private final long[] unit;
    private final int[] capacity;

    /** By resource, then the crew: how its load changes at each offset from the shop's clock, in seconds. */
    private final List<TreeMap<Long, Long>> changes = new ArrayList<>();

    Amounts(Survey survey) {
        this.survey = survey;
        List<Resource> resources = List.copyOf(survey.shop.resources().values());
        Divisor[] divisors = new Divisor[resources.size()];
        for (int r = 0; r < divisors.length; r++) {
            places.put(resources.get(r).id(), r);
            divisors[r] = new Divisor();
        }
        if (!resources.isEmpty()) {
            survey.shop
                    .orders()
                    .values()
                    .forEach(order -> order.operations()
                            .forEach(operation -> eachNeed(operation, (r, amount) -> divisors[r].see(amount))));
        }
        unit = Arrays.stream(divisors).mapToLong(Divisor::value).toArray();
        capacity = new int[unit.length];
        Arrays.setAll(capacity, r -> (int) (whole(resources.get(r).capacity()) / unit[r]));
        IntStream.rangeClosed(0, unit.length).forEach(r -> changes.add(new TreeMap<>()));
        survey.openSetups.forEach(setup -> hold(unit.length, setup, 1));
        for (Task task : survey.decided) {
            Order order = survey.order(task);
            Span work = new Span(task.start(), task.end());
            eachNeed(
                    order.operations().get(order.position(task.id().operation())),
                    (r, amount) -> hold(r, work, amount / unit[r]));
            if (task.setup() != null) {
                hold(unit.length, task.setup(), 1);
            }
        }
    }

    /** Every offset at which a hold begins or ends. */
    LongStream edges() {
        return changes.stream().flatMapToLong(steps -> steps.keySet().stream().mapToLong(at -> at));
    }

    /** Holds on one resource do not overlap, and none is above its capacity. */
    Problem.Pools pools(int tick) {
        int crew = Objects.requireNonNullElse(survey.shop.setupCrew(), 0);
        List<Hold> holds = new ArrayList<>();
        for (int r = 0; r <= capacity.length; r++) {
            long load = 0;
            long since = 0;
            for (Map.Entry<Long, Long> change : changes.get(r).entrySet()) {
                int amount = (int) Math.min(load, r < capacity.length ? capacity[r] : crew);
                if (amount > 0) {
                    holds.add(new Hold(r, (int) (since / tick), (int) (change.getKey() / tick), amount));
                }
                load += change.getValue();
                since = change.getKey();
            }
        }
        return new Problem.Pools(capacity, crew, List.copyOf(holds));
    }

    /** The resources that an operation needs, and how much of each. */
    int[][] of(Operation operation) {
        if (operation.needs().isEmpty()) {
            return new int[][] {NOTHING, NOTHING};
        }
        int[][] needs = new int[2][operation.needs().size()];
        int[] count = {0};
        eachNeed(operation, (r, amount) -> {
            needs[0][count[0]] = r;
            needs[1][count[0]++] = (int) (amount / unit[r]);
        });
        return new int[][] {Arrays.copyOf(needs[0], count[0]), Arrays.copyOf(needs[1], count[0])};
    }

    private void eachNeed(Operation operation, BiConsumer<Integer, Long> action) {
        operation.needs().forEach((id, amount) -> {
            Integer r = places.get(id);
            if (r != null && amount.signum() > 0) {
                action.accept(r, whole(amount));
            }
        });
    }

    private void hold(int r, Span span, long amount) {
        long from = Math.max(0, span.from() - survey.shop.asOf());
        long until = span.until() - survey.shop.asOf();
        if (from < until) {
            changes.get(r).merge(from, amount, Long::sum);
            changes.get(r).merge(until, -amount, Long::sum);
        }
    }

    /** A weight or an amount, counted in its smallest fraction. */
    static long whole(BigDecimal amount) {
        return amount.movePointRight(Limits.AMOUNT_DECIMALS).longValue();
    }
}

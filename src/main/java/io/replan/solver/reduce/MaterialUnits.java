package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Quantity;
import io.replan.shop.TaskState;
import io.replan.shop.Usage;
import io.replan.solver.internal.rules.Stocks;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The materials that open tasks consume, each counted in the smallest fraction that keeps its sums within a long. */
final class MaterialUnits {
    private static final int MOST_DECIMALS = Limits.MEASURE_DECIMALS + Quantity.DECIMALS;
    private static final BigDecimal MOST = BigDecimal.valueOf(1L << 61);
    private static final Stocks.Amount[] NOTHING = {};

    /** A change of stock that no open task makes. */
    private record Movement(long at, BigDecimal amount) {}

    private final TaskClassifier work;
    private final Map<String, Integer> places = new LinkedHashMap<>();
    private final List<List<Movement>> movements = new ArrayList<>();
    private final List<String> ids = new ArrayList<>();
    private final int[] decimals;

    MaterialUnits(TaskClassifier work) {
        this.work = work;
        if (!work.shop.materials().isEmpty()) {
            work.orders.forEach(open -> open.eachTask(this::register));
        }
        BigDecimal[] turnover = new BigDecimal[places.size()];
        Arrays.fill(turnover, BigDecimal.ZERO);
        decimals = new int[turnover.length];
        if (isEmpty()) {
            return;
        }
        work.decided.forEach(this::noteDecided);
        for (OpenOrder open : work.orders) {
            Usage[] usages =
                    open.order().operations().stream().map(Operation::usage).toArray(Usage[]::new);
            Quantity most = open.fixed().stream()
                    .map(OpenTask::pieces)
                    .reduce(open.order().pieces(), Quantity::plus);
            for (Usage usage : usages) {
                Stream.of(usage.consumes(), usage.produces())
                        .forEach(amounts -> each(amounts, most, (m, amount) -> turnover[m] = turnover[m].add(amount)));
            }
        }
        for (int m = 0; m < decimals.length; m++) {
            BigDecimal total = movements.get(m).stream()
                    .map(movement -> movement.amount().abs())
                    .reduce(turnover[m], BigDecimal::add);
            decimals[m] = MOST_DECIMALS;
            while (total.movePointRight(decimals[m]).compareTo(MOST) > 0) {
                decimals[m]--;
            }
        }
    }

    boolean isEmpty() {
        return places.isEmpty();
    }

    /** Every instant at which a stock changes by itself. */
    LongStream edges() {
        return movements.stream().flatMap(List::stream).mapToLong(Movement::at);
    }

    String id(int material) {
        return ids.get(material);
    }

    /** An amount as a user would write it. */
    String text(int material, long amount) {
        return BigDecimal.valueOf(amount, decimals[material])
                .stripTrailingZeros()
                .toPlainString();
    }

    /** What is given is rounded down and what is taken up, so no plan counts on more than there is. */
    Stocks stocks(List<OpenTask> tasks, Scaling scaling) {
        List<List<Stocks.Change>> given = IntStream.range(0, decimals.length)
                .mapToObj(m -> movements.get(m).stream()
                        .filter(movement -> scaling.offset(movement.at()) <= Limits.CURRENT.horizonSeconds())
                        .map(movement -> new Stocks.Change(
                                scaling.ticks(scaling.offset(movement.at())),
                                whole(m, movement.amount(), RoundingMode.FLOOR)))
                        .toList())
                .toList();
        Stocks.Amount[][] takes = new Stocks.Amount[tasks.size()][];
        Stocks.Amount[][] gives = new Stocks.Amount[tasks.size()][];
        for (int t = 0; t < takes.length; t++) {
            OpenTask task = tasks.get(t);
            Usage usage = task.operation().usage();
            takes[t] = task.state().hasConsumed()
                    ? NOTHING
                    : amounts(usage.consumes(), task.pieces(), RoundingMode.CEILING);
            gives[t] = amounts(usage.produces(), task.state().passesOn(task.pieces()), RoundingMode.FLOOR);
        }
        return new Stocks(given, takes, gives);
    }

    private void register(OpenTask task) {
        task.operation().usage().consumes().forEach((id, amount) -> {
            Material material = work.shop.materials().get(id);
            if (material != null
                    && amount.signum() > 0
                    && !places.containsKey(id)
                    && !task.state().hasConsumed()) {
                places.put(id, places.size());
                ids.add(id);
                List<Movement> known = new ArrayList<>(List.of(new Movement(work.shop.asOf(), material.stock())));
                material.receipts().forEach(receipt -> known.add(new Movement(receipt.at(), receipt.quantity())));
                movements.add(known);
            }
        });
    }

    /** The stock has what begun work has taken and finished work has given. */
    private void noteDecided(Task task) {
        Usage usage = work.operation(task).usage();
        TaskState state = work.state(task);
        if (!state.hasConsumed()) {
            each(
                    usage.consumes(),
                    task.pieces(),
                    (m, amount) -> movements.get(m).add(new Movement(task.start(), amount.negate())));
        }
        if (task.state() != Task.State.DONE) {
            each(
                    usage.produces(),
                    state.passesOn(task.pieces()),
                    (m, amount) -> movements.get(m).add(new Movement(task.end(), amount)));
        }
    }

    private void each(Map<String, BigDecimal> perPiece, Quantity pieces, BiConsumer<Integer, BigDecimal> action) {
        perPiece.forEach((id, amount) -> {
            Integer m = places.get(id);
            if (m != null) {
                action.accept(m, amount.multiply(pieces.decimal()));
            }
        });
    }

    private Stocks.Amount[] amounts(Map<String, BigDecimal> perPiece, Quantity pieces, RoundingMode rounding) {
        if (perPiece.isEmpty()) {
            return NOTHING;
        }
        List<Stocks.Amount> amounts = new ArrayList<>();
        each(perPiece, pieces, (m, amount) -> amounts.add(new Stocks.Amount(m, whole(m, amount, rounding))));
        return amounts.stream().filter(amount -> amount.amount() > 0).toArray(Stocks.Amount[]::new);
    }

    private long whole(int material, BigDecimal amount, RoundingMode rounding) {
        return amount.movePointRight(decimals[material]).setScale(0, rounding).longValue();
    }
}

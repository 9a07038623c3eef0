package io.replan.event;

import io.replan.shop.Material;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.Usage;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each material's stock in step with the work. A task takes its materials when its processing first begins, and gives
 * its good pieces' product when it is done. So a corrected or reopened report corrects the stock too.
 */
record StockBook(Ledger ledger) {

    /** What one task has taken or given. */
    private record Movement(String material, long at, BigDecimal amount) {}

    private record Key(Progress.Step step, String material, boolean gives) {}

    /** Books the difference between two states of an order; {@code was} is null for one that is new. */
    void rebook(@Nullable Order was, Order now) {
        if (ledger.shop().materials().isEmpty()) {
            return;
        }
        Map<Key, Movement> before = was == null ? Map.of() : movements(was);
        Map<Key, Movement> after = movements(now);
        after.forEach((key, movement) -> {
            Movement old = before.get(key);
            book(
                    movement.material(),
                    old == null ? movement.at() : Math.min(old.at(), movement.at()),
                    old == null ? movement.amount() : movement.amount().subtract(old.amount()));
        });
        before.forEach((key, old) -> {
            if (!after.containsKey(key)) {
                book(old.material(), old.at(), old.amount().negate());
            }
        });
    }

    /** An order that is said to be finished has taken and given all that was left, whatever was reported of it. */
    void bookRest(Order order) {
        if (ledger.shop().materials().isEmpty()) {
            return;
        }
        Map<Integer, Quantity> batches = new TreeMap<>(order.progress().sizes());
        batches.put(0, order.freePieces());
        batches.forEach((batch, size) -> {
            for (int at = 0; at < order.operations().size(); at++) {
                Operation operation = order.operations().get(at);
                TaskState state = order.progress().of(operation.id(), batch);
                BigDecimal taken = state.hasConsumed()
                        ? BigDecimal.ZERO
                        : order.piecesAt(at, batch, size).decimal();
                BigDecimal made = state.stage() instanceof Stage.Done
                        ? BigDecimal.ZERO
                        : order.piecesFrom(at, batch, size).decimal();
                operation
                        .usage()
                        .consumes()
                        .forEach((material, each) ->
                                book(material, ledger.time, each.multiply(taken).negate()));
                operation
                        .usage()
                        .produces()
                        .forEach((material, each) -> book(material, ledger.time, each.multiply(made)));
            }
        });
    }

    /** How the open orders have changed a stock after an instant. */
    BigDecimal since(String material, long instant) {
        return ledger.shop().orders().values().stream()
                .flatMap(order -> movements(order).values().stream())
                .filter(movement -> movement.material().equals(material) && movement.at() > instant)
                .map(Movement::amount)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /** What happened before the last count is in that count. */
    void book(String id, long at, BigDecimal amount) {
        Material material = ledger.shop().materials().get(id);
        if (material != null && amount.signum() != 0 && (material.countedAt() == null || material.countedAt() <= at)) {
            ledger.put(material.withStock(material.stock().add(amount)));
        }
    }

    private Map<Key, Movement> movements(Order order) {
        Map<Key, Movement> movements = new LinkedHashMap<>();
        order.progress().tasks().forEach((step, state) -> {
            int position = order.position(step.operation());
            Usage usage = position < 0
                    ? Usage.PLAIN
                    : order.operations().get(position).usage();
            if (!state.hasConsumed()
                    || (usage.consumes().isEmpty() && usage.produces().isEmpty())) {
                return;
            }
            Quantity pieces = order.piecesAt(
                    position, step.batch(), order.progress().sizes().getOrDefault(step.batch(), order.pieces()));
            usage.consumes()
                    .forEach((material, each) -> movements.put(
                            new Key(step, material, false),
                            new Movement(
                                    material,
                                    start(state),
                                    each.multiply(pieces.decimal()).negate())));
            if (state.stage() instanceof Stage.Done done) {
                usage.produces()
                        .forEach((material, each) -> movements.put(
                                new Key(step, material, true),
                                new Movement(
                                        material,
                                        done.end(),
                                        each.multiply(state.passesOn(pieces).decimal()))));
            }
        });
        return movements;
    }

    /** Of interrupted work only the time of its last report is known. */
    private long start(TaskState state) {
        if (state.stage() instanceof Stage.Running running) {
            return running.start();
        }
        return state.stage() instanceof Stage.Done done
                ? done.start()
                : Objects.requireNonNullElse(state.reportedAt(), ledger.time);
    }
}

package io.replan.schedule;

import io.replan.shop.Material;
import io.replan.shop.Shop;
import io.replan.shop.Usage;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What holds for materials: planned work never takes a stock below zero. At one moment, giving comes first. */
record StockRules(Inspection inspection) {

    /** {@code task} is null for a receipt. */
    private record Movement(
            long at, BigDecimal taken, @Nullable Task task) {}

    void check(List<Listed> tasks) {
        Shop shop = inspection.shop;
        Map<String, List<Movement>> movements = new HashMap<>();
        for (Listed listed : shop.materials().isEmpty() ? List.<Listed>of() : tasks) {
            Task task = listed.task();
            Usage usage = listed.operation().usage();
            if (!listed.known().hasConsumed()) {
                add(movements, usage.consumes(), task.pieces().decimal(), task.start(), task);
            }
            if (task.state() != Task.State.DONE) {
                add(
                        movements,
                        usage.produces(),
                        listed.known().passesOn(task.pieces()).decimal().negate(),
                        task.end(),
                        task);
            }
        }
        for (Material material : shop.materials().values()) {
            List<Movement> all = movements.getOrDefault(material.id(), new ArrayList<>());
            material.receipts()
                    .forEach(receipt -> all.add(
                            new Movement(receipt.at(), receipt.quantity().negate(), null)));
            all.sort(Comparator.comparingLong(Movement::at).thenComparing(Movement::taken));
            BigDecimal level = material.stock();
            for (Movement movement : all) {
                level = level.subtract(movement.taken());
                if (movement.task() != null && movement.taken().signum() > 0 && level.signum() < 0) {
                    inspection.fault(movement.task(), "lacks " + material.id());
                }
            }
        }
    }

    private static void add(
            Map<String, List<Movement>> movements,
            Map<String, BigDecimal> each,
            BigDecimal pieces,
            long at,
            Task task) {
        each.forEach((material, amount) -> movements
                .computeIfAbsent(material, unused -> new ArrayList<>())
                .add(new Movement(at, amount.multiply(pieces), task)));
    }
}

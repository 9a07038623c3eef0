package io.replan.solver.reduce;

import io.replan.shop.Order;
import io.replan.shop.Quantity;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What is left of an order.
 *
 * @param fixed the tasks whose batches keep their size, batch by batch
 * @param route one free batch's tasks, as a pattern for the others; empty where it has no free batch
 * @param sizes its free batches as first split, in the grains of its {@code sizing}
 * @param usedNumbers the numbers of its fixed batches
 * @param counts no part of it is blocked
 * @param settledEnd epoch seconds: the end of its decided work, or the shop's clock
 * @param firstStart epoch seconds: the first start of its decided work, or {@link Span#FOREVER}
 */
record OpenOrder(
        Order order,
        List<OpenTask> fixed,
        List<OpenTask> route,
        Sizing sizing,
        int[] sizes,
        Set<Integer> usedNumbers,
        boolean counts,
        long settledEnd,
        long firstStart) {

    boolean splittable() {
        return !route.isEmpty() && sizing.hasChoice();
    }

    /** Its fixed tasks, and the pattern of its free ones. */
    void eachTask(Consumer<OpenTask> action) {
        fixed.forEach(action);
        route.forEach(action);
    }

    /** Its tasks with these free batches, which take the lowest unused numbers. */
    void addTasks(int[] split, List<OpenTask> tasks) {
        tasks.addAll(fixed);
        int number = 0;
        for (int size : split) {
            number = nextNumber(usedNumbers, number);
            Quantity pieces = sizing.grain().times(size);
            for (OpenTask task : route) {
                tasks.add(task.batch() == number && task.pieces().equals(pieces) ? task : task.inBatch(number, pieces));
            }
        }
    }

    static int nextNumber(Set<Integer> used, int last) {
        int number = last + 1;
        while (used.contains(number)) {
            number++;
        }
        return number;
    }
}

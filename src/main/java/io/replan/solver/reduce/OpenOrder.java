package io.replan.solver.reduce;

import io.replan.shop.Order;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * What is left of an order.
 *
 * @param fixed the tasks whose batches keep their size, batch by batch
 * @param route one free batch's tasks, as a pattern for the others; empty where it has no free batch
 * @param sizes its free batches as first split
 * @param usedNumbers the numbers of its fixed batches
 * @param counts no part of it is blocked
 * @param settledEnd epoch seconds: the end of its decided work, or the shop's clock
 */
record OpenOrder(
        Order order,
        List<OpenTask> fixed,
        List<OpenTask> route,
        int[] sizes,
        Set<Integer> usedNumbers,
        boolean counts,
        long settledEnd) {

    int minBatch() {
        return order.minBatch() == null ? order.quantity() : order.minBatch();
    }

    boolean splittable() {
        return order.minBatch() != null && Arrays.stream(sizes).sum() / 2 >= minBatch();
    }

    /** Its tasks with these free batches, which take the lowest unused numbers. */
    void addTasks(int[] split, List<OpenTask> tasks) {
        tasks.addAll(fixed);
        int number = 0;
        for (int size : split) {
            number = nextNumber(usedNumbers, number);
            for (OpenTask task : route) {
                tasks.add(task.batch() == number && task.pieces() == size ? task : task.inBatch(number, size));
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

package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Each material's stock over time, as placed work leaves it. */
final class StockLevels {
    private final Stocks stocks;
    private final Steps[] levels;

    /** By material: the tasks that consume it. */
    private final int[][] consumers;

    StockLevels(Stocks stocks) {
        this.stocks = stocks;
        levels = new Steps[stocks.materials()];
        IntStream.Builder[] takers = new IntStream.Builder[levels.length];
        for (int m = 0; m < levels.length; m++) {
            levels[m] = new Steps();
            takers[m] = IntStream.builder();
            for (Stocks.Change change : stocks.given().get(m)) {
                levels[m].add(change.at(), Problem.BEYOND, change.amount());
            }
        }
        for (int t = 0; t < stocks.takes().length; t++) {
            for (Stocks.Amount take : stocks.takes()[t]) {
                takers[take.material()].add(t);
            }
        }
        consumers = Arrays.stream(takers).map(tasks -> tasks.build().toArray()).toArray(int[][]::new);
    }

    Stocks.Amount[] takes(int task) {
        return stocks.takes()[task];
    }

    Stocks.Amount[] gives(int task) {
        return stocks.gives()[task];
    }

    int[] consumers(int material) {
        return consumers[material];
    }

    /** Books what a task takes and gives, or with a sign of -1 takes that back. */
    void book(int task, Slot slot, int sign) {
        for (Stocks.Amount take : takes(task)) {
            levels[take.material()].add(slot.start(), Problem.BEYOND, -sign * take.amount());
        }
        for (Stocks.Amount gift : gives(task)) {
            levels[gift.material()].add(slot.end(), Problem.BEYOND, sign * gift.amount());
        }
    }

    /** The first tick from which so much can be spared for good, or {@link Problem#BEYOND}. */
    int spareFrom(int material, long amount, int from) {
        Steps level = levels[material];
        for (int s = level.count() - 1; s >= 0 && level.until(s) > from; s--) {
            if (level.value(s) < amount) {
                return level.until(s);
            }
        }
        return from;
    }

    /** The first tick within an interval at which there is less than so much, or its end. */
    int shortFrom(int material, long amount, int from, int until) {
        Steps level = levels[material];
        for (int s = level.stepAt(from); s < level.count() && level.from(s) < until; s++) {
            if (level.value(s) < amount) {
                return Math.max(from, level.from(s));
            }
        }
        return until;
    }
}

package io.replan.solver.internal.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The materials that open tasks consume, in whole numbers.
 *
 * @param given by material: the stock at tick 0, the receipts, and what decided work takes and gives
 * @param takes by task, at its start
 * @param gives by task, at its end
 */
public record Stocks(List<List<Change>> given, Amount[][] takes, Amount[][] gives) {

    /** A change of one material's stock. */
    public record Change(int at, long amount) {}

    /** A positive amount of a material. */
    public record Amount(int material, long amount) {}

    public int materials() {
        return given.size();
    }

    /** By material: what there is in the end without any open task. */
    public long[] totals() {
        return given.stream()
                .mapToLong(changes -> changes.stream().mapToLong(Change::amount).sum())
                .toArray();
    }

    /** The first thing that a task takes more of than there is, or null. */
    public @Nullable Amount lacking(int task, long[] stock) {
        for (Amount take : takes[task]) {
            if (take.amount() > stock[take.material()]) {
                return take;
            }
        }
        return null;
    }

    /** Changes the stock by what a task takes and gives. */
    public void book(int task, long[] stock) {
        for (Amount take : takes[task]) {
            stock[take.material()] -= take.amount();
        }
        for (Amount gift : gives[task]) {
            stock[gift.material()] += gift.amount();
        }
    }
}

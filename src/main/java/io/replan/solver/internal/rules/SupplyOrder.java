package io.replan.solver.internal.rules;

import io.replan.solver.model.Problem;
import io.replan.solver.model.TaskHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * An order of a problem's tasks in which each finds its materials, were there time to wait for every receipt. Where
 * production feeds production, taking stock too soon can starve the work that would replace it. Finding such an order is
 * NP-hard (Carlier, Moukrim and Xu, "The project scheduling problem with production and consumption of resources"), so
 * this takes harmless tasks first, and tries the others in random orders.
 *
 * @param rank by task: its place, or -1 where it finds too little
 * @param left by material: what the ranked tasks leave
 */
public record SupplyOrder(int[] rank, long[] left) {
    /** About so many tasks are placed in all tries together. */
    private static final int EFFORT = 400_000;

    public static SupplyOrder of(Problem p, Stocks stocks) {
        boolean[] feeds = new boolean[p.tasks];
        boolean anyChoice = false;
        for (int t = p.tasks - 1; t >= 0; t--) {
            feeds[t] = stocks.gives()[t].length > 0;
            for (int later : p.after[t]) {
                feeds[t] |= feeds[later];
            }
            anyChoice |= feeds[t] && stocks.takes()[t].length > 0;
        }
        SplittableRandom random = new SplittableRandom(1);
        SupplyOrder best = null;
        for (long effort = 0; best == null || (anyChoice && !best.isWhole() && effort < EFFORT); effort += p.tasks) {
            double[] keys = new double[p.tasks];
            for (int t = 0; t < p.tasks; t++) {
                double among = effort == 0 ? (double) t / p.tasks : random.nextDouble();
                keys[t] = among + (isHarmless(stocks, t) ? 0 : feeds[t] ? 1 : 2);
            }
            SupplyOrder tried = following(p, stocks, keys);
            best = best == null || tried.ranked() > best.ranked() ? tried : best;
        }
        return best;
    }

    public boolean isWhole() {
        return ranked() == rank.length;
    }

    private long ranked() {
        return Arrays.stream(rank).filter(place -> place >= 0).count();
    }

    /** It gives back at least what it takes. */
    private static boolean isHarmless(Stocks stocks, int task) {
        return Arrays.stream(stocks.takes()[task])
                .allMatch(take -> Arrays.stream(stocks.gives()[task])
                        .anyMatch(gift -> gift.material() == take.material() && gift.amount() >= take.amount()));
    }

    private static SupplyOrder following(Problem p, Stocks stocks, double[] keys) {
        long[] left = stocks.totals();
        int[] rank = new int[p.tasks];
        Arrays.fill(rank, -1);
        int[] waiting =
                Arrays.stream(p.before).mapToInt(earlier -> earlier.length).toArray();
        TaskHeap ready = new TaskHeap(keys);
        IntStream.range(0, p.tasks).filter(t -> waiting[t] == 0).forEach(ready::push);
        Map<Integer, List<Integer>> starved = new HashMap<>();
        for (int count = 0; !ready.isEmpty(); ) {
            int task = ready.pop();
            Stocks.Amount lacking = stocks.lacking(task, left);
            if (lacking != null) {
                starved.computeIfAbsent(lacking.material(), unused -> new ArrayList<>())
                        .add(task);
                continue;
            }
            rank[task] = count++;
            stocks.book(task, left);
            for (Stocks.Amount gift : stocks.gives()[task]) {
                Objects.requireNonNullElse(starved.remove(gift.material()), List.<Integer>of())
                        .forEach(ready::push);
            }
            Arrays.stream(p.after[task]).filter(later -> --waiting[later] == 0).forEach(ready::push);
        }
        return new SupplyOrder(rank, left);
    }
}

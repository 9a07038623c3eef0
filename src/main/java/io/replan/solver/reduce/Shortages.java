package io.replan.solver.reduce;

import io.replan.shop.TaskId;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.internal.rules.SupplyOrder;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the work that no stock, receipt or production can supply. Where not all can be, the orders of the least total weight
 * go without, and among equals those that are due later.
 */
final class Shortages {
    /** Up to so many orders compete for short materials in every combination. */
    private static final int MOST_TRIED_IN_FULL = 14;

    /** An order that takes a short material, and what it takes and gives in all. */
    private record Rival(int order, double weight, Map<Integer, Long> taken, Map<Integer, Long> given) {}

    private final Reduction reduction;
    private final Problem p;
    private final Stocks stocks;
    private final MaterialUnits units;
    private final List<OpenOrder> orders;
    private final Map<TaskId, String> causes = new HashMap<>();

    private Shortages(Reduction reduction, Stocks stocks, Scaling scaling) {
        this.reduction = reduction;
        this.stocks = stocks;
        p = reduction.problem();
        units = scaling.materials;
        orders = scaling.work.orders;
    }

    /** The tasks to block, with their causes. Blocking them may starve others, so ask again until there are none. */
    static Map<TaskId, String> of(Reduction reduction, Scaling scaling) {
        Stocks stocks = reduction.problem().rules.stocks();
        if (stocks == null) {
            return Map.of();
        }
        Shortages shortages = new Shortages(reduction, stocks, scaling);
        shortages.blockByTotals();
        if (shortages.causes.isEmpty()) {
            shortages.blockStarved();
        }
        return shortages.causes;
    }

    private void blockByTotals() {
        long[] left = stocks.totals();
        IntStream.range(0, p.tasks).forEach(t -> stocks.book(t, left));
        BitSet competing = new BitSet();
        for (int t = 0; t < p.tasks; t++) {
            if (Arrays.stream(stocks.takes()[t]).anyMatch(take -> left[take.material()] < 0)) {
                competing.set(p.order[t]);
            }
        }
        if (competing.isEmpty()) {
            return;
        }
        List<Rival> rivals = rivals(competing);
        rivals.forEach(rival -> book(rival, left, -1));
        for (Rival rival : rivals.size() <= MOST_TRIED_IN_FULL ? bestOfAll(rivals, left) : greedy(rivals, left)) {
            book(rival, left, 1);
            competing.clear(rival.order());
        }
        boolean[] stopped = new boolean[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            for (int earlier : p.before[t]) {
                stopped[t] |= stopped[earlier];
            }
            if (competing.get(p.order[t]) && !stopped[t]) {
                stopped[t] = block(t, left, "which no receipt or production brings");
                if (!stopped[t]) {
                    stocks.book(t, left);
                }
            }
        }
    }

    /** By due date. An order that is blocked anyway weighs nothing, and one that others wait for also weighs as they do. */
    private List<Rival> rivals(BitSet competing) {
        double[] weight = orders.stream()
                .mapToDouble(open -> open.counts() ? open.order().weight().doubleValue() : 0)
                .toArray();
        Set<List<Integer>> links = new HashSet<>();
        Map<Integer, Rival> rivals = new HashMap<>();
        for (int t = p.tasks - 1; t >= 0; t--) {
            int order = p.order[t];
            for (int earlier : p.before[t]) {
                if (p.order[earlier] != order && !competing.get(order) && links.add(List.of(p.order[earlier], order))) {
                    weight[p.order[earlier]] += weight[order];
                }
            }
            if (competing.get(order)) {
                Rival rival = rivals.computeIfAbsent(
                        order, unused -> new Rival(order, weight[order], new HashMap<>(), new HashMap<>()));
                Arrays.stream(stocks.takes()[t])
                        .forEach(take -> rival.taken().merge(take.material(), take.amount(), Long::sum));
                Arrays.stream(stocks.gives()[t])
                        .forEach(gift -> rival.given().merge(gift.material(), gift.amount(), Long::sum));
            }
        }
        return rivals.values().stream()
                .sorted(Comparator.<Rival>comparingLong(rival -> Objects.requireNonNullElse(
                                orders.get(rival.order()).order().due(), Long.MAX_VALUE))
                        .thenComparingInt(Rival::order))
                .toList();
    }

    /** Sets are tried with the earliest due dates in them first, and only a heavier one replaces the best. */
    private static List<Rival> bestOfAll(List<Rival> rivals, long[] left) {
        List<Rival> best = List.of();
        double most = -1;
        for (int set = (1 << rivals.size()) - 1; set >= 0; set--) {
            List<Rival> chosen = new ArrayList<>();
            for (int k = 0; k < rivals.size(); k++) {
                if ((set >> (rivals.size() - 1 - k) & 1) == 1) {
                    chosen.add(rivals.get(k));
                }
            }
            if (weight(chosen) > most + 1e-9) {
                chosen.forEach(rival -> book(rival, left, 1));
                if (chosen.stream().allMatch(rival -> isSupplied(rival, left))) {
                    best = chosen;
                    most = weight(chosen);
                }
                chosen.forEach(rival -> book(rival, left, -1));
            }
        }
        return best;
    }

    /** The better of admitting them by weight, and by weight for what they take. */
    private static List<Rival> greedy(List<Rival> rivals, long[] left) {
        ToDoubleFunction<Rival> share = rival -> rival.taken().entrySet().stream()
                .mapToDouble(take -> (double) take.getValue() / (double) Math.max(1, left[take.getKey()]))
                .sum();
        List<Rival> byWeight = admitted(rivals, rival -> -rival.weight(), left.clone());
        List<Rival> byWorth = admitted(rivals, rival -> -rival.weight() / share.applyAsDouble(rival), left.clone());
        return weight(byWorth) > weight(byWeight) + 1e-9 ? byWorth : byWeight;
    }

    private static List<Rival> admitted(List<Rival> rivals, ToDoubleFunction<Rival> key, long[] left) {
        List<Rival> admitted = new ArrayList<>();
        for (Rival rival :
                rivals.stream().sorted(Comparator.comparingDouble(key)).toList()) {
            book(rival, left, 1);
            if (isSupplied(rival, left)) {
                admitted.add(rival);
            } else {
                book(rival, left, -1);
            }
        }
        return admitted;
    }

    private static double weight(List<Rival> rivals) {
        return rivals.stream().mapToDouble(Rival::weight).sum();
    }

    private static void book(Rival rival, long[] left, int sign) {
        rival.taken().forEach((material, amount) -> left[material] -= sign * amount);
        rival.given().forEach((material, amount) -> left[material] += sign * amount);
    }

    private static boolean isSupplied(Rival rival, long[] left) {
        return rival.taken().keySet().stream().allMatch(material -> left[material] >= 0);
    }

    /** There is enough in all, but some of it comes from work that waits for these tasks or for their materials. */
    private void blockStarved() {
        SupplyOrder order = SupplyOrder.of(p, stocks);
        for (int t = 0; t < p.tasks; t++) {
            if (order.rank()[t] < 0 && Arrays.stream(p.before[t]).allMatch(earlier -> order.rank()[earlier] >= 0)) {
                block(t, order.left(), "and the work that would produce more cannot come first");
            }
        }
    }

    private boolean block(int task, long[] left, String why) {
        Stocks.Amount take = stocks.lacking(task, left);
        if (take != null) {
            int m = take.material();
            causes.put(
                    reduction.id(task),
                    "it needs %s of %s, and is short of %s, %s"
                            .formatted(
                                    units.text(m, take.amount()),
                                    units.id(m),
                                    units.text(m, take.amount() - left[m]),
                                    why));
        }
        return take != null;
    }
}

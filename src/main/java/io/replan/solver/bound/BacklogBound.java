package io.replan.solver.bound;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A bound on weighted tardiness or completion from all bottlenecks at once, cheap enough for the largest shops. The orders
 * that have ended by a time cannot have had more work than each bottleneck could do by then. Each such limit gets a price,
 * and every order alone picks the end that costs it least in lateness and prices. The prices are found by subgradient
 * steps. Routes are left out, except that no order ends before it could alone.
 */
final class BacklogBound {
    private static final int POINTS = 64;
    private static final int MOST_BOTTLENECKS = 500;
    private static final int MOST_STEPS = 2000;

    /** The steps without a better bound after which the stride is halved. */
    private static final int PATIENCE = 15;

    /** How much of the last direction is kept, which damps the zigzag of plain subgradients. */
    private static final double MOMENTUM = 0.7;

    private final Problem p;

    /** By order and point: the least that it costs if it ends by that point and after the one before. The last is no limit. */
    private final double[][] lateness;

    /** By order: the first point by which it can end; the bottlenecks that it needs; and how much of each. */
    private final int[] earliest;

    private final int[][] needs;
    private final double[][] loads;

    /** By bottleneck and point. Work is in shares of what the bottleneck can do by the last point. */
    private final double[][] supply;

    private final double[][] price;
    private final double[][] excess;

    /** The sum of the prices from each point on. */
    private final double[][] priceFrom;

    private BacklogBound(Problem problem, Chains chains, List<Bottleneck> bottlenecks, int span) {
        p = problem;
        Supply pace = bottlenecks.get(0).supply();
        int[] times = new int[POINTS];
        Arrays.setAll(times, k -> (int) Math.min(span, pace.when(pace.by(span) * (k + 1) / POINTS)));
        lateness = new double[p.orders][POINTS + 1];
        earliest = new int[p.orders];
        for (int o = 0; o < p.orders; o++) {
            for (int k = POINTS; k >= 0; k--) {
                long end = Math.max(chains.orderEnd[o], k == 0 ? 0 : times[k - 1] + 1L);
                lateness[o][k] = (double) p.weight[o] * (double) Math.max(0, end - p.due[o]);
                earliest[o] = k == POINTS || times[k] >= chains.orderEnd[o] ? k : earliest[o];
            }
        }
        supply = new double[bottlenecks.size()][POINTS];
        price = new double[supply.length][POINTS];
        excess = new double[supply.length][POINTS + 1];
        priceFrom = new double[supply.length][POINTS + 1];
        needs = new int[p.orders][0];
        loads = new double[p.orders][0];
        for (int b = 0; b < supply.length; b++) {
            Bottleneck bottleneck = bottlenecks.get(b);
            double whole = Math.max(1, bottleneck.supply().by(span));
            Arrays.setAll(supply[b], k -> bottleneck.supply().by(times[k]) / whole);
            for (int at = 0; at < bottleneck.tasks().length; at++) {
                add(p.order[bottleneck.tasks()[at]], b, bottleneck.loads()[at] / whole);
            }
        }
    }

    /** A bound, or 0 where there is no time for one. {@code span} and {@code target} are a good plan's end and cost. */
    static double of(Problem p, Chains chains, int span, double target, Budget budget) {
        List<Bottleneck> bottlenecks = new ArrayList<>();
        for (Supplier<Bottleneck> each : Bottleneck.of(p, chains, span)) {
            if (bottlenecks.size() < MOST_BOTTLENECKS && !budget.spent()) {
                bottlenecks.add(each.get());
            }
        }
        return bottlenecks.isEmpty() || span >= Problem.BEYOND / 2 || budget.spent()
                ? 0
                : new BacklogBound(p, chains, bottlenecks, span).climb(target, budget);
    }

    private void add(int order, int bottleneck, double load) {
        int count = needs[order].length;
        if (count == 0 || needs[order][count - 1] != bottleneck) {
            needs[order] = Arrays.copyOf(needs[order], ++count);
            loads[order] = Arrays.copyOf(loads[order], count);
            needs[order][count - 1] = bottleneck;
        }
        loads[order][count - 1] += load;
    }

    private double climb(double target, Budget budget) {
        double[][] direction = new double[supply.length][POINTS];
        double best = 0;
        double stride = 0.5;
        for (int step = 0, stalled = 0;
                step < MOST_STEPS && stride > 1e-3 && best < target && !budget.spent();
                step++) {
            double value = evaluate();
            stalled = value > best ? 0 : stalled + 1;
            best = Math.max(best, value);
            stride /= stalled % PATIENCE == PATIENCE - 1 ? 2 : 1;
            double norm = 0;
            for (int b = 0; b < supply.length; b++) {
                for (int k = 0; k < POINTS; k++) {
                    double along = MOMENTUM * direction[b][k] + (1 - MOMENTUM) * excess[b][k];
                    direction[b][k] = along < 0 && price[b][k] == 0 ? 0 : along;
                    norm += direction[b][k] * direction[b][k];
                }
            }
            double length = norm == 0 ? 0 : (1 - MOMENTUM) * stride * (target - value) / norm;
            stride = norm == 0 ? 0 : stride;
            for (int b = 0; b < supply.length; b++) {
                for (int k = 0; k < POINTS; k++) {
                    price[b][k] = Math.max(0, price[b][k] + length * direction[b][k]);
                }
            }
        }
        return best;
    }

    /** The bound at the present prices. It leaves in {@link #excess} how far each limit is overrun. */
    private double evaluate() {
        double value = 0;
        for (int b = 0; b < supply.length; b++) {
            Arrays.fill(excess[b], 0);
            for (int k = POINTS - 1; k >= 0; k--) {
                priceFrom[b][k] = priceFrom[b][k + 1] + price[b][k];
                value -= price[b][k] * supply[b][k];
            }
        }
        double[] costs = new double[POINTS + 1];
        for (int o = 0; o < p.orders; o++) {
            value += cheapest(o, costs);
        }
        for (int b = 0; b < supply.length; b++) {
            double done = 0;
            for (int k = 0; k < POINTS; k++) {
                done += excess[b][k];
                excess[b][k] = done - supply[b][k];
            }
        }
        return value;
    }

    private double cheapest(int order, double[] costs) {
        System.arraycopy(lateness[order], 0, costs, 0, costs.length);
        for (int n = 0; n < needs[order].length; n++) {
            double[] prices = priceFrom[needs[order][n]];
            double load = loads[order][n];
            for (int k = 0; k < costs.length; k++) {
                costs[k] += load * prices[k];
            }
        }
        int best = POINTS;
        for (int k = POINTS - 1; k >= earliest[order]; k--) {
            best = costs[k] < costs[best] ? k : best;
        }
        for (int n = 0; n < needs[order].length; n++) {
            excess[needs[order][n]][best] += loads[order][n];
        }
        return costs[best];
    }
}

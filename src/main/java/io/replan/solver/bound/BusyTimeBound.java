package io.replan.solver.bound;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A bound on weighted tardiness or completion from one bottleneck. For any share of each order's weight, the weighted
 * mean busy times are least when the orders run by weight over work: Goemans, "Improved approximation algorithms for
 * scheduling with release dates". The shares are found by subgradient steps.
 */
final class BusyTimeBound {
    private static final int MOST_STEPS = 60;

    private final Problem p;
    private final Supply supply;
    private final FastMachine machine;
    private final int[] orders;
    private final double[] loads;

    /** By job: its order's lateness is at least its mean busy time plus this. */
    private final double[] offsets;

    /** By job: its order's tardiness by precedence alone. */
    private final double[] floors;

    BusyTimeBound(Problem problem, Chains chains, Bottleneck bottleneck) {
        p = problem;
        supply = bottleneck.supply();
        int[] tasks = bottleneck.tasks();
        orders = Arrays.stream(tasks)
                .map(t -> p.order[t])
                .filter(o -> p.weight[o] > 0)
                .sorted()
                .distinct()
                .toArray();
        loads = new double[orders.length];
        int[] heads = new int[orders.length];
        int[] tails = new int[orders.length];
        int[] lastTask = new int[orders.length];
        int[] firstTask = new int[orders.length];
        Arrays.fill(heads, Problem.BEYOND);
        Arrays.fill(tails, Problem.BEYOND);
        Arrays.fill(firstTask, p.tasks);
        boolean[] sideBySide = new boolean[orders.length];
        for (int at = 0; at < tasks.length; at++) {
            int t = tasks[at];
            int job = Arrays.binarySearch(orders, p.order[t]);
            if (job >= 0) {
                loads[job] += bottleneck.loads()[at];
                heads[job] = Math.min(heads[job], chains.head[t]);
                tails[job] = Math.min(tails[job], chains.ownTail[t]);
                firstTask[job] = Math.min(firstTask[job], t);
                lastTask[job] = Math.max(lastTask[job], t);
                sideBySide[job] |= chains.isFree(t) || bottleneck.machines().length == 0;
            }
        }
        offsets = new double[orders.length];
        floors = new double[orders.length];
        for (int job = 0; job < orders.length; job++) {
            // Work on one machine at a time ends at least half its length after its mean busy time.
            boolean inLine = !sideBySide[job]
                    && IntStream.rangeClosed(firstTask[job] + 1, lastTask[job]).allMatch(chains::isInLine);
            offsets[job] = (inLine ? loads[job] / 2 : 0) + tails[job] - p.due[orders[job]];
            floors[job] = Math.max(0, (double) chains.orderEnd[orders[job]] - p.due[orders[job]]);
        }
        machine = new FastMachine(supply, heads, loads);
    }

    /** How far the bound lies above that by precedence alone. */
    double gain(Budget budget) {
        double[] share = new double[orders.length];
        double[] excess = new double[orders.length];
        Arrays.fill(share, 1);
        double best = evaluate(share, excess);
        for (int step = 1; step < MOST_STEPS && !budget.spent(); step++) {
            double scale = Arrays.stream(excess).map(Math::abs).average().orElse(0) * Math.sqrt(step) * 2;
            if (scale == 0) {
                break;
            }
            Arrays.setAll(share, job -> Math.max(0, Math.min(1, share[job] + excess[job] / scale)));
            best = Math.max(best, evaluate(share, excess));
        }
        return Math.max(0, best);
    }

    private double evaluate(double[] share, double[] excess) {
        double[] keys = new double[orders.length];
        Arrays.setAll(keys, job -> -share[job] * (double) p.weight[orders[job]] / loads[job]);
        Arrays.setAll(excess, job -> offsets[job] - floors[job]);
        machine.run(
                keys, (job, from, until) -> excess[job] += (supply.moment(until) - supply.moment(from)) / loads[job]);
        double gain = 0;
        for (int job = 0; job < orders.length; job++) {
            gain += share[job] * (double) p.weight[orders[job]] * excess[job];
        }
        return gain;
    }
}

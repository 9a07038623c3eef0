package io.replan.solver.resources;

import io.replan.solver.model.Budget;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * The linear program that covers each task's time with sets of tasks that can run at once, in the least time. After
 * Mingozzi, Maniezzo, Ricciardelli and Bianco, "An exact algorithm for the resource-constrained project scheduling
 * problem based on a new mathematical formulation".
 *
 * <p>Only its prices are used. They are an imagined resource of which no moment has more than one unit, so the work
 * that is left, at those prices, is a bound anywhere in the search. They are checked in whole numbers, so rounding in
 * the simplex method can weaken a bound but never falsify it. For one thread.
 */
final class CoverProgram {
    private static final double TOLERANCE = 1e-7;
    private static final int UNIT = 1 << 22;
    private static final int SETS_A_TASK = 8;
    private static final int PIVOTS_BEFORE_RESET = 5000;

    private final HeaviestSet heaviest;
    private final int tasks;

    /** The inverse of the basis, by row; the basic variables' values; and the prices. */
    private final double[][] inverse;

    private final double[] value;
    private final double[] price;

    /** By row: whether its variable is a set, which costs time, or a task's surplus, which does not. */
    private final boolean[] costs;

    /** Sets that were worth a pivot lately. */
    private final long[] sets;

    private final double[] column;
    private final int[] weight;
    private final LongConsumer remember = this::remember;
    private int known;
    private int pivots = PIVOTS_BEFORE_RESET;

    CoverProgram(Network net) {
        tasks = net.tasks;
        heaviest = new HeaviestSet(net);
        inverse = new double[tasks][tasks];
        value = new double[tasks];
        price = new double[tasks];
        costs = new boolean[tasks];
        sets = new long[SETS_A_TASK * tasks];
        column = new double[tasks];
        weight = new int[tasks];
    }

    /**
     * Looks for prices at which the work that is left takes as long as may be, and gives up once it cannot take longer
     * than {@code enough}.
     *
     * @param left by task
     * @param shares gets the prices, as shares of {@code whole}
     * @return whether there are such prices
     */
    boolean price(int[] left, double enough, int[] shares, int whole, Budget budget) {
        if (pivots >= PIVOTS_BEFORE_RESET || !restore(left)) {
            reset(left);
        }
        for (int round = 0; round < 40 * tasks && !budget.spent(); round++) {
            if (descend() <= enough + TOLERANCE) {
                return false;
            }
            for (int t = 0; t < tasks; t++) {
                weight[t] = left[t] == 0 ? 0 : (int) (Math.max(0, Math.min(1, price[t])) * UNIT);
            }
            int most = heaviest.find(weight, UNIT, remember);
            if (most < 0) {
                return false;
            }
            double bound = 0;
            for (int t = 0; t < tasks; t++) {
                shares[t] = (int) ((long) weight[t] * whole / most);
                bound += (double) shares[t] * left[t] / whole;
            }
            if (most <= UNIT + tasks || (enough > 0 && bound > enough + 0.05)) {
                return true;
            }
        }
        return false;
    }

    private void remember(long set) {
        sets[known++ % sets.length] = set;
        known = known == 2 * sets.length ? sets.length : known;
    }

    /** Each task runs alone. */
    private void reset(int[] left) {
        for (int row = 0; row < tasks; row++) {
            Arrays.fill(inverse[row], 0);
            inverse[row][row] = 1;
            value[row] = left[row];
            price[row] = 1;
            costs[row] = true;
        }
        pivots = 0;
    }

    /** The dual simplex method, from the last basis to one that covers these times. */
    private boolean restore(int[] left) {
        for (int row = 0; row < tasks; row++) {
            double sum = 0;
            for (int t = 0; t < tasks; t++) {
                sum += inverse[row][t] * left[t];
            }
            value[row] = sum;
        }
        for (int step = 0; step < 4 * tasks; step++) {
            int row = 0;
            for (int other = 1; other < tasks; other++) {
                row = value[other] < value[row] ? other : row;
            }
            if (value[row] > -TOLERANCE) {
                return true;
            } else if (!replace(row)) {
                return false;
            }
        }
        return false;
    }

    private boolean replace(int row) {
        double[] rates = inverse[row];
        double least = Double.MAX_VALUE;
        long entering = 0;
        boolean isSet = false;
        for (int t = 0; t < tasks; t++) {
            if (rates[t] > 1e-6 && (Math.max(0, price[t]) + TOLERANCE) < least * rates[t]) {
                least = (Math.max(0, price[t]) + TOLERANCE) / rates[t];
                entering = 1L << t;
            }
        }
        for (int at = Math.min(known, sets.length) - 1; at >= 0; at--) {
            double rate = -sum(rates, sets[at]);
            if (rate > 1e-6) {
                double loss = Math.max(0, 1 - sum(price, sets[at])) + TOLERANCE;
                if (loss < least * rate) {
                    least = loss / rate;
                    entering = sets[at];
                    isSet = true;
                }
            }
        }
        if (entering != 0) {
            express(entering, isSet);
            pivot(row, entering, isSet);
        }
        return entering != 0;
    }

    /** The primal simplex method over the known sets. Returns the time that they need. */
    private double descend() {
        for (int step = 0; step < 10 * tasks && improve(); ) {
            step++;
        }
        double time = 0;
        for (int row = 0; row < tasks; row++) {
            time += costs[row] ? value[row] : 0;
        }
        return time;
    }

    private boolean improve() {
        double most = TOLERANCE;
        long entering = 0;
        boolean isSet = false;
        for (int t = 0; t < tasks; t++) {
            if (-price[t] > most) {
                most = -price[t];
                entering = 1L << t;
            }
        }
        for (int at = entering != 0 ? -1 : Math.min(known, sets.length) - 1; at >= 0; at--) {
            double gain = sum(price, sets[at]) - 1;
            if (gain > most) {
                most = gain;
                entering = sets[at];
                isSet = true;
            }
        }
        if (entering == 0) {
            return false;
        }
        express(entering, isSet);
        int leaving = -1;
        double least = Double.MAX_VALUE;
        for (int row = 0; row < tasks; row++) {
            if (column[row] > 1e-6 && Math.max(0, value[row]) + TOLERANCE < least * column[row]) {
                least = (Math.max(0, value[row]) + TOLERANCE) / column[row];
                leaving = row;
            }
        }
        if (leaving >= 0) {
            pivot(leaving, entering, isSet);
        }
        return leaving >= 0;
    }

    private void express(long members, boolean isSet) {
        for (int row = 0; row < tasks; row++) {
            column[row] = isSet ? sum(inverse[row], members) : -sum(inverse[row], members);
        }
    }

    private void pivot(int leaving, long members, boolean isSet) {
        double[] own = inverse[leaving];
        double reduced = isSet ? 1 - sum(price, members) : sum(price, members);
        double scale = 1 / column[leaving];
        for (int t = 0; t < tasks; t++) {
            own[t] *= scale;
        }
        value[leaving] *= scale;
        for (int row = 0; row < tasks; row++) {
            if (row != leaving && Math.abs(column[row]) > 1e-12) {
                add(inverse[row], own, -column[row]);
                value[row] -= column[row] * value[leaving];
            }
        }
        add(price, own, reduced);
        costs[leaving] = isSet;
        pivots++;
    }

    private static void add(double[] to, double[] row, double factor) {
        for (int t = 0; t < to.length; t++) {
            to[t] += factor * row[t];
        }
    }

    private static double sum(double[] byTask, long members) {
        double sum = 0;
        for (long left = members; left != 0; left &= left - 1) {
            sum += byTask[Long.numberOfTrailingZeros(left)];
        }
        return sum;
    }
}

package io.replan.solver.rigs;

import io.replan.solver.model.Budget;
import java.util.Arrays;

/**
 * A price for each machine's time: the dual of the assignment LP, found by subgradient ascent. Any prices give a lower
 * bound, since the jobs' cheapest costs must fit in the worth of the machines' time. Good ones also say which machines
 * suit a job.
 */
final class Prices {
    /** The share of a sum in floating point that covers its rounding. */
    static final double ROUNDING = 1e-9;

    private static final int MOST_STEPS = 300;
    private static final int PATIENCE = 6;
    private static final double MEMORY = 0.6;
    private static final double LEAST_PRICE = 1e-3;
    private static final double MOST_PRICE = 1e3;

    /** By machine; about 1. */
    final double[] price;

    /** By job: its least length times price. */
    final double[] cheapest;

    private final Rigs rigs;

    /** By job. */
    private final int[] cheapestOn;

    private Prices(Rigs rigs, double[] price) {
        this.rigs = rigs;
        this.price = price;
        cheapest = new double[rigs.jobs];
        cheapestOn = new int[rigs.jobs];
        settle();
    }

    /** The best prices found in a budget, given a makespan that some plan has. */
    static Prices of(Rigs rigs, long makespan, Budget budget) {
        double[] even = new double[rigs.machines];
        Arrays.fill(even, 1);
        Prices rough = new Prices(rigs, even).ascend(rigs.room(makespan), 0.1, budget.share(0.4));
        return rough.ascend(rigs.room(rough.bound(makespan)), 0.01, budget);
    }

    /** What a job costs on a machine beyond its cheapest. */
    double waste(int job, int machine) {
        return price[machine] * rigs.length[machine][job] - cheapest[job];
    }

    /** The least makespan that these prices allow, given one that some plan has. */
    long bound(long makespan) {
        long low = rigs.settled;
        long high = makespan;
        while (low < high) {
            long middle = (low + high) / 2;
            if (allows(rigs.room(middle))) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Whether each job and all later ones fit in the time after its release. */
    private boolean allows(int[] room) {
        double needed = 0;
        for (int job = rigs.jobs - 1; job >= 0; job--) {
            needed += cheapest[job];
            if (job == 0 || rigs.problem.release[rigs.task[job - 1]] < rigs.problem.release[rigs.task[job]]) {
                double worth = 0;
                for (int m = 0; m < rigs.machines; m++) {
                    worth += price[m] * Math.max(0, room[m] - rigs.arrival[m][job]);
                }
                if (needed * (1 - ROUNDING) > worth) {
                    return false;
                }
            }
        }
        return true;
    }

    private Prices ascend(int[] room, double firstStep, Budget budget) {
        double[] best = price.clone();
        double[] direction = new double[rigs.machines];
        double[] load = new double[rigs.machines];
        double bestUse = 0;
        double step = firstStep;
        int stale = 0;
        for (int round = 0; round < MOST_STEPS && step > 1e-5 && !budget.spent(); round++) {
            double use = use(room, load);
            if (use > bestUse) {
                bestUse = use;
                System.arraycopy(price, 0, best, 0, best.length);
                stale = 0;
                step *= 1.1;
            } else if (++stale % PATIENCE == 0) {
                step /= 2;
            }
            double steepest = Double.MIN_NORMAL;
            for (int m = 0; m < rigs.machines; m++) {
                direction[m] = MEMORY * direction[m] + load[m] - use * room[m];
                steepest = Math.max(steepest, Math.abs(direction[m]));
            }
            for (int m = 0; m < rigs.machines; m++) {
                double moved = price[m] * Math.exp(step * direction[m] / steepest);
                price[m] = Math.max(LEAST_PRICE, Math.min(MOST_PRICE, moved));
            }
            settle();
        }
        return new Prices(rigs, best);
    }

    /** The share of the machines' worth that the jobs use, each on its cheapest; also fills in those loads. */
    private double use(int[] room, double[] load) {
        Arrays.fill(load, 0);
        double needed = 0;
        for (int job = 0; job < rigs.jobs; job++) {
            load[cheapestOn[job]] += rigs.length[cheapestOn[job]][job];
            needed += cheapest[job];
        }
        double worth = LEAST_PRICE;
        for (int m = 0; m < rigs.machines; m++) {
            worth += price[m] * room[m];
        }
        return needed / worth;
    }

    private void settle() {
        Arrays.fill(cheapest, Double.MAX_VALUE);
        for (int m = 0; m < rigs.machines; m++) {
            offer(m, rigs.length[m], price[m]);
        }
    }

    private void offer(int machine, int[] length, double rate) {
        for (int job = 0; job < length.length; job++) {
            double cost = rate * length[job];
            if (cost < cheapest[job] && length[job] != Rigs.NEVER) {
                cheapest[job] = cost;
                cheapestOn[job] = machine;
            }
        }
    }
}

package io.replan.solver.rigs;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import java.util.Arrays;

/**
 * A Lagrangian bound that knows that jobs are whole and that machines wait for releases. Each job gets a reward, and
 * each machine alone packs the most reward that it can by a given makespan. If together they earn less than all the
 * rewards, no plan meets that makespan. Subgradient steps look for such rewards.
 */
final class KnapsackBound {
    private static final long MOST_CELLS = 1_000_000;
    private static final double MEMORY = 0.9;
    private static final int PATIENCE = 30;

    /** Steps leave out a pair whose reward is below this share of its cost. A proof uses every pair. */
    private static final double PROMISING = 0.7;

    private final Rigs rigs;
    private final Prices prices;
    private final double[] reward;
    private final double[] direction;

    /** By job: how many machines packed it. */
    private final int[] packed;

    /** By the work packed so far, from the last job backwards: the most reward. */
    private final double[] earned;

    /** By job, then by the work packed: whether the job is in that packing. */
    private final boolean[][] taken;

    private double step;
    private double bestShare;
    private int stale;

    KnapsackBound(Rigs rigs, Prices prices, long makespan) {
        this.rigs = rigs;
        this.prices = prices;
        int longest = longestRoom(rigs, makespan);
        reward = prices.cheapest.clone();
        direction = new double[rigs.jobs];
        packed = new int[rigs.jobs];
        earned = new double[longest + 1];
        taken = new boolean[rigs.jobs][longest + 1];
        step = 0.05 * Arrays.stream(reward).average().orElse(0);
    }

    /** Whether one machine's packing is quick enough, up to this makespan. */
    static boolean isAffordable(Rigs rigs, long makespan) {
        return (longestRoom(rigs, makespan) + 1L) * rigs.jobs <= MOST_CELLS;
    }

    private static int longestRoom(Rigs rigs, long makespan) {
        return Arrays.stream(rigs.room(makespan)).max().orElse(0);
    }

    /** Refutes the makespans from the incumbent's bound up to {@code most}, until the budget or the steps give out. */
    void raise(Incumbent incumbent, long most, Budget budget) {
        while (step > 1e-4 && incumbent.bound() <= most && !budget.spent()) {
            long makespan = incumbent.bound();
            int[] room = rigs.room(makespan);
            double share = share(room, PROMISING, budget);
            if (share * (1 - Prices.ROUNDING) > 1) {
                share = share(room, 0, budget);
            }
            if (share * (1 - Prices.ROUNDING) > 1) {
                incumbent.prove(makespan + 1);
                bestShare = 0;
            } else if (share > 0) {
                climb(share);
            }
        }
    }

    private void climb(double share) {
        if (share > bestShare) {
            bestShare = share;
            stale = 0;
        } else if (++stale % PATIENCE == 0) {
            step *= 0.7;
        }
        for (int job = 0; job < rigs.jobs; job++) {
            direction[job] = MEMORY * direction[job] + (1 - MEMORY) * (1 - share * packed[job]);
            reward[job] = Math.max(0, reward[job] + step * direction[job]);
        }
    }

    /** All the rewards over what the machines earn; 0 if the budget ran out. */
    private double share(int[] room, double promising, Budget budget) {
        Arrays.fill(packed, 0);
        double sum = Prices.ROUNDING;
        for (int m = 0; m < rigs.machines; m++) {
            if (budget.spent()) {
                return 0;
            }
            sum += pack(m, room[m], promising * prices.price[m]);
        }
        return Arrays.stream(reward).sum() / sum;
    }

    private double pack(int machine, int room, double leastRate) {
        int[] length = rigs.length[machine];
        Arrays.fill(earned, 0, room + 1, Double.NEGATIVE_INFINITY);
        earned[0] = 0;
        for (int job = rigs.jobs - 1; job >= 0; job--) {
            if (reward[job] >= leastRate * length[job]) {
                Arrays.fill(taken[job], 0, room + 1, false);
                add(job, length[job], room - rigs.arrival[machine][job]);
            }
        }
        int work = 0;
        for (int other = 1; other <= room; other++) {
            work = earned[other] > earned[work] ? other : work;
        }
        double most = earned[work];
        for (int job = 0; job < rigs.jobs; job++) {
            if (reward[job] >= leastRate * length[job] && taken[job][work]) {
                packed[job]++;
                work -= length[job];
            }
        }
        return most;
    }

    /** A job and all later ones must fit in the time after its release. */
    private void add(int job, int length, int time) {
        boolean[] row = taken[job];
        double gain = reward[job];
        for (int work = time; work >= length; work--) {
            double with = earned[work - length] + gain;
            if (with > earned[work]) {
                earned[work] = with;
                row[work] = true;
            }
        }
    }
}

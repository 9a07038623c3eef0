package io.replan.solver.server;

import static io.replan.solver.server.Neighbourhood.INSERT;
import static io.replan.solver.server.Neighbourhood.INSERT_BLOCK;
import static io.replan.solver.server.Neighbourhood.INSERT_REVERSED_BLOCK;
import static io.replan.solver.server.Neighbourhood.REVERSE_BLOCK;
import static io.replan.solver.server.Neighbourhood.SWAP;
import static io.replan.solver.server.Neighbourhood.SWAP_ADJACENT;
import static io.replan.solver.server.Neighbourhood.SWAP_BLOCKS;

import io.replan.solver.model.Budget;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Simulated annealing of a list. A tick lost at one place delays all the jobs behind it, so the temperature at a place
 * is in proportion to their weight, and the whole list sets at the same time. For one thread.
 */
final class Cooling {
    /** As often as each is drawn. */
    private static final Neighbourhood[] DRAWS = {
        SWAP, SWAP, SWAP, SWAP, SWAP, SWAP_ADJACENT, SWAP_BLOCKS, SWAP_BLOCKS,
        INSERT, INSERT, INSERT, INSERT_BLOCK, INSERT_BLOCK, INSERT_BLOCK, REVERSE_BLOCK, INSERT_REVERSED_BLOCK
    };

    /** The longest stretch of the list that one move rearranges, and about the longest block that it moves. */
    private static final int REACH = 40;

    private static final int BLOCK = 4;

    /** The last temperature, in mean job lengths. */
    private static final double COLD = 0.0012;

    /** So many mean weights are added at every place, to keep the end of the list from setting first. */
    private static final int BASE = 4;

    private static final int STEPS_A_ROUND = 500;

    /** The paper's rule of 2,000 steps without a gain, here for each job, and counting any change of cost. */
    private static final long IDLE_STEPS_A_JOB = 2000;

    private static final float[] ALLOWANCES = new float[1024];

    static {
        for (int k = 0; k < ALLOWANCES.length; k++) {
            ALLOWANCES[k] = (float) -Math.log((k + 0.5) / ALLOWANCES.length);
        }
    }

    private final Cell cell;
    private final SplittableRandom random;
    private final double meanLength;
    private final double spareWeight;
    private final long bound;

    Cooling(Cell cell, long seed) {
        this.cell = cell;
        random = new SplittableRandom(seed);
        meanLength = Arrays.stream(cell.length).average().orElse(0);
        spareWeight = BASE * Arrays.stream(cell.weight).average().orElse(0);
        bound = cell.bound() - cell.settledCost;
    }

    /**
     * Cools geometrically, so as to be cold when the budget is spent, and returns the best list seen. It stops sooner at
     * the lower bound, or when nothing changes any more.
     *
     * @param heat the first temperature, in mean job lengths
     */
    int[] run(int[] start, double heat, Budget budget) {
        TimedList plan = new TimedList(cell, start);
        int[] best = start.clone();
        long least = plan.cost();
        long idle = 0;
        for (double progress = budget.progress();
                progress < 1 && least > bound && idle < IDLE_STEPS_A_JOB * cell.jobs;
                progress = budget.progress()) {
            double temperature = meanLength * heat * Math.pow(COLD / heat, progress);
            for (int step = 0; step < STEPS_A_ROUND; step++) {
                idle = step(plan, temperature) ? 0 : idle + 1;
            }
            if (plan.cost() < least) {
                least = plan.cost();
                System.arraycopy(plan.list, 0, best, 0, best.length);
            }
        }
        return best;
    }

    /** Tries one neighbour, and says whether the cost changed. One random number gives all the draws. */
    private boolean step(TimedList plan, double temperature) {
        long bits = random.nextLong();
        Neighbourhood kind = DRAWS[(int) (bits & 15)];
        int drawn = 2 + (int) (((bits >> 4 & 255) * (bits >> 12 & 255) * Math.min(REACH, 2 * cell.jobs)) >> 16);
        int stretch = Math.min(cell.jobs, kind.stretch(drawn));
        int from = (int) (((bits >>> 40) * (cell.jobs - stretch + 1)) >> 24);
        int until = from + stretch;
        int block = Math.min(stretch / 2, 2 + (int) (((bits >> 20 & 255) * BLOCK) >> 8));
        kind.apply(plan.list, plan.trial, from, until, block, (bits >> 28 & 1) == 1);
        long change = plan.change(from, until);
        double weight = (double) plan.weightFrom[from] + spareWeight;
        if ((double) change <= temperature * weight * ALLOWANCES[(int) (bits >> 29 & 1023)]) {
            plan.accept(from, until);
            return change != 0;
        }
        plan.reject(from, until);
        return false;
    }
}

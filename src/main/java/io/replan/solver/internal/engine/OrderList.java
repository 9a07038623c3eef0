package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Anneals a list of whole jobs on a line whose {@link Stages} have several machines. The first stage takes the jobs in the
 * list's order, and each later one as they arrive, so a short job overtakes a long one. For one thread.
 */
final class OrderList {
    /** Temperatures, in typical times between two jobs' ends. */
    private static final double HOT = 0.12;

    private static final double COLD = 0.03;

    /** Where only the last end counts: how much the stages' own ends count, and within how many paces they compete. */
    private static final double STAGES_SHARE = 0.7;

    private static final double STAGES_BLEND = 2;

    /** There, so many moves take a job from or to one end of the list, where the line fills and drains. */
    private static final double END_MOVES = 0.5;

    private static final int CELLS_A_LOOK = 12_000;
    private static final int TRIALS_A_PAIR = 200;

    private final Stages stages;
    private final Dice dice;
    private final int jobs;

    /** By stage: about the least time from its last end to the line's. */
    private final double[] drain;

    /** The jobs in the order in which they arrive at the next stage: the time, and then the job. */
    private final long[] arrivals;

    private final int[] empty;
    private final int[] state;

    /** The times at which a stage's machines come free, rising. */
    private final int[] free;

    private final double[] stageEnds;
    private double cost;

    OrderList(Stages stages, Dice dice) {
        this.stages = stages;
        this.dice = dice;
        jobs = stages.jobs;
        arrivals = new long[jobs];
        empty = stages.emptyState();
        state = empty.clone();
        free = new int[empty.length + 1];
        stageEnds = new double[stages.machines.length];
        drain = new double[stageEnds.length];
        int[] tails = new int[jobs];
        for (int s = drain.length - 1; s >= 0; s--) {
            int[] times = stages.shortest[s];
            drain[s] = Arrays.stream(tails)
                    .sorted()
                    .limit(stages.machines[s].length)
                    .max()
                    .orElse(0);
            Arrays.setAll(tails, job -> tails[job] + times[job]);
        }
    }

    /** The best plan that it finds from a list. */
    Plan anneal(int[] first, Budget budget) {
        int[] list = first.clone();
        int[] tried = first.clone();
        int[] best = first.clone();
        double energy = time(list, null);
        double least = cost;
        double scale = stages.pace * (stages.deadline ? 1 : Math.sqrt(jobs));
        double most = (double) TRIALS_A_PAIR * jobs * jobs;
        long trials = 0;
        for (double progress = budget.progress();
                progress < 1;
                progress = Math.max(budget.progress(), (double) trials / most)) {
            double temperature = scale * HOT * Math.pow(COLD / HOT, progress);
            for (int cells = 0; cells < CELLS_A_LOOK; cells += jobs * drain.length, trials++) {
                vary(tried);
                double next = time(tried, null);
                if (next - energy <= temperature * dice.exponential()) {
                    energy = next;
                    System.arraycopy(tried, 0, list, 0, jobs);
                    System.arraycopy(tried, 0, best, 0, cost <= least ? jobs : 0);
                    least = Math.min(least, cost);
                } else {
                    System.arraycopy(list, 0, tried, 0, jobs);
                }
            }
        }
        Stages.Sketch sketch = stages.new Sketch();
        time(best, sketch);
        return sketch.plan();
    }

    private void vary(int[] list) {
        int one = dice.below(jobs);
        int two = stages.deadline ? dice.below(jobs) : Math.floorMod(one + dice.below(21) - 10, jobs);
        if (stages.deadline && dice.chance(END_MOVES)) {
            int inside = Math.min(jobs - 1, (int) (dice.exponential() * 2 * stages.machines[0].length));
            int end = dice.chance(0.5) ? inside : jobs - 1 - inside;
            boolean leaves = dice.chance(0.5);
            one = leaves ? end : one;
            two = leaves ? two : end;
        }
        int job = list[one];
        if (dice.chance(0.5)) {
            list[one] = list[two];
        } else if (one < two) {
            System.arraycopy(list, one + 1, list, one, two - one);
        } else {
            System.arraycopy(list, two, list, two + 1, one - two);
        }
        list[two] = job;
    }

    /** Sets {@link #cost}, and returns what annealing lowers. */
    private double time(int[] list, Stages.@Nullable Sketch sketch) {
        System.arraycopy(empty, 0, state, 0, state.length);
        for (int at = 0; at < jobs; at++) {
            arrivals[at] = (long) stages.release[list[at]] << 32 | list[at];
        }
        for (int s = 0; s < stageEnds.length; s++) {
            stageEnds[s] = drain[s] + (stages.interchangeable && sketch == null ? passAlike(s) : pass(s, sketch));
        }
        cost = 0;
        for (long arrival : arrivals) {
            cost = stages.cost(cost, (int) arrival, (int) (arrival >> 32));
        }
        if (!stages.deadline) {
            return cost;
        }
        double blend = STAGES_BLEND * stages.pace;
        double latest = Arrays.stream(stageEnds).max().orElse(0);
        double sum = 0;
        for (double end : stageEnds) {
            sum += Math.exp((end - latest) / blend);
        }
        return (1 - STAGES_SHARE) * cost + STAGES_SHARE * (latest + blend * Math.log(sum));
    }

    /** Takes all jobs through a stage, and returns when its machines are done, on average. */
    private double pass(int stage, Stages.@Nullable Sketch sketch) {
        for (int at = 0; at < jobs; at++) {
            int job = (int) arrivals[at];
            arrive(at, job, stages.visit(stage, job, (int) (arrivals[at] >> 32), state, sketch));
        }
        return Arrays.stream(stages.machines[stage])
                .map(on -> state[on])
                .average()
                .orElse(0);
    }

    /** The same where it does not matter which machine a job gets, so that only their sorted times are kept. */
    private double passAlike(int stage) {
        int count = stages.machines[stage].length;
        for (int k = 0; k < count; k++) {
            free[k] = state[stages.machines[stage][k]];
        }
        Arrays.sort(free, 0, count);
        free[count] = Integer.MAX_VALUE;
        int[] times = stages.shortest[stage];
        int[] visits = stages.visits[stage];
        for (int at = 0; at < jobs; at++) {
            int job = (int) arrivals[at];
            int end = (int) (arrivals[at] >> 32);
            if (visits[job] != 0) {
                end = Math.max(end, free[0]) + times[job];
                for (int k = 0; k < count; k++) {
                    free[k] = Math.min(Math.max(end, free[k]), free[k + 1]);
                }
            }
            arrive(at, job, end);
        }
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += free[k];
        }
        return sum / count;
    }

    /** Sorts a job in among those that have passed the stage. */
    private void arrive(int passed, int job, int time) {
        long arrival = (long) time << 32 | job;
        int at = passed;
        for (; at > 0 && arrivals[at - 1] > arrival; at--) {
            arrivals[at] = arrivals[at - 1];
        }
        arrivals[at] = arrival;
    }
}

package io.replan.solver.calm;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The previous schedule's machines and sequences for a problem's tasks, against which a plan's moves are counted. */
public final class Anchor {
    final Problem problem;

    /** By task: its place in the previous schedule; negative for a new one. */
    final int[] rank;

    /** By task: its previous machine; negative where it had none that it can use now. */
    final int[] machine;

    /** By task: the one before it on its previous machine, or -1. */
    final int[] ahead;

    /** The tasks that cost nothing to move, since they are new or cannot stay. */
    final int[] loose;

    private final int resized;

    /** By machine: where its piles begin in a counter's array. */
    private final int[] firstPile;

    /** With {@code resized} batches that differ from the previous ones, each of which counts as one move. */
    public Anchor(Problem problem, int[] rank, int[] machine, int resized) {
        this.problem = problem;
        this.rank = rank;
        this.machine = machine;
        this.resized = resized;
        loose = IntStream.range(0, problem.tasks).filter(t -> !holds(t)).toArray();
        ahead = new int[problem.tasks];
        firstPile = new int[problem.machines + 1];
        int[] last = new int[problem.machines];
        Arrays.fill(last, -1);
        Arrays.fill(ahead, -1);
        long[] byRank = IntStream.range(0, problem.tasks)
                .filter(this::holds)
                .mapToLong(t -> (long) rank[t] << 32 | t)
                .sorted()
                .toArray();
        for (long entry : byRank) {
            int task = (int) entry;
            ahead[task] = last[machine[task]];
            last[machine[task]] = task;
            firstPile[machine[task] + 1]++;
        }
        Arrays.parallelPrefix(firstPile, Integer::sum);
    }

    /** Whether a task has a place that it can keep. */
    boolean holds(int task) {
        return rank[task] >= 0 && machine[task] >= 0;
    }

    /** Whether any task has. */
    public boolean holdsAny() {
        return loose.length < problem.tasks;
    }

    /** The fewest tasks that must be picked up to turn the previous sequences into a plan's. */
    public int moved(Plan plan) {
        return new Counter().moved(plan.sequence, plan.machine);
    }

    /** Counts moves by patience sorting: a machine's longest run in the old order stays. For one thread. */
    final class Counter {
        private final int[] tops = new int[firstPile[problem.machines]];
        private final int[] nextPile = new int[problem.machines];

        int moved(int[] sequence, int[] on) {
            System.arraycopy(firstPile, 0, nextPile, 0, nextPile.length);
            int staying = 0;
            for (int task : sequence) {
                int m = on[task];
                if (m >= 0 && m == machine[task]) {
                    int pile = nextPile[m];
                    if (pile == firstPile[m] || tops[pile - 1] < rank[task]) {
                        nextPile[m]++;
                        staying++;
                    } else {
                        pile = -Arrays.binarySearch(tops, firstPile[m], pile, rank[task]) - 1;
                    }
                    tops[pile] = rank[task];
                }
            }
            return tops.length - staying + resized;
        }
    }
}

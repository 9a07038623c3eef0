package io.replan.solver.internal.engine;

import io.replan.solver.model.Problem;
import java.util.Arrays;

/** The window's tasks on each machine as arrays, with the running sums that estimates need. For one thread. */
final class Queues {
    /** By machine: its tasks, from index 1 on. At 0 is the node before them. */
    final int[][] nodes;

    final int[] length;

    /** By machine: whether tasks may go there. */
    final boolean[] open;

    /** By machine: its first task after the window, or {@link Sequences#END}. */
    final int[] follower;

    /** By task: its index on its machine. */
    final int[] index;

    /** By task: the sum of {@link Slopes#ownRate}, and of idle time, up to and with it. */
    final double[] rateSum;

    final int[] idleSum;

    private final Problem p;
    private final Solution solution;
    private final Slopes slopes;

    Queues(Solution solution, Slopes slopes) {
        this.solution = solution;
        this.slopes = slopes;
        p = solution.p;
        nodes = new int[p.machines][4];
        length = new int[p.machines];
        open = new boolean[p.machines];
        follower = new int[p.machines];
        index = new int[p.tasks];
        rateSum = new double[p.tasks];
        idleSum = new int[p.tasks];
    }

    /** Finds where a window begins on each machine, in the whole plan that was just loaded. */
    void frame(Window window) {
        for (int m = 0; m < p.machines; m++) {
            nodes[m][0] = solution.sequences.head(m);
            open[m] = window.open()[m];
        }
        for (int at = 0; at < window.from(); at++) {
            int on = solution.sequences.machine[solution.list[at]];
            if (on >= 0) {
                nodes[on][0] = solution.list[at];
            }
        }
    }

    void refresh() {
        Sequences sequences = solution.sequences;
        for (int m = 0; m < p.machines; m++) {
            int count = 0;
            double rates = 0;
            int idle = 0;
            int task = open[m] ? sequences.next[nodes[m][0]] : Sequences.END;
            for (; task != Sequences.END && solution.place[task] != Solution.OUTSIDE; task = sequences.next[task]) {
                if (++count == nodes[m].length) {
                    nodes[m] = Arrays.copyOf(nodes[m], 2 * count);
                }
                int busy = solution.times.setupWork[task] + sequences.work[task] + slopes.lag[task];
                idle += slopes.end[task] - slopes.end[nodes[m][count - 1]] - busy;
                rates += slopes.ownRate[task];
                nodes[m][count] = task;
                index[task] = count;
                rateSum[task] = rates;
                idleSum[task] = idle;
            }
            length[m] = count;
            follower[m] = task;
        }
    }

    /** The index of a machine's last node that ends by a time; 0 where none does. */
    int lastEndingBy(int machine, int time) {
        int[] queue = nodes[machine];
        int low = 0;
        for (int count = length[machine] + 1; count > 1; count -= count / 2) {
            low = slopes.end[queue[low + count / 2]] <= time ? low + count / 2 : low;
        }
        return low;
    }
}

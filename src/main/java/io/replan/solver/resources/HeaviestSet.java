package io.replan.solver.resources;

import io.replan.solver.search.project.Project;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * Finds the heaviest set of tasks that can all run at once: a knapsack in several resources that takes at most one task
 * of a chain. Depth first by chain, bounded by the same knapsack in each resource alone. For one thread.
 */
final class HeaviestSet {
    /** Larger capacities are scaled down to this in the bounds, and amounts rounded down. */
    private static final int GRAIN = 31;

    private static final int MOST_BOUNDS = 4;
    private static final int MOST_VISITS = 100_000;

    private final Network net;
    private final int words;
    private final int bounds;

    /** Each chain's tasks. */
    private final long[] chains;

    /** By bound: the capacity; and by bound, then task: the amount. */
    private final int[] capacity;

    private final int[][] amount;

    /** By task: its amounts in all bounds, a byte for each. */
    private final int[] amounts;

    /** By bound, then first chain, then capacity: the most weight that fits. */
    private final int[][] most;

    private final long[] room;
    private int[] weight = {};
    private LongConsumer heavier = set -> {};
    private int best;
    private int visits;

    HeaviestSet(Network net) {
        this.net = net;
        words = net.packing.words;
        Project project = net.project;
        chains = chains(project);
        int[] scarce = scarcest(project);
        bounds = scarce.length;
        capacity = new int[bounds];
        amount = new int[bounds][net.tasks];
        amounts = new int[net.tasks];
        for (int b = 0; b < bounds; b++) {
            int whole = Math.max(1, project.capacity[scarce[b]]);
            capacity[b] = Math.min(GRAIN, whole);
            for (int t = 0; t < net.tasks; t++) {
                amount[b][t] = (int) ((long) amountOf(project, t, scarce[b]) * capacity[b] / whole);
                amounts[t] |= amount[b][t] << (Byte.SIZE * b);
            }
        }
        most = new int[bounds][(chains.length + 1) * (GRAIN + 1)];
        room = new long[(net.tasks + 1) * words];
    }

    /**
     * The most that a set can weigh, or {@code least} if that is more; -1 where it takes too long to say.
     *
     * @param heavier is told of ever heavier sets above {@code least}
     */
    int find(int[] weight, int least, LongConsumer heavier) {
        this.weight = weight;
        this.heavier = heavier;
        long weighty = 0;
        for (int t = 0; t < net.tasks; t++) {
            weighty |= weight[t] > 0 ? 1L << t : 0;
        }
        int left = 0;
        for (int b = 0; b < bounds; b++) {
            tabulate(b, weighty);
            left |= capacity[b] << (Byte.SIZE * b);
        }
        best = least;
        visits = 0;
        net.empty(room, 0);
        extend(0, 0, weighty, 0, left);
        return visits > MOST_VISITS ? -1 : best;
    }

    private void extend(int firstChain, long set, long candidates, int sum, int left) {
        if (sum > best) {
            best = sum;
            heavier.accept(set);
        }
        int at = Long.bitCount(set) * words;
        for (int chain = firstChain; chain < chains.length && visits <= MOST_VISITS; chain++) {
            long members = candidates & chains[chain];
            if (members != 0 && sum + bound(chain, left) <= best) {
                return;
            }
            for (; members != 0; members &= members - 1) {
                int t = Long.numberOfTrailingZeros(members);
                visits++;
                if (net.fits(t, room, at) && sum + weight[t] + bound(chain + 1, left - amounts[t]) > best) {
                    net.take(t, room, at, at + words);
                    extend(chain + 1, set | 1L << t, candidates & net.beside[t], sum + weight[t], left - amounts[t]);
                }
            }
        }
    }

    private int bound(int chain, int left) {
        int least = Integer.MAX_VALUE / 2;
        for (int b = 0; b < bounds; b++) {
            least = Math.min(least, most[b][chain * (GRAIN + 1) + (left >>> (Byte.SIZE * b) & 0xff)]);
        }
        return least;
    }

    private void tabulate(int b, long weighty) {
        int[] table = most[b];
        for (int chain = chains.length - 1; chain >= 0; chain--) {
            int here = chain * (GRAIN + 1);
            int next = here + GRAIN + 1;
            System.arraycopy(table, next, table, here, GRAIN + 1);
            for (long members = weighty & chains[chain]; members != 0; members &= members - 1) {
                int t = Long.numberOfTrailingZeros(members);
                for (int c = amount[b][t]; c <= capacity[b]; c++) {
                    table[here + c] = Math.max(table[here + c], table[next + c - amount[b][t]] + weight[t]);
                }
            }
        }
    }

    /** Covers the tasks with chains, each task going behind the end of one that it waits for where there is one. */
    private static long[] chains(Project project) {
        long[] chains = new long[project.tasks];
        int count = 0;
        for (int t = 0; t < project.tasks; t++) {
            int found = count;
            for (int earlier : project.problem.before[t]) {
                for (int chain = 0; chain < count; chain++) {
                    found = Long.highestOneBit(chains[chain]) == 1L << earlier ? chain : found;
                }
            }
            chains[found] |= 1L << t;
            count = Math.max(count, found + 1);
        }
        return Arrays.copyOf(chains, count);
    }

    private static int[] scarcest(Project project) {
        double[] load = new double[project.capacity.length];
        for (int t = 0; t < project.tasks; t++) {
            for (int k = 0; k < project.needs[t].length; k++) {
                int r = project.needs[t][k];
                load[r] += (double) project.duration[t] * project.amounts[t][k] / Math.max(1, project.capacity[r]);
            }
        }
        return IntStream.range(0, load.length)
                .boxed()
                .sorted(Comparator.comparingDouble(r -> -load[r]))
                .limit(MOST_BOUNDS)
                .mapToInt(r -> r)
                .toArray();
    }

    private static int amountOf(Project project, int task, int resource) {
        for (int k = 0; k < project.needs[task].length; k++) {
            if (project.needs[task][k] == resource) {
                return project.amounts[task][k];
            }
        }
        return 0;
    }
}

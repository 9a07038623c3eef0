package io.replan.solver.rigs;

import io.replan.solver.model.Budget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The paper's algorithm A_P: dynamic programming over the jobs by release date, keeping the best K partial plans.
 *
 * <p>The paper ranks them by makespan, which ties heavily. Here they rank by the priced time that they have used, and by
 * how evenly the machines would end if the rest went as in a known plan. Equal ones merge, and those that cannot meet
 * the target are dropped. So a pass that never had more than K, and found nothing, proves that nothing meets it.
 */
final class Beam {
    private static final int MOST_CHILDREN = 60_000;
    private static final int MOST_LINKS = 3_000_000;

    private final Rigs rigs;
    private final Prices prices;
    private final int width;
    private final int machines;
    private final boolean limited;

    /** A partial plan is each machine's free time and then, where there are limits, each machine's count. */
    private final int stride;

    private final int[] room;

    /** By machine: the work that the known plan still has for it. */
    private final int[] ahead;

    /** By job, then by partial plan: its parent times the machines, plus the job's machine. */
    private final int[][] links;

    /** Rank in the high half, link in the low. */
    private final long[] children;

    private final int[] seen;
    private int[] states;
    private int[] next;
    private int size = 1;
    private double spare;
    private boolean complete = true;

    /** For one pass, in search of a plan that ends by {@code target}. */
    Beam(Rigs rigs, Prices prices, int width, long target) {
        this.rigs = rigs;
        this.prices = prices;
        this.width = width;
        machines = rigs.machines;
        limited = rigs.problem.traits.taskLimits();
        stride = limited ? 2 * machines : machines;
        room = rigs.room(target);
        ahead = new int[machines];
        links = new int[rigs.jobs][];
        children = new long[width * machines];
        seen = new int[Integer.highestOneBit(4 * width)];
        states = new int[width * stride];
        next = new int[width * stride];
    }

    /** The largest K whose memory, and whose time for one job, are modest. */
    static int widest(Rigs rigs) {
        return Math.max(1, Math.min(MOST_CHILDREN / rigs.machines, MOST_LINKS / rigs.jobs));
    }

    /** Each job's machine in the best plan found that keeps the limits and meets the target, or null. */
    int @Nullable [] search(int[] known, Budget budget) {
        for (int m = 0; m < machines; m++) {
            spare += prices.price[m] * room[m] * (1 + Prices.ROUNDING);
        }
        for (int job = 0; job < rigs.jobs; job++) {
            ahead[known[job]] += rigs.length[known[job]][job];
            spare -= prices.cheapest[job];
        }
        for (int job = 0; job < rigs.jobs && size > 0; job++) {
            if (budget.spent()) {
                complete = false;
                return null;
            }
            ahead[known[job]] -= rigs.length[known[job]][job];
            spare += prices.cheapest[job];
            int count = 0;
            for (int state = 0; state < size; state++) {
                count = expand(job, state, count);
            }
            keep(job, count);
        }
        return size == 0 ? null : traceBack(shortest());
    }

    /** Whether the pass dropped no partial plan for want of width or time. */
    boolean isComplete() {
        return complete;
    }

    private int expand(int job, int state, int firstChild) {
        int base = state * stride;
        int left = rigs.jobs - job - 1;
        double used = 0;
        double overrun = 0;
        int owed = 0;
        for (int m = 0; m < machines; m++) {
            used += prices.price[m] * states[base + m];
            overrun += overrun(m, states[base + m]);
            owed += limited ? Math.max(0, rigs.problem.minTasks[m] - states[base + machines + m]) : 0;
        }
        // An overrun costs less to mend while there are many jobs left to mend it with.
        double urgency = 1 / ((left + 1) * Math.max(1, prices.cheapest[job]));
        int count = firstChild;
        for (int m = 0; m < machines; m++) {
            int free = states[base + m];
            int end = Math.max(free, rigs.arrival[m][job]) + rigs.length[m][job];
            double childUsed = used + prices.price[m] * (end - free);
            if (end <= room[m]
                    && childUsed <= spare
                    && (!limited || admits(m, states[base + machines + m], owed - left))) {
                double rank = childUsed + urgency * Math.max(0, overrun - overrun(m, free) + overrun(m, end));
                children[count++] = (long) Float.floatToRawIntBits((float) rank) << 32 | (state * machines + m);
            }
        }
        return count;
    }

    private double overrun(int machine, int free) {
        double over = prices.price[machine] * Math.max(0, free + ahead[machine] - room[machine]);
        return over * over;
    }

    /** {@code shortfall} is by how many jobs those after this one fall short of what the machines are owed. */
    private boolean admits(int machine, int count, int shortfall) {
        return count < rigs.problem.maxTasks[machine] && shortfall <= (count < rigs.problem.minTasks[machine] ? 1 : 0);
    }

    private void keep(int job, int count) {
        if (count > width) {
            Arrays.sort(children, 0, count);
        }
        Arrays.fill(seen, -1);
        links[job] = new int[Math.min(width, count)];
        size = 0;
        int at = 0;
        for (; at < count && size < width; at++) {
            int link = (int) children[at];
            write(job, link / machines, link % machines);
            if (isNew()) {
                links[job][size++] = link;
            }
        }
        complete &= at == count;
        int[] old = states;
        states = next;
        next = old;
    }

    private void write(int job, int parent, int machine) {
        int base = size * stride;
        System.arraycopy(states, parent * stride, next, base, stride);
        next[base + machine] = Math.max(next[base + machine], rigs.arrival[machine][job]) + rigs.length[machine][job];
        if (limited) {
            next[base + machines + machine]++;
        }
        // Time before the next release is lost, so plans that differ only there are one.
        for (int m = 0; m < machines && job + 1 < rigs.jobs; m++) {
            next[base + m] = Math.max(next[base + m], Math.min(room[m], rigs.arrival[m][job + 1]));
        }
    }

    private boolean isNew() {
        int base = size * stride;
        int hash = 0;
        for (int at = base; at < base + stride; at++) {
            hash = (hash + next[at]) * 0x9E3779B1;
        }
        int slot = (hash ^ hash >>> 15) & (seen.length - 1);
        for (; seen[slot] >= 0; slot = (slot + 1) & (seen.length - 1)) {
            if (Arrays.equals(next, base, base + stride, next, seen[slot], seen[slot] + stride)) {
                return false;
            }
        }
        seen[slot] = base;
        return true;
    }

    private int shortest() {
        int best = 0;
        int bestSpan = Integer.MAX_VALUE;
        for (int state = 0; state < size; state++) {
            int span = 0;
            for (int m = 0; m < machines; m++) {
                span = Math.max(span, rigs.moment(m, states[state * stride + m]));
            }
            if (span < bestSpan) {
                bestSpan = span;
                best = state;
            }
        }
        return best;
    }

    private int[] traceBack(int last) {
        int[] machineOf = new int[rigs.jobs];
        int state = last;
        for (int job = rigs.jobs - 1; job >= 0; job--) {
            machineOf[job] = links[job][state] % machines;
            state = links[job][state] / machines;
        }
        return machineOf;
    }
}

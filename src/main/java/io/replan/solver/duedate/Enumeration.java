package io.replan.solver.duedate;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Depth-first branch and bound over the jobs, shortest first, for shops small enough that the bound's last few ticks
 * matter. Once every machine is past the due date, dealing the rest is optimal.
 */
final class Enumeration {
    static final int MOST_JOBS = 150;
    static final int MOST_MACHINES = 30;
    private static final int MOST_REMEMBERED = 100_000;
    private static final int NODES_A_QUESTION = 32;

    private final Presses presses;
    private final OmegaBound bound;
    private final Incumbent incumbent;
    private final Budget budget;
    private final long[] free;
    private final int[] machineOf;

    /** The least tardiness with which the search has come to each job and set of free times. */
    private final Map<LongBuffer, Long> reached = new HashMap<>();

    private long best;
    private long nodes;

    private Enumeration(Presses presses, Queues known, Incumbent incumbent, Budget budget) {
        this.presses = presses;
        this.incumbent = incumbent;
        this.budget = budget;
        bound = new OmegaBound(presses, known);
        best = known.tardiness();
        free = presses.start.clone();
        machineOf = new int[presses.jobs];
    }

    /** Offers every plan that betters the known one, and says whether it finished, which proves the best. */
    static boolean run(Presses presses, Queues known, Incumbent incumbent, Budget budget) {
        Enumeration search = new Enumeration(presses, known, incumbent, budget);
        boolean finished = search.branch(0, 0);
        if (finished) {
            incumbent.prove(presses.cost(search.best));
        }
        return finished;
    }

    private boolean branch(int job, long tardiness) {
        if (++nodes % NODES_A_QUESTION == 0 && budget.spent()) {
            return false;
        }
        int machine = nextFree(Long.MIN_VALUE);
        if (job == presses.jobs) {
            if (tardiness < best) {
                best = tardiness;
                incumbent.offer(presses.plan(machineOf));
            }
            return true;
        } else if (free[machine] >= 0) {
            return place(job, machine, tardiness);
        } else if (tardiness + bound.of(job, free) >= best || !isNew(job, tardiness)) {
            return true;
        }
        for (; machine >= 0; machine = nextFree(free[machine])) {
            if (!place(job, machine, tardiness)) {
                return false;
            }
        }
        return true;
    }

    private boolean place(int job, int machine, long tardiness) {
        machineOf[job] = machine;
        free[machine] += presses.length[job];
        boolean finished = branch(job + 1, tardiness + Math.max(0, free[machine]));
        free[machine] -= presses.length[job];
        return finished;
    }

    /** One of the machines that come free first after a time, or -1. */
    private int nextFree(long after) {
        int next = -1;
        for (int m = 0; m < free.length; m++) {
            if (free[m] > after && (next < 0 || free[m] < free[next])) {
                next = m;
            }
        }
        return next;
    }

    private boolean isNew(int job, long tardiness) {
        long[] state = Arrays.copyOf(free, free.length + 1);
        Arrays.sort(state, 0, free.length);
        state[free.length] = job;
        LongBuffer key = LongBuffer.wrap(state);
        if (reached.getOrDefault(key, Long.MAX_VALUE) <= tardiness) {
            return false;
        } else if (reached.size() < MOST_REMEMBERED) {
            reached.put(key, tardiness);
        }
        return true;
    }
}

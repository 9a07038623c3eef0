package io.replan.solver.server;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Depth-first branch and bound over the lists of a few jobs, with LB1 and LB2. */
final class ListSearch {
    static final int MOST_JOBS = 18;
    private static final int MOST_REMEMBERED = 200_000;
    private static final int NODES_A_QUESTION = 64;

    private final Cell cell;
    private final Incumbent incumbent;
    private final Budget budget;
    private final int[] list;

    /** The jobs in the order in which to try them. */
    private final int[] known;

    /** The least cost with which the search has come to each set of open jobs and gaps between the machines. */
    private final Map<IntBuffer, Long> reached = new HashMap<>();

    private long best;
    private long nodes;

    private ListSearch(Cell cell, Incumbent incumbent, Budget budget) {
        this.cell = cell;
        this.incumbent = incumbent;
        this.budget = budget;
        list = new int[cell.jobs];
        known = cell.listOf(incumbent.best());
        best = Long.MAX_VALUE;
    }

    /** Offers the best list that it finds, and says whether it finished. */
    static boolean run(Cell cell, Incumbent incumbent, Budget budget) {
        ListSearch search = new ListSearch(cell, incumbent, budget);
        boolean finished = search.branch((1 << cell.jobs) - 1, cell.ready, 0);
        if (finished && cell.exact) {
            incumbent.prove(cell.settledCost + search.best);
        }
        return finished;
    }

    private boolean branch(int open, int[] state, long cost) {
        if (++nodes % NODES_A_QUESTION == 0 && budget.spent()) {
            return false;
        } else if (open == 0) {
            if (cost < best) {
                best = cost;
                incumbent.offer(cell.plan(list));
            }
            return true;
        } else if (cost + cell.bound(state, job -> (open >> job & 1) == 1) >= best || !isNew(open, state, cost)) {
            return true;
        }
        for (int job : known) {
            if ((open >> job & 1) == 1) {
                list[cell.jobs - Integer.bitCount(open)] = job;
                int[] next = state.clone();
                long added = cell.weight[job] * cell.load(next, job);
                if (!branch(open ^ 1 << job, next, cost + added)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean isNew(int open, int[] state, long cost) {
        int[] gaps = new int[state.length];
        Arrays.setAll(gaps, m -> m == 0 ? open : state[m] - state[0]);
        long committed = cost;
        for (int job = 0; job < cell.jobs; job++) {
            committed += (open >> job & 1) * cell.weight[job] * state[0];
        }
        IntBuffer key = IntBuffer.wrap(gaps);
        if (reached.getOrDefault(key, Long.MAX_VALUE) <= committed) {
            return false;
        } else if (reached.size() < MOST_REMEMBERED) {
            reached.put(key, committed);
        }
        return true;
    }
}

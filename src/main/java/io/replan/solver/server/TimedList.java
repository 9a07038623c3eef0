package io.replan.solver.server;

import java.util.Arrays;

/**
 * A list with the state before each place, so that a change is timed only from its first place until the machines are
 * in step with the old plan again. From there on every job shifts by the same time. For one thread.
 */
final class TimedList {
    final int[] list;

    /** The list as it would be. It differs only while a change is being tried. */
    final int[] trial;

    /** By place: the weight of the jobs from it on. */
    final long[] weightFrom;

    private final Cell cell;
    private final int machines;

    /** By place, then by machine: the state before it, counted from its own first time. */
    private final int[] gaps;

    /** By place: what it adds to the cost. That is its job's length, and the wait that it makes for all later ones. */
    private final long[] share;

    private final int[] state;
    private long cost;

    TimedList(Cell cell, int[] first) {
        this.cell = cell;
        machines = cell.machines;
        list = first.clone();
        trial = first.clone();
        weightFrom = new long[cell.jobs + 1];
        gaps = new int[(cell.jobs + 1) * machines];
        share = new long[cell.jobs];
        state = new int[machines];
        weightFrom[0] = Arrays.stream(cell.weight).sum();
        for (int m = 0; m < machines; m++) {
            gaps[m] = cell.ready[m] - cell.ready[0];
        }
        cost = weightFrom[0] * cell.ready[0];
        accept(0, cell.jobs);
    }

    long cost() {
        return cost;
    }

    /** What the trial would add to the cost, given that it differs only in these places. */
    long change(int from, int until) {
        return machines == 2 ? changeForTwo(from, until) : walk(from, until, false);
    }

    void accept(int from, int until) {
        System.arraycopy(trial, from, list, from, until - from);
        cost += walk(from, until, true);
    }

    void reject(int from, int until) {
        System.arraycopy(list, from, trial, from, until - from);
    }

    private long walk(int from, int until, boolean keep) {
        System.arraycopy(gaps, from * machines, state, 0, machines);
        long behind = weightFrom[from];
        long change = 0;
        for (int at = from; at < trial.length; at++) {
            int job = trial[at];
            behind -= cell.weight[job];
            long added = cell.weight[job] * cell.load(state, job) + behind * state[0];
            change += added - share[at];
            boolean inStep = at + 1 >= until;
            for (int m = machines - 1; m >= 0; m--) {
                state[m] -= state[0];
                inStep &= state[m] == gaps[(at + 1) * machines + m];
            }
            if (keep) {
                share[at] = added;
                weightFrom[at + 1] = behind;
                System.arraycopy(state, 0, gaps, (at + 1) * machines, machines);
            }
            if (inStep) {
                break;
            }
        }
        return change;
    }

    /** {@link #walk} for the paper's case, in which the state is one number. */
    private long changeForTwo(int from, int until) {
        int gap = gaps[2 * from + 1];
        long behind = weightFrom[from];
        long change = 0;
        for (int at = from; at < trial.length; at++) {
            int job = trial[at];
            int length = cell.length[job];
            int wait = Math.max(cell.setup[job], Math.min(gap, length));
            gap = Math.max(gap, length) - wait;
            behind -= cell.weight[job];
            change += cell.weight[job] * length + behind * wait - share[at];
            if (at + 1 >= until && gap == gaps[2 * at + 3]) {
                break;
            }
        }
        return change;
    }
}

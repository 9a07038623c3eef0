package io.replan.solver.internal.engine;

import io.replan.solver.model.Problem;
import java.util.Arrays;

/**
 * Follows the published sequences while a plan is dispatched, to tell which choices would move a task. Passing over a
 * machine's next task moves that one; taking any other out of its turn moves the one taken. For one thread.
 */
final class KeptOrder {
    private static final int NONE = -1;

    private final PreviousPlan previous;

    /** By machine, its first task in the published plan; by task, the one after it there. */
    private final int[] first;

    private final int[] following;

    /** By machine: the first of its tasks that can still keep its place. */
    private final int[] due;

    /** By task: whether it has no place left to keep, being new, passed over or placed. */
    private final boolean[] loose;

    KeptOrder(Problem p, PreviousPlan previous) {
        this.previous = previous;
        first = new int[p.machines];
        following = new int[p.tasks];
        due = new int[p.machines];
        loose = new boolean[p.tasks];
        Arrays.fill(first, NONE);
        long[] byRank = new long[previous.held];
        for (int t = 0, count = 0; t < p.tasks; t++) {
            if (previous.home[t] >= 0) {
                byRank[count++] = (long) previous.rank[t] << 32 | t;
            }
        }
        Arrays.sort(byRank);
        for (int at = byRank.length - 1; at >= 0; at--) {
            int task = (int) byRank[at];
            following[task] = first[previous.home[task]];
            first[previous.home[task]] = task;
        }
    }

    void reset() {
        System.arraycopy(first, 0, due, 0, due.length);
        for (int t = 0; t < loose.length; t++) {
            loose[t] = previous.home[t] < 0;
        }
    }

    boolean isLoose(int task) {
        return loose[task];
    }

    boolean belongsOn(int task, int machine) {
        return previous.home[task] == machine;
    }

    /** Whether putting a task next on a machine moves one. */
    boolean moves(int task, int machine) {
        return !loose[task] && due[machine] != task;
    }

    void placed(int task, int machine) {
        if (loose[task]) {
            return;
        }
        int home = previous.home[task];
        if (home == machine && due[home] != task && after(due[home]) == task) {
            loose[due[home]] = true;
        }
        loose[task] = true;
        due[home] = loose[due[home]] ? after(due[home]) : due[home];
    }

    private int after(int task) {
        int next = following[task];
        while (next != NONE && loose[next]) {
            next = following[next];
        }
        return next;
    }
}

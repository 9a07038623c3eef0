package io.replan.solver.internal.engine;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/**
 * Each machine's tasks as a linked list, with edits that can be taken back. A node is a task, or the head before a
 * machine's first task, numbered as the evaluator does. For one thread.
 */
final class Sequences {
    /** What follows a machine's last task. */
    static final int END = -1;

    /** A task, and the machine and node that it had before an edit. */
    private static final int EDIT = 3;

    /** By task. */
    final int[] machine;

    final int[] work;

    /** By node. Tasks that need no machine are not linked, and all have the same head before them. */
    final int[] previous;

    final int[] next;

    /** By machine: how many tasks it has. */
    final int[] taken;

    private final Problem p;
    private int[] edits = new int[16 * EDIT];
    private int logged;

    Sequences(Problem problem) {
        p = problem;
        machine = new int[p.tasks];
        work = new int[p.tasks];
        previous = new int[head(p.machines)];
        next = new int[previous.length];
        taken = new int[p.machines];
    }

    int head(int on) {
        return p.tasks + 1 + on;
    }

    void load(Plan plan) {
        int[] last = new int[p.machines];
        Arrays.setAll(last, this::head);
        Arrays.fill(next, END);
        Arrays.fill(taken, 0);
        logged = 0;
        for (int task : plan.sequence) {
            int on = plan.machine[task];
            machine[task] = on;
            work[task] = p.duration(task, on);
            if (on < 0) {
                previous[task] = head(on);
            } else {
                link(task, on, last[on]);
                last[on] = task;
            }
        }
    }

    /** Puts a task straight behind another node, on a machine that can do it. */
    void move(int task, int on, int behind) {
        if (logged == edits.length) {
            edits = Arrays.copyOf(edits, 2 * logged);
        }
        edits[logged] = task;
        edits[logged + 1] = machine[task];
        edits[logged + 2] = previous[task];
        logged += EDIT;
        unlink(task);
        link(task, on, behind);
    }

    /** Takes back the edits since the last {@link #keep}. */
    void undo() {
        while (logged > 0) {
            logged -= EDIT;
            unlink(edits[logged]);
            link(edits[logged], edits[logged + 1], edits[logged + 2]);
        }
    }

    void keep() {
        logged = 0;
    }

    private void unlink(int task) {
        next[previous[task]] = next[task];
        if (next[task] != END) {
            previous[next[task]] = previous[task];
        }
        taken[machine[task]]--;
    }

    private void link(int task, int on, int behind) {
        if (machine[task] != on) {
            machine[task] = on;
            work[task] = p.duration(task, on);
        }
        previous[task] = behind;
        next[task] = next[behind];
        if (next[behind] != END) {
            previous[next[behind]] = task;
        }
        next[behind] = task;
        taken[on]++;
    }
}

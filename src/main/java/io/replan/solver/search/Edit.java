package io.replan.solver.search;

import io.replan.solver.model.Problem;

/**
 * A change to a list: some tasks get another rank, and perhaps another machine. What they wait for, and what waits for
 * them, is dragged along, so every edit gives a valid list.
 */
final class Edit {
    /** Ranks from one place to the next, which leaves room to put tasks between two others. */
    static final int STEP = 64;

    /** The tasks that are changed: the first {@link #size}. */
    final int[] tasks;

    /** By task: its new machine, where it is changed. */
    final int[] machine;

    int size;

    /** The first and last places that {@link #write} changes. */
    int from;

    int to;

    private final Problem p;
    private final int[] place;
    private final int[] keptMachine;

    private final int[] ranks;
    private final boolean[] changed;
    private final long[] sorted;

    Edit(Problem problem, int[] place, int[] keptMachine) {
        p = problem;
        this.place = place;
        this.keptMachine = keptMachine;

        tasks = new int[p.tasks];
        machine = new int[p.tasks];
        ranks = new int[p.tasks];
        changed = new boolean[p.tasks];
        sorted = new long[p.tasks];
    }

    /** The rank of the task that is at a place now. */
    static int rankAt(int place) {
        return place * STEP + STEP / 2;
    }

    void clear() {
        while (size > 0) {
            changed[tasks[--size]] = false;
        }
    }

    void put(int task, int on, int rank) {
        if (!changed[task]) {
            changed[task] = true;
            tasks[size++] = task;
        }
        machine[task] = on;
        ranks[task] = Math.max(0, Math.min(p.tasks * STEP - 1, rank));
    }

    /** Writes the changed places of the edited list. */
    void write(int[] list, int[] edited) {
        int asked = size;
        for (int i = 0; i < asked; i++) {
            if (ranks[tasks[i]] < rankAt(place[tasks[i]])) {
                pullEarlier(tasks[i]);
            }
        }
        for (int i = 0; i < size; i++) {
            pushLater(tasks[i]);
        }
        sort();
        int out = from;
        int next = 0;
        for (int at = from; at <= to; at++) {
            int task = list[at];
            if (!changed[task]) {
                long key = (long) rankAt(at) << 32 | task;
                while (next < size && sorted[next] < key) {
                    edited[out++] = (int) sorted[next++];
                }
                edited[out++] = task;
            }
        }
        while (next < size) {
            edited[out++] = (int) sorted[next++];
        }
    }

    /** Equal ranks go by task number, which puts each task after all that it waits for. */
    private void sort() {
        from = p.tasks;
        to = 0;
        for (int i = 0; i < size; i++) {
            int task = tasks[i];
            from = Math.min(from, Math.min(place[task], ranks[task] / STEP));
            to = Math.max(to, Math.max(place[task], ranks[task] / STEP));
            long key = (long) ranks[task] << 32 | task;
            int at = i;
            for (; at > 0 && sorted[at - 1] > key; at--) {
                sorted[at] = sorted[at - 1];
            }
            sorted[at] = key;
        }
    }

    private void pullEarlier(int task) {
        for (int earlier : p.before[task]) {
            if (rank(earlier) > ranks[task]) {
                drag(earlier, ranks[task]);
                pullEarlier(earlier);
            }
        }
    }

    private void pushLater(int task) {
        for (int later : p.after[task]) {
            if (rank(later) < ranks[task]) {
                drag(later, ranks[task]);
                pushLater(later);
            }
        }
    }

    private void drag(int task, int rank) {
        put(task, changed[task] ? machine[task] : keptMachine[task], rank);
    }

    private int rank(int task) {
        return changed[task] ? ranks[task] : rankAt(place[task]);
    }
}

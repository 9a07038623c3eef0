package io.replan.solver.calm;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;

/** A task list with machines, and one edit of it that can be kept or dropped. An edit never breaks precedence. */
final class Lineup {
    /** An edit that drags more tasks along is given up: it would not be calm. */
    private static final int MOST_TOUCHES = 96;

    private static final double NEXT_TO = 1e-4;

    private final Problem p;

    /** The list as it stands. */
    int[] list;

    /** The list with the edit, once {@link #compose} has run. */
    int[] edited;

    /** By task, with the edit. */
    final int[] machine;

    /** By task: its place in {@link #list}. */
    final int[] place;

    private final double[] key;
    private final boolean[] isTouched;
    private final int[] touched = new int[MOST_TOUCHES];
    private final int[] machineBefore = new int[MOST_TOUCHES];
    private int count;
    private int touches;

    Lineup(Plan plan) {
        p = plan.problem;
        list = new int[p.tasks];
        edited = new int[p.tasks];
        machine = plan.machine.clone();
        place = new int[p.tasks];
        key = new double[p.tasks];
        isTouched = new boolean[p.tasks];
        reorder(plan.sequence);
    }

    void reorder(int[] sequence) {
        System.arraycopy(sequence, 0, list, 0, p.tasks);
        renumber();
    }

    /** Puts a task on a machine, between two places of the list, and drags along what must stay before or after it. */
    void put(int task, int on, double between) {
        if (touch(task)) {
            machine[task] = on;
            key[task] = between;
            dragEarlier(task);
            dragLater(task);
        }
    }

    /** Writes {@link #edited}, and returns the first place at which it may differ; -1 for an empty or oversized edit. */
    int compose() {
        if (count == 0 || touches > MOST_TOUCHES) {
            return -1;
        }
        sortTouched();
        int first = (int) Math.max(0, Math.min(p.tasks, Math.ceil(key[touched[0]])));
        for (int k = 0; k < count; k++) {
            first = Math.min(first, place[touched[k]]);
        }
        System.arraycopy(list, 0, edited, 0, first);
        int out = first;
        int next = 0;
        for (int at = first; at < p.tasks; at++) {
            while (next < count && key[touched[next]] <= at) {
                edited[out++] = touched[next++];
            }
            if (!isTouched[list[at]]) {
                edited[out++] = list[at];
            }
        }
        System.arraycopy(touched, next, edited, out, count - next);
        return first;
    }

    void keep() {
        int[] old = list;
        list = edited;
        edited = old;
        renumber();
        forget();
    }

    void drop() {
        for (int k = 0; k < count; k++) {
            machine[touched[k]] = machineBefore[k];
            key[touched[k]] = place[touched[k]];
        }
        forget();
    }

    private void dragEarlier(int task) {
        for (int earlier : p.before[task]) {
            if (key[earlier] >= key[task] && touch(earlier)) {
                key[earlier] = key[task] - NEXT_TO;
                dragEarlier(earlier);
            }
        }
    }

    private void dragLater(int task) {
        for (int later : p.after[task]) {
            if (key[later] <= key[task] && touch(later)) {
                key[later] = key[task] + NEXT_TO;
                dragLater(later);
            }
        }
    }

    private boolean touch(int task) {
        if (++touches <= MOST_TOUCHES && !isTouched[task]) {
            isTouched[task] = true;
            machineBefore[count] = machine[task];
            touched[count++] = task;
        }
        return touches <= MOST_TOUCHES;
    }

    private void sortTouched() {
        for (int k = 1; k < count; k++) {
            int task = touched[k];
            int was = machineBefore[k];
            int at = k;
            for (; at > 0 && key[touched[at - 1]] > key[task]; at--) {
                touched[at] = touched[at - 1];
                machineBefore[at] = machineBefore[at - 1];
            }
            touched[at] = task;
            machineBefore[at] = was;
        }
    }

    private void renumber() {
        for (int at = 0; at < p.tasks; at++) {
            place[list[at]] = at;
            key[list[at]] = at;
        }
    }

    private void forget() {
        for (int k = 0; k < count; k++) {
            isTouched[touched[k]] = false;
        }
        count = 0;
        touches = 0;
    }
}

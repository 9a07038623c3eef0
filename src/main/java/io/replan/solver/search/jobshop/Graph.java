package io.replan.solver.search.jobshop;

import io.replan.solver.model.Problem;
import java.util.Arrays;

/**
 * Machines' sequences, with each task's earliest end and its tail. It keeps the tasks in an order that every arc
 * follows, so a move recomputes only the ends after it and the tails before it.
 *
 * <p>Arrays by task have one more entry for each machine, its head, and a last one for {@link #none}.
 */
final class Graph {
    final Problem p;
    final int none;

    /** By machine: its head, its tasks, and then {@link #none}. */
    final int[][] sequence;

    final int[] length;

    /** By task. */
    final int[] machine;

    final int[] index;

    /** By task: its time on its machine, with loading, and the changeover before that. */
    final int[] work;

    final int[] setup;
    final int[] end;

    /** By task: the longest way from its start to the end of all work. */
    final int[] tail;

    /** By task: of the tasks that it waits for, the last to end; of those that wait for it, the one with most tail. */
    final int[] sender;

    final int[] receiver;

    int makespan;

    private final int[] previous;
    private final int[] next;
    private final int[] release;
    private final int[] family;
    private final int[] list;
    private final int[] place;
    private final boolean[] marked;
    private final int[] held;
    private final boolean links;
    private final boolean changeovers;

    Graph(Problem problem) {
        p = problem;
        none = p.tasks + p.machines;
        links = p.traits.links();
        changeovers = p.traits.changeovers();
        length = new int[p.machines];
        machine = new int[p.tasks];
        index = new int[none + 1];
        work = new int[none + 1];
        setup = new int[none + 1];
        end = new int[none + 1];
        System.arraycopy(p.ready, 0, end, p.tasks, p.machines);
        tail = new int[none + 1];
        sender = new int[p.tasks];
        receiver = new int[p.tasks];
        previous = new int[none + 1];
        next = new int[none + 1];
        release = new int[p.tasks];
        family = Arrays.copyOf(p.family, none);
        System.arraycopy(p.startFamily, 0, family, p.tasks, p.machines);
        list = new int[p.tasks];
        place = new int[none + 1];
        Arrays.fill(place, -1);
        place[none] = p.tasks;
        marked = new boolean[none + 1];
        held = new int[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            sender[t] = p.before[t].length > 0 ? p.before[t][0] : none;
            receiver[t] = p.after[t].length > 0 ? p.after[t][0] : none;
            release[t] = Math.max(p.release[t], p.pinnedStart[t] - p.loading[t]);
            for (int on : p.options[t]) {
                length[on]++;
            }
        }
        sequence = new int[p.machines][];
        Arrays.setAll(sequence, m -> new int[length[m] + 2]);
    }

    /** From a list in which each task comes after all that it waits for. */
    void load(int[] tasks, int[] machines) {
        for (int m = 0; m < p.machines; m++) {
            length[m] = 0;
            sequence[m][0] = p.tasks + m;
            sequence[m][1] = none;
        }
        for (int at = 0; at < p.tasks; at++) {
            int task = tasks[at];
            list[at] = task;
            place[task] = at;
            insert(task, machines[task], length[machines[task]] + 1);
        }
        retime(0, p.tasks - 1);
    }

    /** Copies the list and the machines, for {@link #load}. */
    void save(int[] tasks, int[] machines) {
        System.arraycopy(list, 0, tasks, 0, p.tasks);
        System.arraycopy(machine, 0, machines, 0, p.tasks);
    }

    Sequencing sequencing() {
        long[] keys = new long[p.tasks];
        Arrays.setAll(keys, at -> (long) start(list[at]) << 32 | at);
        Arrays.sort(keys);
        int[] byStart = new int[p.tasks];
        Arrays.setAll(byStart, at -> list[(int) keys[at]]);
        return new Sequencing(byStart, machine.clone(), index.clone(), makespan);
    }

    int start(int task) {
        return end[task] - work[task];
    }

    int arrival(int task) {
        return Math.max(release[task], end[sender[task]]);
    }

    int previous(int task) {
        return previous[task];
    }

    int changeover(int on, int from, int to) {
        return changeovers && to != none ? p.changeover(on, family[from], family[to]) : 0;
    }

    /** Whether it is sure that no cycle comes of putting a task behind another. */
    boolean mayFollow(int task, int other) {
        if (!links) {
            return receiver[task] == none || cannotReach(receiver[task], other);
        }
        for (int later : p.after[task]) {
            if (!cannotReach(later, other)) {
                return false;
            }
        }
        return true;
    }

    /** Whether it is sure that no cycle comes of putting a task ahead of another. */
    boolean mayPrecede(int task, int other) {
        if (!links) {
            return sender[task] == none || cannotReach(other, sender[task]);
        }
        for (int earlier : p.before[task]) {
            if (!cannotReach(other, earlier)) {
                return false;
            }
        }
        return true;
    }

    private boolean cannotReach(int from, int to) {
        return from != to && (end[from] > start(to) || tail[from] - work[from] < tail[to] || place[from] > place[to]);
    }

    /** Moves a task so that it has this index on this machine. That must not close a cycle. */
    void move(int task, int on, int to) {
        int wasBehind = previous[task];
        int wasAhead = next[task];
        remove(task);
        insert(task, on, to);
        int first = Math.min(place[task], place[next[task]]);
        int last = Math.max(place[task], place[previous[task]]);
        if (last > place[task]) {
            postpone(task, last);
        } else if (first < place[task]) {
            advance(task, first);
        }
        retime(Math.min(first, place[wasAhead]), Math.max(last, place[wasBehind]));
    }

    private void remove(int task) {
        int on = machine[task];
        int[] tasks = sequence[on];
        for (int at = index[task]; at <= length[on]; at++) {
            tasks[at] = tasks[at + 1];
            index[tasks[at]] = at;
        }
        length[on]--;
        link(on, previous[task], next[task]);
    }

    private void insert(int task, int on, int to) {
        int[] tasks = sequence[on];
        for (int at = ++length[on] + 1; at > to; at--) {
            tasks[at] = tasks[at - 1];
            index[tasks[at]] = at;
        }
        tasks[to] = task;
        index[task] = to;
        machine[task] = on;
        work[task] = p.duration(task, on) + p.loading[task];
        link(on, tasks[to - 1], task);
        link(on, task, tasks[to + 1]);
    }

    private void link(int on, int from, int to) {
        next[from] = to;
        previous[to] = from;
        setup[to] = changeover(on, from, to);
    }

    /** Shifts a task, and all that follows from it up to a place in the list, behind the other tasks there. */
    private void postpone(int task, int last) {
        int out = place[task];
        int count = 0;
        for (int at = out; at <= last; at++) {
            int t = list[at];
            if (t == task || marked[previous[t]] || (links ? anyMarked(p.before[t]) : marked[sender[t]])) {
                marked[t] = true;
                held[count++] = t;
            } else {
                put(t, out++);
            }
        }
        for (int k = 0; k < count; k++) {
            marked[held[k]] = false;
            put(held[k], out++);
        }
    }

    /** The mirror image of {@link #postpone}. */
    private void advance(int task, int first) {
        int out = place[task];
        int count = 0;
        for (int at = out; at >= first; at--) {
            int t = list[at];
            if (t == task || marked[next[t]] || (links ? anyMarked(p.after[t]) : marked[receiver[t]])) {
                marked[t] = true;
                held[count++] = t;
            } else {
                put(t, out--);
            }
        }
        for (int k = 0; k < count; k++) {
            marked[held[k]] = false;
            put(held[k], out--);
        }
    }

    private void put(int task, int at) {
        list[at] = task;
        place[task] = at;
    }

    private boolean anyMarked(int[] tasks) {
        for (int task : tasks) {
            if (marked[task]) {
                return true;
            }
        }
        return false;
    }

    private void retime(int first, int last) {
        for (int at = first; at < p.tasks; at++) {
            int t = list[at];
            if (links) {
                sender[t] = greatest(p.before[t], end);
            }
            end[t] = Math.max(arrival(t), end[previous[t]] + setup[t]) + work[t];
        }
        for (int at = last; at >= 0; at--) {
            int t = list[at];
            if (links) {
                receiver[t] = greatest(p.after[t], tail);
            }
            tail[t] = Math.max(tail[receiver[t]], tail[next[t]] + setup[next[t]]) + work[t];
        }
        makespan = 0;
        for (int m = 0; m < p.machines; m++) {
            makespan = length[m] == 0 ? makespan : Math.max(makespan, end[sequence[m][length[m]]]);
        }
    }

    private int greatest(int[] tasks, int[] values) {
        int greatest = none;
        for (int task : tasks) {
            greatest = values[task] >= values[greatest] ? task : greatest;
        }
        return greatest;
    }
}

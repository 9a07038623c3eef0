package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that are placed: their machines, their loads and their slots, with a trail by which changes are taken back.
 * A load is a run of tasks on one machine, and is named by its first task, its leader. Any other task is a load by itself.
 */
final class Placements {
    static final int NONE = -1;

    final Problem p;
    final Capacity capacity;
    final @Nullable StockLevels stock;

    /** By task. A slot means something only for a task that is placed. */
    final Slot[] slot;

    final int[] machine;
    final int[] leader;
    final int[] previous;
    final int[] next;

    /** By task: its place in the list, or {@link #NONE}. */
    final int[] position;

    /** By task: the end of its slot. */
    final int[] end;

    /** The loads that were changed, and the slots that they had. */
    private int[] changed = new int[64];

    private Slot[] was = new Slot[64];
    private int changes;

    Placements(Problem problem) {
        p = problem;
        capacity = new Capacity(p);
        Stocks stocks = p.rules.stocks();
        stock = stocks == null ? null : new StockLevels(stocks);
        slot = new Slot[p.tasks];
        machine = new int[p.tasks];
        leader = new int[p.tasks];
        previous = new int[p.tasks];
        next = new int[p.tasks];
        position = new int[p.tasks];
        end = new int[p.tasks];
        Arrays.fill(position, NONE);
    }

    boolean isPlaced(int task) {
        return position[task] != NONE;
    }

    /** The task after this one in its load, or {@link #NONE}. */
    int mate(int task) {
        int after = next[task];
        return after != NONE && leader[after] == leader[task] ? after : NONE;
    }

    /** The first task behind a load on its machine, or {@link #NONE}. */
    int behind(int load) {
        int last = load;
        while (mate(last) != NONE) {
            last = next[last];
        }
        return next[last];
    }

    @Nullable
    Timeline timeline(int task) {
        return p.timeline(task, machine[task]);
    }

    /** From when a task's work must be at its machine: a pure changeover may run before that, and loading may not. */
    int needsWorkAt(int task) {
        return p.loading[task] > 0 ? slot[task].begin() : slot[task].start();
    }

    /** Gives back what a load holds, so that it can be timed again. {@link #put} or {@link #move} must follow. */
    void lift(int load) {
        book(load, slot[load], -1);
    }

    /** Gives a new or lifted load a slot, and leaves no trail. */
    void put(int load, Slot times) {
        for (int t = load; t != NONE; t = mate(t)) {
            slot[t] = times;
            end[t] = times.end();
        }
        book(load, times, 1);
    }

    /** Gives back what the last task on a machine holds, and takes it out of its load. */
    void takeOut(int task) {
        if (leader[task] == task) {
            lift(task);
        } else if (stock != null && slot[task].fits()) {
            stock.book(task, slot[task], -1);
        }
        leader[task] = task;
    }

    /** Gives a lifted load another slot. */
    void move(int load, Slot times) {
        if (changes == changed.length) {
            changed = Arrays.copyOf(changed, 2 * changes);
            was = Arrays.copyOf(was, 2 * changes);
        }
        changed[changes] = load;
        was[changes++] = slot[load];
        put(load, times);
    }

    /** A point on the trail, for {@link #undo}. */
    int mark() {
        return changes;
    }

    void undo(int mark) {
        while (changes > mark) {
            int load = changed[--changes];
            lift(load);
            put(load, was[changes]);
        }
    }

    private void book(int load, Slot times, int sign) {
        if (times.fits()) {
            capacity.book(times, sign);
            for (int t = load; stock != null && t != NONE; t = mate(t)) {
                stock.book(t, times, sign);
            }
        }
    }
}

package io.replan.solver.search.project;

import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The stock in one pass of serial generation, by the pass's own steps. With time running backward, a task takes what it
 * gave and gives what it took, starting from the stock that the plan ends with. Receipts count from the start. For one thread.
 */
final class StockPass {
    private final Problem p;
    private final Stocks stocks;
    private final int materials;
    private final long[] first;
    private final long[] last;

    /** By step, then material. */
    private final long[] level;

    private final long[] left;
    private final int[] deferred;
    private final boolean[] listed;
    private Stocks.Amount[][] takes;
    private Stocks.Amount[][] gives;

    StockPass(Problem p, Stocks stocks, int mostSteps) {
        this.p = p;
        this.stocks = stocks;
        materials = stocks.materials();
        first = stocks.totals();
        last = first.clone();
        IntStream.range(0, p.tasks).forEach(t -> stocks.book(t, last));
        level = new long[mostSteps * materials];
        left = new long[materials];
        deferred = new int[p.tasks];
        listed = new boolean[p.tasks];
        takes = stocks.takes();
        gives = stocks.gives();
    }

    /** Begins a pass, and moves each task of the list behind the work that supplies it. False where some find too little. */
    boolean begin(boolean forward, int[] list, int steps) {
        takes = forward ? stocks.takes() : stocks.gives();
        gives = forward ? stocks.gives() : stocks.takes();
        System.arraycopy(forward ? first : last, 0, left, 0, materials);
        for (int step = 0; step < steps; step++) {
            System.arraycopy(left, 0, level, step * materials, materials);
        }
        Arrays.fill(listed, false);
        int size = 0;
        int waiting = 0;
        for (int at = 0; at < list.length; at++) {
            deferred[waiting++] = list[at];
            for (int k = waiting - 1; k < waiting; k++) {
                int task = deferred[k];
                if (canGo(task, forward ? p.before[task] : p.after[task])) {
                    list[size++] = task;
                    go(task);
                    System.arraycopy(deferred, k + 1, deferred, k, --waiting - k);
                    k = -1;
                }
            }
        }
        System.arraycopy(deferred, 0, list, size, waiting);
        return waiting == 0;
    }

    private boolean canGo(int task, int[] waitsFor) {
        for (int other : waitsFor) {
            if (!listed[other]) {
                return false;
            }
        }
        return isCovered(task, left, 0);
    }

    private void go(int task) {
        listed[task] = true;
        add(takes[task], left, 0, -1);
        add(gives[task], left, 0, 1);
    }

    /** The first step, from one on, after which a task's materials can always be spared. */
    int earliest(int task, int from, int[] time, int[] next) {
        int earliest = from;
        for (int step = from; takes[task].length > 0 && time[step] != Integer.MAX_VALUE; step = next[step]) {
            earliest = isCovered(task, level, step * materials) ? earliest : next[step];
        }
        return earliest;
    }

    /** A new step begins with the stock of the one that it is cut from. */
    void split(int step, int added) {
        System.arraycopy(level, step * materials, level, added * materials, materials);
    }

    void book(int task, int start, int end, int[] time, int[] next) {
        for (int step = start; time[step] != Integer.MAX_VALUE; step = next[step]) {
            add(takes[task], level, step * materials, -1);
            if (time[step] >= time[end]) {
                add(gives[task], level, step * materials, 1);
            }
        }
    }

    private boolean isCovered(int task, long[] stock, int offset) {
        for (Stocks.Amount take : takes[task]) {
            if (stock[offset + take.material()] < take.amount()) {
                return false;
            }
        }
        return true;
    }

    private static void add(Stocks.Amount[] amounts, long[] stock, int offset, int sign) {
        for (Stocks.Amount amount : amounts) {
            stock[offset + amount.material()] += sign * amount.amount();
        }
    }
}

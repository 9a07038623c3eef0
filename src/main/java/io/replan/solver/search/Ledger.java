package io.replan.solver.search;

/**
 * The bookings of one resource, in list order. Unlike a step function, it goes back to any earlier length at no cost.
 * Lists are kept near time order, so a question reads only the last few entries.
 */
final class Ledger {
    private static final int FROM = 0;
    private static final int UNTIL = 1;
    private static final int AMOUNT = 2;
    private static final int TASK = 3;

    /** The latest end of this entry and all before it. */
    private static final int REACH = 4;

    private static final int WIDTH = 5;

    private final int capacity;
    private final int[] entries;
    private final int[] kept;
    private final int[] overlapping;
    private int top = WIDTH;
    private int base = WIDTH;
    private int blocker;

    Ledger(int capacity, int mostEntries) {
        this.capacity = capacity;
        entries = new int[(mostEntries + 1) * WIDTH];
        kept = new int[entries.length];
        overlapping = new int[mostEntries];
    }

    int size() {
        return top / WIDTH - 1;
    }

    /** Begins a trial from the first {@code size} entries that were kept. */
    void rewind(int size) {
        if (top > base) {
            System.arraycopy(kept, base, entries, base, top - base);
        }
        top = (size + 1) * WIDTH;
        base = top;
    }

    void keep() {
        System.arraycopy(entries, base, kept, base, top - base);
        base = top;
    }

    void book(int from, int until, int amount, int task) {
        int end = from < until ? until : 0;
        entries[top + FROM] = from;
        entries[top + UNTIL] = end;
        entries[top + AMOUNT] = amount;
        entries[top + TASK] = task;
        entries[top + REACH] = Math.max(end, entries[top - WIDTH + REACH]);
        top += WIDTH;
    }

    /** Where {@code amount} more does not fit all through an interval, the next start worth trying; else -1. */
    int clashEnd(int from, int until, int amount) {
        int[] e = entries;
        long load = amount;
        int count = 0;
        for (int at = top - WIDTH; e[at + REACH] > from; at -= WIDTH) {
            // Without a branch, since a processor cannot guess which entries overlap.
            int overlaps = (from - e[at + UNTIL] & e[at + FROM] - until) >> 31;
            overlapping[count] = at;
            count -= overlaps;
            load += e[at + AMOUNT] & overlaps;
        }
        return load <= capacity ? -1 : peakEnd(count, from, amount);
    }

    /** The task whose end the last clash waits for. */
    int blocker() {
        return blocker;
    }

    /** The load is highest where some booking begins, so only those moments are looked at. */
    private int peakEnd(int count, int from, int amount) {
        int[] e = entries;
        for (int i = 0; i < count; i++) {
            int moment = Math.max(from, e[overlapping[i] + FROM]);
            long load = amount;
            int firstToEnd = overlapping[i];
            for (int j = 0; j < count; j++) {
                int at = overlapping[j];
                if (e[at + FROM] <= moment && moment < e[at + UNTIL]) {
                    load += e[at + AMOUNT];
                    firstToEnd = e[at + UNTIL] < e[firstToEnd + UNTIL] ? at : firstToEnd;
                }
            }
            if (load > capacity) {
                blocker = e[firstToEnd + TASK];
                return e[firstToEnd + UNTIL];
            }
        }
        return -1;
    }
}

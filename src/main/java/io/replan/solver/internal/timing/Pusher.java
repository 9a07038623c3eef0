package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Problem;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rules that reach back in time. Where a task would wait too long, its predecessor is pushed later; where a load
 * waits for one more task, it is too. Whatever stands behind a pushed load is pushed in turn, earliest in the list first,
 * as in a longest-path search. Nothing ever goes earlier, and each push finds room anew, so the plan stays valid.
 */
final class Pusher {
    /** So often may the first load itself be pushed. A weekend between two calendars can take a dozen rounds. */
    private static final int MOST_ROUNDS = 60;

    /** So often may a push come back to the first load through other orders. More means a cycle that cannot close. */
    private static final int MOST_RETURNS = 2;

    private static final int MOST_PUSHES = 5000;

    /** By task: its maximum wait was found not to hold, so nothing is pushed for it any more. */
    final boolean[] excused;

    private final Placements placed;
    private final Fitter fitter;
    private final Problem p;
    private final @Nullable Lags lags;

    /** The places in the list of the loads to push. */
    private final BitSet waiting = new BitSet();

    private final int[] list;

    /** By load in {@link #waiting}: it must not end before this. */
    private final int[] endFrom;

    Pusher(Placements placed, Fitter fitter, int[] list) {
        this.placed = placed;
        this.fitter = fitter;
        this.list = list;
        p = placed.p;
        lags = p.rules.lags();
        excused = new boolean[p.tasks];
        endFrom = new int[p.tasks];
    }

    /**
     * Pushes all that a load's new slot calls for. Where that fails, it returns false and leaves the plan to be undone.
     *
     * @param oldEnd when the load ended before; its present end where it is new
     */
    boolean settle(int root, int oldEnd) {
        waiting.clear();
        follow(root, oldEnd);
        boolean abroad = false;
        int rounds = 0;
        int returns = 0;
        int pushes = 0;
        for (int at = waiting.nextSetBit(0); at >= 0; at = waiting.nextSetBit(0)) {
            waiting.clear(at);
            int load = list[at];
            if (load == root) {
                returns += abroad ? 1 : 0;
                rounds++;
            }
            abroad = load != root && (abroad || p.order[load] != p.order[root]);
            if (rounds > MOST_ROUNDS || returns > MOST_RETURNS || ++pushes > MOST_PUSHES || !push(load)) {
                return false;
            }
        }
        return true;
    }

    /** Whether a load may go from one slot to a later one: it misses no pin, and no wait behind decided work, by more. */
    boolean mayMove(int load, Slot from, Slot to) {
        for (int t = load; to.start() > from.start() && t != Placements.NONE; t = placed.mate(t)) {
            int latest = p.pinnedStart[t] != Problem.UNPINNED
                    ? p.pinnedStart[t]
                    : lags == null ? Problem.BEYOND : lags.latestStart()[t];
            if (to.start() > latest) {
                return false;
            }
        }
        return to.fits();
    }

    private boolean push(int load) {
        Slot was = placed.slot[load];
        placed.lift(load);
        fitter.take(load, was.begin(), was.start(), Math.max(was.end(), endFrom[load]));
        Slot later = fitter.fit(was.team(), Problem.BEYOND);
        if (!mayMove(load, was, later)) {
            placed.put(load, was);
            return false;
        }
        placed.move(load, later);
        follow(load, was.end());
        return true;
    }

    /** Notes the loads that no longer agree with this one. */
    private void follow(int load, int oldEnd) {
        Slot slot = placed.slot[load];
        int behind = placed.behind(load);
        if (behind != Placements.NONE && placed.slot[behind].begin() < slot.end()) {
            note(behind, 0);
        }
        for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
            for (int later : p.after[t]) {
                if (placed.isPlaced(later) && fitter.isTooEarly(later)) {
                    note(later, 0);
                }
            }
            for (int k = 0; lags != null && !excused[t] && k < lags.direct()[t]; k++) {
                int earlier = p.before[t][k];
                if (slot.start() - placed.end[earlier] > lags.maxWait()[t]) {
                    note(earlier, slot.start() - lags.maxWait()[t]);
                }
            }
            noteConsumers(t, oldEnd, slot.end());
        }
    }

    /** Work that starts while a product is now missing may have counted on it. */
    private void noteConsumers(int producer, int oldEnd, int newEnd) {
        StockLevels stock = placed.stock;
        if (stock == null || oldEnd >= newEnd) {
            return;
        }
        for (Stocks.Amount gift : stock.gives(producer)) {
            int missing = stock.shortFrom(gift.material(), 0, oldEnd, newEnd);
            for (int k = 0; missing < newEnd && k < stock.consumers(gift.material()).length; k++) {
                int consumer = stock.consumers(gift.material())[k];
                if (placed.isPlaced(consumer)
                        && placed.slot[consumer].start() >= missing
                        && placed.slot[consumer].start() < newEnd) {
                    note(consumer, 0);
                }
            }
        }
    }

    private void note(int task, int end) {
        int load = placed.leader[task];
        int at = placed.position[load];
        endFrom[load] = waiting.get(at) ? Math.max(endFrom[load], end) : end;
        waiting.set(at);
    }
}

package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Claim;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Moves placed work later where that delays nothing else: to end orders at their due dates, to start them late, to shorten
 * a wait that is too long, and to keep setups from running early.
 */
final class RightShift {
    private final Placements placed;
    private final Fitter fitter;
    private final Problem p;
    private final @Nullable Lags lags;

    /** By order: its work may not end later. */
    final int[] endBy;

    RightShift(Placements placed, Fitter fitter) {
        this.placed = placed;
        this.fitter = fitter;
        p = placed.p;
        lags = p.rules.lags();
        endBy = new int[p.orders];
    }

    /** Shifts a load, together with the predecessors that must then follow it; if they cannot, only as far as they allow. */
    void shift(int load) {
        if (lags != null && hasMaxWait(lags, load)) {
            int mark = placed.mark();
            if (shiftChain(lags, load, Problem.BEYOND)) {
                return;
            }
            placed.undo(mark);
        }
        shiftAlone(load, latestStart(load), Problem.BEYOND);
    }

    /** Shifts the predecessors of a task that waits too long, as far as they can go. */
    void closeUp(Lags lags, int task) {
        for (int k = 0; k < lags.direct()[task]; k++) {
            int earlier = p.before[task][k];
            int wanted = placed.slot[task].start() - lags.maxWait()[task];
            if (placed.end[earlier] < wanted) {
                int load = placed.leader[earlier];
                for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
                    endBy[p.order[t]] = wanted;
                }
                shiftAlone(load, latestStart(load), wanted);
            }
        }
    }

    private boolean hasMaxWait(Lags lags, int load) {
        for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
            if (lags.maxWait()[t] != Lags.ANY_WAIT && lags.direct()[t] > 0) {
                return true;
            }
        }
        return false;
    }

    private boolean shiftChain(Lags lags, int load, int latestEnd) {
        if (!shiftAlone(load, Problem.BEYOND, latestEnd)) {
            return true;
        }
        for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
            for (int k = 0; k < lags.direct()[t]; k++) {
                int earlier = p.before[t][k];
                int wanted = placed.slot[t].start() - lags.maxWait()[t];
                if (placed.end[earlier] < wanted
                        && !(shiftChain(lags, placed.leader[earlier], latestEnd) && placed.end[earlier] >= wanted)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The latest start that a load's predecessors allow, where they stay. */
    private int latestStart(int load) {
        int latest = Problem.BEYOND;
        for (int t = load; lags != null && t != Placements.NONE; t = placed.mate(t)) {
            for (int k = 0; k < lags.direct()[t]; k++) {
                latest = Math.min(latest, placed.end[p.before[t][k]] + lags.maxWait()[t]);
            }
        }
        return latest;
    }

    /** Returns whether its processing has moved. */
    private boolean shiftAlone(int load, int startBy, int endLimit) {
        Slot was = placed.slot[load];
        Timeline time = placed.timeline(load);
        int behind = placed.behind(load);
        int latestEnd = Math.min(endLimit, behind == Placements.NONE ? Problem.BEYOND : placed.slot[behind].begin());
        int latestStart = startBy;
        boolean unbroken = false;
        for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
            unbroken |= p.unbroken[t];
            latestEnd = Math.min(latestEnd, latestEnd(t));
            latestStart = Math.min(latestStart, latestStart(t, was.work().work(), time));
        }
        if (latestEnd <= was.end() || latestStart <= was.start()) {
            delaySetup(load);
            return false;
        }
        int mark = placed.mark();
        placed.lift(load);
        Phase work = was.work().work() == 0
                ? Phase.instant(Math.min(latestStart, latestEnd))
                : placed.capacity.latest(
                        new Capacity.Job(
                                time, was.work().work(), was.team().work(), false, unbroken, Capacity.NO_PAUSES),
                        was.start(),
                        latestStart,
                        latestEnd);
        boolean moves = work != null && work.end() >= was.end();
        work = work != null && moves ? work : was.work();
        placed.move(load, new Slot(lateSetup(load, was, work.start()), work, was.team()));
        if (moves && starvesOverlap(load)) {
            placed.undo(mark);
            return false;
        }
        return moves;
    }

    /** Pauses for people can hold a first lot back for longer than working time alone would. */
    private boolean starvesOverlap(int load) {
        for (int t = load; lags != null && t != Placements.NONE; t = placed.mate(t)) {
            for (int later : p.after[t]) {
                if (lags.overlaps(later) && placed.isPlaced(later) && fitter.isTooEarly(later)) {
                    return true;
                }
            }
            if (lags.overlaps(t) && fitter.isTooEarly(t)) {
                return true;
            }
        }
        return false;
    }

    private int latestEnd(int task) {
        int latest = endBy[p.order[task]];
        for (int later : p.after[task]) {
            if (!placed.isPlaced(later)) {
                continue;
            }
            int needed = placed.needsWorkAt(later);
            if (lags != null && lags.isDirect(p, task, later)) {
                Phase work = placed.slot[later].work();
                needed = lags.overlaps(later)
                        ? work.whenDone(placed.timeline(later), work.work() - lags.lotWork(later, work.work()))
                        : needed;
                needed -= lags.minWait()[later];
            }
            latest = Math.min(latest, needed);
        }
        StockLevels stock = placed.stock;
        for (int k = 0; stock != null && k < stock.gives(task).length; k++) {
            int material = stock.gives(task)[k].material();
            latest = stock.shortFrom(material, givenByLoad(stock, task, material), placed.end[task], latest);
        }
        return latest;
    }

    private long givenByLoad(StockLevels stock, int task, int material) {
        long amount = 0;
        for (int t = placed.leader[task]; t != Placements.NONE; t = placed.mate(t)) {
            for (Stocks.Amount gift : stock.gives(t)) {
                amount += gift.material() == material ? gift.amount() : 0;
            }
        }
        return amount;
    }

    /** As its pin, decided work and the first lots of overlapping successors allow. */
    private int latestStart(int task, int work, @Nullable Timeline time) {
        if (p.pinnedStart[task] != Problem.UNPINNED || lags == null) {
            return p.pinnedStart[task] != Problem.UNPINNED ? 0 : Problem.BEYOND;
        }
        int latest = lags.latestStart()[task];
        for (int later : p.after[task]) {
            if (lags.overlaps(later) && placed.isPlaced(later) && lags.isDirect(p, task, later)) {
                int needed = placed.needsWorkAt(later) - lags.minWait()[later];
                int lot = lags.lotWork(later, work);
                Capacity.Job job = new Capacity.Job(time, work, Claim.NONE, false, false, Capacity.NO_PAUSES);
                latest = Math.min(latest, lot == 0 ? needed : placed.capacity.retreat(job, lot, needed, 0));
            }
        }
        return latest;
    }

    /** Moves a load's setup as near to its processing as there is room. */
    void delaySetup(int load) {
        Slot was = placed.slot[load];
        if (was.setupEnd() < was.start()) {
            placed.lift(load);
            placed.move(load, new Slot(lateSetup(load, was, was.start()), was.work(), was.team()));
        }
    }

    private @Nullable Phase lateSetup(int load, Slot was, int start) {
        Phase setup = was.setup();
        if (setup == null) {
            return null;
        }
        Capacity.Job job = new Capacity.Job(
                placed.timeline(load), setup.work(), was.team().setup(), true, false, Capacity.NO_PAUSES);
        return Objects.requireNonNullElse(placed.capacity.latest(job, setup.start(), start, start), setup);
    }
}

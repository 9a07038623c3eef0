package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Claim;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Staffing;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.internal.rules.Team;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * Finds the earliest slot for one load, behind the task before it on its machine. Every rule that looks only at work
 * already placed is here: waits, overlap, setups, stock, and room among the crew, the tools and the people.
 */
final class Fitter {
    /** The work of a task cannot be made to end late enough with so many later starts. */
    private static final int MOST_DELAYS = 1000;

    private static final Team[] NO_NEEDS = {Team.NONE};

    private final Placements placed;
    private final Problem p;
    private final @Nullable Lags lags;
    private final @Nullable Staffing staffing;

    /** What the tasks of the load in hand ask for, together. */
    private int load;

    private @Nullable Timeline time;
    private int work;
    private int setupWork;
    private int setupFrom;
    private int startFrom;
    private int endFrom;
    private boolean unbroken;
    private int[] pauses = Capacity.NO_PAUSES;

    Fitter(Placements placed) {
        this.placed = placed;
        p = placed.p;
        lags = p.rules.lags();
        staffing = p.rules.staffing();
    }

    /** When a task's work arrives; with transfer lots, the first of them. All that it waits for must be placed. */
    int arrival(int task) {
        int arrival = p.release[task];
        int[] before = p.before[task];
        for (int k = 0; k < before.length; k++) {
            int ready = placed.end[before[k]];
            if (lags != null && k < lags.direct()[task]) {
                ready = lags.minWait()[task] + (lags.overlaps(task) ? firstLot(lags, before[k], task) : ready);
            }
            arrival = Math.max(arrival, ready);
        }
        return Math.min(Problem.BEYOND, arrival);
    }

    /** Whether a placed task begins before its work arrives, or runs out of pieces. */
    boolean isTooEarly(int task) {
        if (placed.needsWorkAt(task) < arrival(task)) {
            return true;
        }
        if (lags == null || !lags.overlaps(task)) {
            return false;
        }
        Phase phase = placed.slot[task].work();
        int last = lastLot(lags, task);
        return phase.end() < last
                || phase.doneBefore(placed.timeline(task), last) > phase.work() - lags.lotWork(task, phase.work());
    }

    private int firstLot(Lags lags, int supplier, int task) {
        Phase supply = placed.slot[supplier].work();
        return supply.whenDone(placed.timeline(supplier), lags.lotWork(task, supply.work()));
    }

    /** Takes a load in hand that holds nothing now. Its setup, its start and its end are to be no earlier than given. */
    void take(int first, int earliestSetup, int earliestStart, int earliestEnd) {
        load = first;
        int machine = placed.machine[load];
        int before = placed.previous[load];
        int free = machine < 0 ? 0 : before == Placements.NONE ? p.ready[machine] : placed.end[before];
        time = p.timeline(load, machine);
        setupFrom = Math.max(free, earliestSetup);
        startFrom = Math.max(free, earliestStart);
        endFrom = earliestEnd;
        work = 0;
        setupWork = 0;
        unbroken = false;
        for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
            int arrival = arrival(t);
            work = Math.max(work, p.duration(t, machine));
            setupWork = Math.max(setupWork, p.loading[t]);
            unbroken |= p.unbroken[t];
            setupFrom = p.loading[t] > 0 ? Math.max(setupFrom, arrival) : setupFrom;
            startFrom = Math.max(startFrom, Math.max(arrival, p.pinnedStart[t]));
        }
        if (machine >= 0 && p.traits.changeovers()) {
            int family = before == Placements.NONE ? p.startFamily[machine] : p.family[before];
            setupWork = Math.min(Problem.BEYOND, setupWork + p.changeover(machine, family, p.family[load]));
        }
        waitForStock();
        Staffing.Kept kept = staffing == null ? null : staffing.kept()[load];
        pauses = kept != null && earliestStart > 0 && kept.start() == earliestStart && startFrom == earliestStart
                ? kept.pauses()
                : Capacity.NO_PAUSES;
    }

    private void waitForStock() {
        StockLevels stock = placed.stock;
        for (int t = load; stock != null && t != Placements.NONE; t = placed.mate(t)) {
            for (Stocks.Amount take : stock.takes(t)) {
                long amount = take.amount();
                for (int other = placed.mate(t); other != Placements.NONE; other = placed.mate(other)) {
                    for (Stocks.Amount more : stock.takes(other)) {
                        amount += more.material() == take.material() ? more.amount() : 0;
                    }
                }
                startFrom = stock.spareFrom(take.material(), amount, startFrom);
            }
        }
    }

    /** The ways to meet a task's needs on a machine. */
    Team[] teams(int task, int machine) {
        return staffing == null ? NO_NEEDS : staffing.of(task, machine);
    }

    /** The slot of the load in hand with the team that ends it first; of equals, the last schedule's, or else the first. */
    Slot best(Team[] teams) {
        if (teams.length == 1) {
            return fit(teams[0], Problem.BEYOND);
        }
        int soonest = fit(Team.NONE, Problem.BEYOND).end();
        Slot best = Slot.NEVER;
        Staffing.Kept kept = staffing == null ? null : staffing.kept()[load];
        for (int k = 0; kept != null && k < teams.length && !best.fits(); k++) {
            best = teams[k].uses().equals(kept.uses()) ? fit(teams[k], Problem.BEYOND) : best;
        }
        for (int k = 0; k < teams.length && best.end() > soonest; k++) {
            Slot slot = fit(teams[k], best.end() - 1);
            best = slot.fits() ? slot : best;
        }
        return best;
    }

    /** The slot of the load in hand with this team; {@link Slot#NEVER} where it cannot end by {@code limit}. */
    Slot fit(Team team, int limit) {
        Phase setup = null;
        int from = startFrom;
        if (setupWork > 0) {
            setup = placed.capacity.earliest(
                    new Capacity.Job(time, setupWork, team.setup(), true, false, pauses), setupFrom, limit);
            from = Math.max(from, setup.end());
        }
        Phase processing = work == 0 ? instant(from) : processing(team.work(), from, limit);
        return processing.end() > limit || processing.end() >= Problem.BEYOND
                ? Slot.NEVER
                : new Slot(setup, processing, team);
    }

    private Phase instant(int from) {
        int at = Math.max(from, endFrom);
        for (int t = load; lags != null && t != Placements.NONE; t = placed.mate(t)) {
            at = lags.overlaps(t) ? Math.max(at, lastLot(lags, t)) : at;
        }
        return Phase.instant(at);
    }

    /** Work runs with no gaps, so where it would end too soon, or run out of pieces, it starts later. */
    private Phase processing(Claim claim, int from, int limit) {
        Capacity.Job job = new Capacity.Job(time, work, claim, false, unbroken, pauses);
        int at = from;
        for (int delays = 0; delays < MOST_DELAYS; delays++) {
            Phase phase = placed.capacity.earliest(job, at, limit);
            if (phase.end() >= Problem.BEYOND) {
                break;
            }
            int later = phase.end() < endFrom ? leaving(job, phase, 1, endFrom - 1) : -1;
            for (int t = load; lags != null && t != Placements.NONE; t = placed.mate(t)) {
                if (lags.overlaps(t)) {
                    later = Math.max(later, leaving(job, phase, lags.lotWork(t, work), lastLot(lags, t)));
                }
            }
            if (later < 0) {
                return phase;
            }
            at = later;
        }
        return Phase.NEVER;
    }

    /** A later start that leaves {@code rest} of the work to do at a tick; -1 where this phase does so already. */
    private int leaving(Capacity.Job job, Phase phase, int rest, int tick) {
        if (phase.doneBefore(time, tick) <= work - rest) {
            return -1;
        }
        int start = rest == work ? tick : placed.capacity.retreat(job, work - rest, tick, phase.start());
        return Math.max(phase.start() + 1, start);
    }

    /** When the last transfer lot for a task arrives. */
    private int lastLot(Lags lags, int task) {
        int last = lags.suppliedAt()[task];
        for (int k = 0; k < lags.direct()[task]; k++) {
            last = Math.max(last, placed.end[p.before[task][k]] + lags.minWait()[task]);
        }
        return Math.min(Problem.BEYOND, last);
    }
}

package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Ovens;
import io.replan.solver.internal.rules.Team;
import io.replan.solver.model.Problem;
import org.jspecify.annotations.Nullable;

/** Decides whether a task joins the load before it in an oven, and what that load's slot then is. */
final class Loader {
    /** The load's slot with the task in it, and what the task brings to its team. */
    record Joined(Slot slot, Team team) {}

    private final Placements placed;
    private final Fitter fitter;
    private final Pusher pusher;
    private final Ovens ovens;
    private final Problem p;

    Loader(Placements placed, Fitter fitter, Pusher pusher, Ovens ovens) {
        this.placed = placed;
        this.fitter = fitter;
        this.pusher = pusher;
        this.ovens = ovens;
        p = placed.p;
    }

    /**
     * For a task that stands last on its machine and has no slot yet; null where it opens a load. Nothing is changed.
     *
     * @param alone the slot that it would have in a load of its own
     */
    @Nullable
    Joined offer(int task, int mode, Slot alone, int startFrom) {
        int before = placed.previous[task];
        boolean bound = before != Placements.NONE && ovens.begun()[task];
        if (before == Placements.NONE || (mode == Ovens.OPEN_LOAD && !bound) || !hasRoom(placed.leader[before], task)) {
            return null;
        }
        int load = placed.leader[before];
        Slot was = placed.slot[load];
        boolean weighs = mode == Ovens.JOIN_IF_WORTHWHILE && !bound;
        if (weighs && (fitter.arrival(task) >= was.end() || hasHurriedSuccessor(load, task))) {
            return null;
        }
        Joined joined = fit(load, task, startFrom);
        if (joined == null || !(bound || pusher.mayMove(load, was, joined.slot()))) {
            return null;
        }
        long loss = (long) (joined.slot().end() - was.end()) * size(load);
        return weighs && loss > alone.end() - joined.slot().end() ? null : joined;
    }

    private boolean hasRoom(int load, int task) {
        int machine = placed.machine[task];
        if (!ovens.isOven(machine) || ovens.kind()[load] != ovens.kind()[task] || !placed.slot[load].fits()) {
            return false;
        }
        long room = ovens.capacity()[machine] - ovens.space()[task];
        for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
            room -= ovens.space()[t];
            for (int earlier : p.before[task]) {
                room = earlier == t ? -1 : room;
            }
        }
        return room >= 0 && placed.slot[load].begin() < placed.slot[load].end();
    }

    /** Work that must go on soon after a load would queue behind the rest of that load. */
    private boolean hasHurriedSuccessor(int load, int task) {
        Lags lags = p.rules.lags();
        boolean hurried = lags != null && lags.hurries(p, task);
        for (int t = load; lags != null && t != Placements.NONE; t = placed.mate(t)) {
            hurried |= lags.hurries(p, t);
        }
        return hurried;
    }

    private int size(int load) {
        int count = 0;
        for (int t = load; t != Placements.NONE; t = placed.mate(t)) {
            count++;
        }
        return count;
    }

    private @Nullable Joined fit(int load, int task, int startFrom) {
        Slot was = placed.slot[load];

        placed.lift(load);
        placed.leader[task] = load;
        fitter.take(load, was.setup() == null ? 0 : was.begin(), Math.max(was.start(), startFrom), was.end());
        Joined best = null;
        for (Team own : fitter.teams(task, Problem.NO_MACHINE)) {
            Team team = was.team().plus(own);
            if (team.setup().isWithin(p.capacity) && team.work().isWithin(p.capacity)) {
                Slot slot = fitter.fit(
                        team, best == null ? Problem.BEYOND : best.slot().end() - 1);
                best = slot.fits() ? new Joined(slot, own) : best;
            }
        }
        placed.leader[task] = task;
        placed.put(load, was);
        return best;
    }
}

package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Roster;
import io.replan.solver.model.Problem;

/** How many of one resource's people are free over time. Their shifts are laid out only as far as anyone has asked. */
final class FreePeople {
    final Roster roster;

    private final Steps free = new Steps();

    /** The roster's first step that is not laid out, and when it begins. */
    private int laidOut;

    private int knownUntil;

    FreePeople(Roster roster) {
        this.roster = roster;
    }

    /** Takes so many for an interval; a negative amount gives them back. */
    void take(int from, int until, int amount) {
        layOut(until);
        free.add(from, until, -amount);
    }

    /** The first tick from {@code time} on at which so many are free; {@code limit} or more if none is before that. */
    int nextFree(int time, int amount, int limit) {
        int at = time;
        while (at < limit) {
            layOut(at);
            int s = free.stepAt(at);
            if (free.value(s) >= amount) {
                return at;
            }
            at = Math.min(free.until(s), knownUntil);
        }
        return at;
    }

    /** The first tick within an interval at which fewer are free, or its end. */
    int nextShort(int from, int until, int amount) {
        int at = from;
        while (at < until) {
            layOut(at);
            int s = free.stepAt(at);
            if (free.value(s) < amount) {
                return at;
            }
            at = Math.min(free.until(s), knownUntil);
        }
        return until;
    }

    /** Going back from {@code until}: where the time in which they are free, or else are not, began. */
    int sameSince(int until, int amount) {
        layOut(until);
        int s = free.stepAt(until - 1);
        boolean enough = free.value(s) >= amount;
        while (s > 0 && (free.value(s - 1) >= amount) == enough) {
            s--;
        }
        return free.from(s);
    }

    boolean areFree(int time, int amount) {
        layOut(time);
        return free.value(free.stepAt(time)) >= amount;
    }

    private void layOut(int time) {
        while (knownUntil <= time && knownUntil < Problem.BEYOND) {
            int[] present = roster.present();
            free.add(knownUntil, Problem.BEYOND, (long) present[laidOut] - (laidOut == 0 ? 0 : present[laidOut - 1]));
            laidOut++;
            knownUntil = laidOut < present.length ? roster.times()[laidOut] : Problem.BEYOND;
        }
    }
}

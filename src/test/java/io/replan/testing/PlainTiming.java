package io.replan.testing;

import io.replan.solver.model.Hold;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.ArrayList;
import java.util.List;

/**
 * The evaluator's oracle: times a list of tasks by trying one tick after another, with a counter for each tick of each
 * resource. It is slow, and shares no arithmetic with the product. For problems without plant rules, whose work all fits.
 */
public final class PlainTiming {
    private final Problem p;
    private final List<List<Integer>> used = new ArrayList<>();

    private PlainTiming(Problem problem) {
        p = problem;
        for (int r = 0; r <= p.resources; r++) {
            used.add(new ArrayList<>());
        }
        for (Hold hold : p.holds) {
            take(hold.resource(), hold.from(), hold.until(), hold.amount());
        }
    }

    public static Plan.Times of(Problem p, int[] sequence, int[] machine) {
        return new PlainTiming(p).time(sequence, machine);
    }

    private Plan.Times time(int[] sequence, int[] machine) {
        Plan.Times times = new Plan.Times(new int[p.tasks], new int[p.tasks], new int[p.tasks], new int[p.tasks]);
        int[] free = p.ready.clone();
        int[] family = p.startFamily.clone();
        for (int t : sequence) {
            int m = machine[t];
            Timeline line = p.timeline(t, m);
            int arrival = p.release[t];
            for (int earlier : p.before[t]) {
                arrival = Math.max(arrival, times.end()[earlier]);
            }
            int setup = p.loading[t] + (m < 0 ? 0 : p.changeover(m, family[m], p.family[t]));
            int at = m < 0 ? 0 : free[m];
            if (setup > 0) {
                at = Math.max(at, p.loading[t] > 0 ? arrival : 0);
                while (!isOpen(line, at)
                        || (p.crew > 0 && !hasRoom(p.resources, at, after(line, at, setup), 1, p.crew))) {
                    at++;
                }
                times.setupStart()[t] = at;
                at = after(line, at, setup);
                times.setupEnd()[t] = at;
                take(p.resources, times.setupStart()[t], at, 1);
            }
            at = Math.max(Math.max(at, arrival), p.pinnedStart[t]);
            int work = p.duration(t, m);
            while (work > 0 && !canStart(t, line, at, work)) {
                at++;
            }
            times.start()[t] = at;
            times.end()[t] = after(line, at, work);
            if (setup == 0) {
                times.setupStart()[t] = at;
                times.setupEnd()[t] = at;
            }
            for (int k = 0; k < p.needs[t].length; k++) {
                take(p.needs[t][k], at, times.end()[t], p.amounts[t][k]);
            }
            if (m >= 0) {
                free[m] = times.end()[t];
                family[m] = p.family[t];
            }
        }
        return times;
    }

    private boolean canStart(int t, Timeline line, int at, int work) {
        if (!isOpen(line, at)) {
            return false;
        }
        int end = after(line, at, work);
        for (int k = 0; k < p.needs[t].length; k++) {
            if (!hasRoom(p.needs[t][k], at, end, p.amounts[t][k], p.capacity[p.needs[t][k]])) {
                return false;
            }
        }
        return !p.unbroken[t] || end - at == work;
    }

    private static int after(Timeline line, int from, int work) {
        int at = from;
        for (int left = work; left > 0; at++) {
            left -= isOpen(line, at) ? 1 : 0;
        }
        return at;
    }

    private static boolean isOpen(Timeline line, int tick) {
        for (int s = 0; line != null && line.opens(s) <= tick; s++) {
            if (tick < line.closes(s)) {
                return true;
            }
        }
        return line == null;
    }

    private boolean hasRoom(int resource, int from, int until, int amount, int capacity) {
        List<Integer> counts = used.get(resource);
        for (int tick = from; tick < Math.min(until, counts.size()); tick++) {
            if (counts.get(tick) + amount > capacity) {
                return false;
            }
        }
        return true;
    }

    private void take(int resource, int from, int until, int amount) {
        List<Integer> counts = used.get(resource);
        while (counts.size() < until) {
            counts.add(0);
        }
        for (int tick = from; tick < until; tick++) {
            counts.set(tick, counts.get(tick) + amount);
        }
    }
}

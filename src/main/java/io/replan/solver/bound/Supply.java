package io.replan.solver.bound;

import io.replan.solver.internal.rules.Roster;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** How much work a set of machines, or a resource, can do by each time: a rising, piecewise linear function. */
final class Supply {
    /** Past so many stretches a machine is taken to be always open, which only weakens a bound. */
    private static final int MOST_STRETCHES = 1500;

    private final int[] times;
    private final long[] rates;
    private final double[] done;

    /** The integral of time over the work done by each break. */
    private final double[] moment;

    /** From the changes of its rate at each time. The last rate is positive and lasts for ever. */
    private Supply(SortedMap<Integer, Long> changes) {
        changes.putIfAbsent(0, 0L);
        int count = changes.size();
        times = new int[count];
        rates = new long[count];
        done = new double[count];
        moment = new double[count];
        int s = 0;
        for (Map.Entry<Integer, Long> change : changes.entrySet()) {
            times[s] = change.getKey();
            rates[s] = change.getValue();
            if (s > 0) {
                double work = (double) rates[s - 1] * (times[s] - times[s - 1]);
                rates[s] += rates[s - 1];
                done[s] = done[s - 1] + work;
                moment[s] = moment[s - 1] + work * ((double) times[s] + times[s - 1]) / 2;
            }
            s++;
        }
    }

    /** Machines, with their closed time as far as {@code until}. */
    static Supply ofMachines(Problem p, int[] machines, int until) {
        TreeMap<Integer, Long> changes = new TreeMap<>();
        for (int m : machines) {
            changes.merge(p.ready[m], 1L, Long::sum);
            Timeline time = p.timeline(m);
            for (int s = 0;
                    time != null && s + 1 < Math.min(MOST_STRETCHES, time.stretches()) && time.closes(s) < until;
                    s++) {
                if (time.closes(s) >= p.ready[m]) {
                    changes.merge(time.closes(s), -1L, Long::sum);
                    changes.merge(time.opens(s + 1), 1L, Long::sum);
                }
            }
        }
        return new Supply(changes);
    }

    /** A positive capacity, less what is held of resource number {@code resource}. */
    static Supply ofCapacity(int capacity, List<Hold> holds, int resource) {
        TreeMap<Integer, Long> changes = new TreeMap<>(Map.of(0, (long) capacity));
        for (Hold hold : holds) {
            if (hold.resource() == resource) {
                changes.merge(hold.from(), (long) -hold.amount(), Long::sum);
                changes.merge(hold.until(), (long) hold.amount(), Long::sum);
            }
        }
        return new Supply(changes);
    }

    /** People as they are there as far as {@code until}, and all of them after that. */
    static Supply ofPeople(Roster roster, int headcount, int until) {
        TreeMap<Integer, Long> changes = new TreeMap<>();
        long there = 0;
        int s = 0;
        for (; s + 1 < Math.min(MOST_STRETCHES, roster.times().length) && roster.times()[s] < until; s++) {
            changes.put(roster.times()[s], roster.present()[s] - there);
            there = roster.present()[s];
        }
        changes.put(roster.times()[s], headcount - there);
        return new Supply(changes);
    }

    /** The work that can be done before a time. */
    double by(int time) {
        int found = Arrays.binarySearch(times, time);
        int s = found >= 0 ? found : -found - 2;
        return done[s] + (double) rates[s] * (time - times[s]);
    }

    /** The first time by which so much work can be done. */
    double when(double work) {
        int s = piece(work);
        return work <= done[s] ? times[s] : times[s] + (work - done[s]) / (double) rates[s];
    }

    /** The integral of {@link #when} from no work to so much. */
    double moment(double work) {
        int s = piece(work);
        return moment[s] + (work - done[s]) * (times[s] + when(work)) / 2;
    }

    /** The last piece that begins with less work done; the first for none. */
    private int piece(double work) {
        int low = 0;
        for (int high = done.length - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (done[middle] < work) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}

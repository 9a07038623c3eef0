package io.replan.solver.bound;

import io.replan.solver.model.TaskHeap;
import java.util.Arrays;

/**
 * Runs jobs on a supply as if it were one machine that may break off any job: at each moment the released job of the
 * highest priority. No real plan does better on the measures that the bounds take from it.
 */
final class FastMachine {
    /** Told of each unbroken piece of a job, in units of work done by the supply. */
    interface Pieces {
        void ran(int job, double from, double until);
    }

    private final double[] loads;
    private final double[] releases;
    private final int[] byRelease;

    FastMachine(Supply supply, int[] heads, double[] loads) {
        this.loads = loads;
        releases = Arrays.stream(heads).mapToDouble(supply::by).toArray();
        long[] keys = new long[heads.length];
        Arrays.setAll(keys, job -> (long) heads[job] << 32 | job);
        Arrays.sort(keys);
        byRelease = Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    }

    /** Lower keys have priority. */
    void run(double[] keys, Pieces pieces) {
        double[] left = loads.clone();
        TaskHeap released = new TaskHeap(keys);
        double now = 0;
        for (int next = 0; next < loads.length || !released.isEmpty(); ) {
            if (released.isEmpty()) {
                now = Math.max(now, releases[byRelease[next]]);
            }
            while (next < loads.length && releases[byRelease[next]] <= now) {
                released.push(byRelease[next++]);
            }
            int job = released.pop();
            double until = now + left[job];
            if (next < loads.length && releases[byRelease[next]] < until) {
                left[job] = until - releases[byRelease[next]];
                until = releases[byRelease[next]];
                released.push(job);
            }
            pieces.ran(job, now, until);
            now = until;
        }
    }
}

package io.replan.solver.internal.engine;

import io.replan.solver.model.Plan;
import java.util.Arrays;

/**
 * The part of a plan that a search may change: the tasks between two places in its sequence, on some of its machines.
 *
 * @param open by machine
 */
@SuppressWarnings("ArrayRecordComponent")
record Window(int from, int until, boolean[] open) {
    static Window whole(Plan plan) {
        boolean[] open = new boolean[plan.problem.machines];
        Arrays.fill(open, true);
        return new Window(0, plan.sequence.length, open);
    }

    /**
     * About so many tasks around a place. In a wide shop it opens only the machines that can stand in for each other
     * there, and those before and after them on the routes, so that each machine has a queue worth reordering.
     */
    static Window around(Routing routing, Plan plan, int place, int size, int mostMachines) {
        boolean[] open = new boolean[plan.problem.machines];
        int[] sequence = plan.sequence;
        int opened = 0;
        for (int at = place; at < sequence.length && at < place + size && opened < mostMachines; at++) {
            int order = plan.problem.order[sequence[at]];
            for (int t = sequence[at]; t < routing.firstTask[order + 1] && opened < mostMachines; t++) {
                opened += open(open, plan.machine[t], plan.problem.options[t], mostMachines, at);
            }
        }
        int from = place;
        int until = place;
        for (int count = 0; count < size && (from > 0 || until < sequence.length); ) {
            boolean back = until == sequence.length || (from > 0 && place - from < until - place);
            int on = plan.machine[sequence[back ? --from : until++]];
            count += on < 0 || open[on] ? 1 : 0;
        }
        return new Window(from, until, open);
    }

    /** Opens a task's machine and some of its other options, from an arbitrary one on. Returns how many were closed. */
    private static int open(boolean[] open, int own, int[] options, int most, int offset) {
        int opened = 0;
        for (int k = -1; k < Math.min(most, options.length) && own >= 0; k++) {
            int on = k < 0 ? own : options[(offset + k) % options.length];
            opened += open[on] ? 0 : 1;
            open[on] = true;
        }
        return opened;
    }

    boolean has(int place, int machine) {
        return place >= from && place < until && (machine < 0 || open[machine]);
    }
}

package io.replan.solver.search.jobshop;

import io.replan.solver.internal.engine.Dice;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.TaskHeap;
import io.replan.solver.model.Timetable;
import java.util.Arrays;

/** Makes the list and machines from which the next walk starts. */
final class Starts {
    /** Relinking stops after so many tries at a swap, however far apart the lists of a large shop still are. */
    private static final int MOST_TRIES = 400_000;

    /** How far the choice of a machine leans from the earliest end towards the least work. */
    private static final long THRIFT = 4;

    final int[] list;
    final int[] machine;

    private final Problem p;
    private final Dice dice;
    private final int[] target;
    private final Timetable timetable;

    Starts(Problem problem, Dice dice) {
        p = problem;
        this.dice = dice;
        list = new int[p.tasks];
        machine = new int[p.tasks];
        target = new int[p.tasks];
        timetable = new Timetable(p);
    }

    /** A plan with each order shifted in time at random, by up to a share of the makespan, and machines chosen anew. */
    void scatter(Plan plan, double share) {
        double[] offset = new double[p.orders];
        Arrays.setAll(offset, o -> dice.fraction() * share * (double) plan.cost);
        double[] keys = new double[p.tasks];
        Arrays.setAll(keys, t -> plan.start[t] + offset[p.order[t]]);
        TaskHeap ready = new TaskHeap(keys);
        int[] waits = new int[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            waits[t] = p.before[t].length;
            if (waits[t] == 0) {
                ready.push(t);
            }
        }
        timetable.reset();
        for (int at = 0; at < p.tasks; at++) {
            int task = ready.pop();
            list[at] = task;
            machine[task] = thriftiest(task);
            timetable.place(task, machine[task]);
            for (int later : p.after[task]) {
                if (--waits[later] == 0) {
                    ready.push(later);
                }
            }
        }
    }

    private int thriftiest(int task) {
        int best = 0;
        long least = Long.MAX_VALUE;
        for (int k = 0; k < p.options[task].length; k++) {
            long harm = timetable.endOn(task, p.options[task][k]) + THRIFT * p.durations[task][k];
            best = harm < least ? k : best;
            least = Math.min(least, harm);
        }
        return p.options[task][best];
    }

    /** About half way from one solution to another, by swaps of neighbours that the other has the other way round. */
    void relink(Sequencing from, Sequencing to) {
        long distance = 0;
        for (int at = 0; at < p.tasks; at++) {
            target[to.list()[at]] = at;
        }

        for (int at = 0; at < p.tasks; at++) {
            int task = from.list()[at];
            list[at] = task;
            machine[task] = dice.chance(0.5) ? from.machine()[task] : to.machine()[task];
            distance += Math.abs(target[task] - at);
        }
        long goal = distance / 2;
        for (int tries = 0; distance > goal && tries < MOST_TRIES; tries++) {
            int at = dice.below(p.tasks - 1);
            int first = target[list[at]];
            int second = target[list[at + 1]];
            if (first > second) {
                distance += Math.abs(first - at - 1) + Math.abs(second - at);
                distance -= Math.abs(first - at) + Math.abs(second - at - 1);
                list[at] = to.list()[second];
                list[at + 1] = to.list()[first];
            }
        }
    }
}

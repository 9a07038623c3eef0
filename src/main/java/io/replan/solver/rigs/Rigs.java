package io.replan.solver.rigs;

import io.replan.shop.Objective;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import io.replan.solver.model.Timetable;
import io.replan.solver.model.Traits;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A problem as jobs and machines. Jobs are its tasks, numbered by release date.
 *
 * <p>Each machine counts its own working time from when it is ready. Releases keep their order on such a clock, so
 * start times, shifts and downtime need no further thought.
 */
final class Rigs {
    /** The length of a job on a machine that cannot do it. */
    static final int NEVER = Problem.BEYOND;

    private static final long MOST_PAIRS = 4_000_000;

    final Problem problem;
    final int jobs;
    final int machines;

    /** By job. */
    final int[] task;

    /** The end of the work that is already decided. */
    final int settled;

    /** By machine, then by job, in the machine's working time. */
    final int[][] length;

    final int[][] arrival;

    Rigs(Problem p) {
        problem = p;
        jobs = p.tasks;
        machines = p.machines;
        settled = Arrays.stream(p.settledEnd).max().orElse(0);
        long[] keys = new long[jobs];
        Arrays.setAll(keys, t -> (long) p.release[t] << 32 | t);
        Arrays.sort(keys);
        task = new int[jobs];
        Arrays.setAll(task, job -> (int) keys[job]);
        length = new int[machines][jobs];
        arrival = new int[machines][jobs];
        for (int m = 0; m < machines; m++) {
            for (int job = 0; job < jobs; job++) {
                int duration = p.duration(task[job], m);
                length[m][job] = duration < 0 ? NEVER : duration + p.loading[task[job]];
                arrival[m][job] = worked(m, p.release[task[job]]);
            }
        }
    }

    static Fit fit(Problem p) {
        Traits traits = p.traits;
        if (p.objective != Objective.MAKESPAN) {
            return Fit.none("its objective is not makespan");
        } else if (traits.precedence() || traits.splittable() || traits.machineless()) {
            return Fit.none("not every order is one task on one machine");
        } else if (traits.changeovers() || traits.resources()) {
            return Fit.none("it has changeovers or shared resources");
        } else if ((long) p.tasks * p.machines > MOST_PAIRS) {
            return Fit.none("it has too many pairs of an order and a machine");
        }
        String shape = "each order is one task with a choice of machines, and the aim is makespan";
        if (traits.crew() || traits.pins()) {
            return Fit.near(shape + ", but there is a setup crew or a pinned start");
        }
        return IntStream.range(0, p.tasks).allMatch(t -> followsMachineTime(p, t))
                ? Fit.exact(shape)
                : Fit.near(shape + ", but some work does not follow its machine's working time");
    }

    @SuppressWarnings("ReferenceEquality") // An order without a calendar shares its machine's timeline.
    private static boolean followsMachineTime(Problem p, int task) {
        if (p.traits.calendars()) {
            for (int m : p.options[task]) {
                Timeline own = p.timeline(task, m);
                if (own != p.timeline(m) || (own != null && p.unbroken[task])) {
                    return false;
                }
            }
        }
        return p.shortest(task) > 0;
    }

    /** A machine's working time up to a moment. */
    int worked(int machine, int time) {
        Timeline timeline = problem.timeline(machine);
        int ready = problem.ready[machine];
        return Math.max(0, timeline == null ? time - ready : timeline.workedBy(time) - timeline.workedBy(ready));
    }

    /** By machine: its working time up to a makespan. */
    int[] room(long makespan) {
        int[] room = new int[machines];
        Arrays.setAll(room, m -> worked(m, (int) Math.min(makespan, Problem.BEYOND - 1)));
        return room;
    }

    /** The moment by which a machine has worked so long; 0 for no work. */
    int moment(int machine, int work) {
        Timeline timeline = problem.timeline(machine);
        int ready = problem.ready[machine];
        if (work == 0) {
            return 0;
        }
        return timeline == null ? ready + work : timeline.advance(timeline.next(ready), work);
    }

    /** By how many jobs a machine with so many is outside its limits. */
    int outside(int machine, int count) {
        return Math.max(0, problem.minTasks[machine] - count) + Math.max(0, count - problem.maxTasks[machine]);
    }

    /** By job: its machine in a plan. */
    int[] machinesOf(Plan plan) {
        int[] machineOf = new int[jobs];
        Arrays.setAll(machineOf, job -> plan.machine[task[job]]);
        return machineOf;
    }

    Plan plan(int[] machineOf) {
        int[] byTask = new int[jobs];
        for (int job = 0; job < jobs; job++) {
            byTask[task[job]] = machineOf[job];
        }
        return Timetable.plan(problem, task, byTask);
    }
}

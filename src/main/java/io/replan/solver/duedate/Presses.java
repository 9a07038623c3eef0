package io.replan.solver.duedate;

import io.replan.shop.Objective;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.SameMachines;
import io.replan.solver.model.TaskHeap;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A problem as jobs, numbered shortest first, and identical machines. Times count from the due date. */
final class Presses {
    final int jobs;
    final int machines;

    /** By job. */
    final int[] length;

    /** By machine: negative where it starts before the due date. */
    final long[] start;

    private final Problem problem;
    private final SameMachines same;
    private final int[] task;
    private final long weight;

    Presses(Problem p) {
        problem = p;
        same = SameMachines.of(p);
        jobs = p.tasks;
        machines = same.machines().size();
        weight = p.weight[p.order[0]];
        long[] keys = new long[jobs];
        Arrays.setAll(keys, t -> (long) (p.durations[t][0] + p.loading[t]) << 32 | t);
        Arrays.sort(keys);
        task = new int[jobs];
        Arrays.setAll(task, job -> (int) keys[job]);
        length = new int[jobs];
        Arrays.setAll(length, job -> (int) (keys[job] >> 32));
        start = same.machines().stream()
                .mapToLong(m -> (long) p.ready[m] - p.due[p.order[0]])
                .toArray();
    }

    static Fit fit(Problem p) {
        if (p.objective == Objective.MAKESPAN) {
            return Fit.none("its objective is makespan");
        }
        String misfit = SameMachines.misfit(p);
        if (misfit != null) {
            return Fit.none(misfit);
        } else if (p.traits.crew()) {
            return Fit.none("its setups share a crew");
        }
        int first = p.order[0];
        if (Arrays.stream(p.order).anyMatch(o -> p.due[o] != p.due[first] || p.weight[o] != p.weight[first])) {
            return Fit.none("its orders differ in due date or weight");
        }
        String shape = "each order is one task on identical machines, and all have one due date and weight";
        String omission = SameMachines.of(p).omission();
        return omission == null ? Fit.exact(shape) : Fit.near(shape + ", but " + omission);
    }

    /** The problem's cost for a total tardiness of the jobs. */
    long cost(long tardiness) {
        return same.settledCost() + weight * tardiness;
    }

    /** The paper's A0: the first so many jobs, shortest first, each to the machine that is free first. */
    int[] deal(int count, IntPredicate takesPart) {
        double[] free = new double[machines];
        Arrays.setAll(free, m -> (double) start[m]);
        TaskHeap idle = new TaskHeap(free);
        IntStream.range(0, machines).filter(takesPart).forEach(idle::push);
        int[] machineOf = new int[jobs];
        for (int job = 0; job < count; job++) {
            int machine = idle.pop();
            machineOf[job] = machine;
            free[machine] += length[job];
            idle.push(machine);
        }
        return machineOf;
    }

    /**
     * A plan in which each late machine takes so many jobs. The longest jobs go last, one to each machine in turn, and
     * what the late machines leave is dealt to the others, of which there must be one.
     */
    int[] level(int[] takes) {
        int levels = IntStream.range(0, machines)
                .filter(m -> start[m] >= 0)
                .map(m -> takes[m])
                .max()
                .orElse(0);
        int[] last = IntStream.rangeClosed(1, levels)
                .flatMap(level -> IntStream.range(0, machines).filter(m -> start[m] < 0 || takes[m] >= level))
                .limit(jobs)
                .toArray();
        int[] machineOf = deal(jobs - last.length, m -> start[m] < 0);
        for (int k = 0; k < last.length; k++) {
            machineOf[jobs - 1 - k] = last[k];
        }
        return machineOf;
    }

    /** By job: its machine in a plan. */
    int[] machinesOf(Plan plan) {
        int[] machineOf = new int[jobs];
        Arrays.setAll(machineOf, job -> Arrays.binarySearch(problem.options[0], plan.machine[task[job]]));
        return machineOf;
    }

    Plan plan(int[] machineOf) {
        int[] byTask = new int[jobs];
        for (int job = 0; job < jobs; job++) {
            byTask[task[job]] = problem.options[0][machineOf[job]];
        }
        return Timetable.plan(problem, task, byTask);
    }
}

package io.replan.solver.server;

import io.replan.shop.Objective;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.SameMachines;
import io.replan.solver.model.TaskHeap;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem as jobs for one robot and its machines. The jobs are the problem's tasks.
 *
 * <p>A state is the times from which the machines can be loaded, rising. The robot's own time is in them.
 */
final class Cell {
    final int jobs;
    final int machines;

    /** By job. Its length is its setup and its processing. */
    final int[] setup;

    final int[] length;
    final long[] weight;

    /** The state before the first job. */
    final int[] ready;

    /** The cost of the orders that have no task left. */
    final long settledCost;

    /** Whether the best list is the best plan. */
    final boolean exact;

    private final Problem problem;
    private final int[] byLength;
    private final int[] bySetup;

    Cell(Problem p) {
        problem = p;
        SameMachines same = SameMachines.of(p);
        jobs = p.tasks;
        machines = same.machines().size();
        settledCost = same.settledCost();
        exact = omission(p) == null;
        setup = p.loading;
        length = new int[jobs];
        Arrays.setAll(length, job -> setup[job] + p.durations[job][0]);
        weight = new long[jobs];
        Arrays.setAll(weight, job -> p.weight[p.order[job]]);
        int robot = Arrays.stream(setup).anyMatch(time -> time == 0) ? 0 : robotFree(p);
        ready = same.machines().stream()
                .mapToInt(m -> Math.max(robot, p.ready[m]))
                .sorted()
                .toArray();
        byLength = sorted(job -> length[job]);
        bySetup = sorted(job -> setup[job]);
    }

    static Fit fit(Problem p) {
        if (p.objective != Objective.TOTAL_COMPLETION) {
            return Fit.none("its objective is not total completion");
        } else if (p.crew != 1 || !p.traits.loading()) {
            return Fit.none("its machines are not loaded by a crew of one");
        }
        String misfit = SameMachines.misfit(p);
        if (misfit != null) {
            return Fit.none(misfit);
        }
        String shape = "each order is one task on identical machines that a crew of one loads";
        String omission = omission(p);
        return omission == null ? Fit.exact(shape) : Fit.near(shape + ", but " + omission);
    }

    private static @Nullable String omission(Problem p) {
        int robot = robotFree(p);
        if (p.holds.stream().anyMatch(hold -> hold.resource() == p.resources && hold.until() > robot)) {
            return "the crew is booked for a later setup";
        }
        return Arrays.stream(p.loading).anyMatch(time -> time == 0)
                ? "some orders need no setup"
                : SameMachines.of(p).omission();
    }

    /** When the setups that are under way end. */
    private static int robotFree(Problem p) {
        return p.holds.stream()
                .filter(hold -> hold.resource() == p.resources && hold.from() <= 0)
                .mapToInt(Hold::until)
                .max()
                .orElse(0);
    }

    /** The jobs by a rising key. */
    int[] sorted(IntToDoubleFunction key) {
        double[] keys = new double[jobs];
        Arrays.setAll(keys, key);
        TaskHeap heap = new TaskHeap(keys);
        IntStream.range(0, jobs).forEach(heap::push);
        int[] list = new int[jobs];
        Arrays.setAll(list, at -> heap.pop());
        return list;
    }

    /** Loads a job next: changes the state and returns the job's end. */
    int load(int[] state, int job) {
        return occupy(state, state[0] + setup[job], state[0] + length[job]);
    }

    private static int occupy(int[] state, int robot, int end) {
        int at = 0;
        for (; at + 1 < state.length && state[at + 1] < end; at++) {
            state[at] = Math.max(robot, state[at + 1]);
        }
        state[at] = end;
        return end;
    }

    /** The weighted ends of a list. */
    long cost(int[] list) {
        int[] state = ready.clone();
        long cost = 0;
        for (int job : list) {
            cost += weight[job] * load(state, job);
        }
        return cost;
    }

    /** The paper's LB1, for some of the jobs from a state: their ends, shortest first, if the robot were never busy. */
    long machineBound(int[] from, IntPredicate open) {
        int[] state = from.clone();
        long sum = 0;
        for (int job : byLength) {
            sum += open.test(job) ? occupy(state, 0, state[0] + length[job]) : 0;
        }
        return sum;
    }

    /** The paper's LB2: their ends, by rising setup, if a machine were always free. */
    long robotBound(int[] from, IntPredicate open) {
        long robot = from[0];
        long sum = 0;
        for (int job : bySetup) {
            if (open.test(job)) {
                sum += robot + length[job];
                robot += setup[job];
            }
        }
        return sum;
    }

    /** A bound on the weighted ends of some jobs: the better of the two at their least weight, and the rest at once. */
    long bound(int[] from, IntPredicate open) {
        long lightest = Long.MAX_VALUE;
        long weighted = 0;
        long plain = 0;
        for (int job = 0; job < jobs; job++) {
            if (open.test(job)) {
                lightest = Math.min(lightest, weight[job]);
                weighted += weight[job] * (from[0] + length[job]);
                plain += from[0] + length[job];
            }
        }
        return weighted + lightest * (Math.max(machineBound(from, open), robotBound(from, open)) - plain);
    }

    /** A bound on the problem's cost. */
    long bound() {
        return settledCost + bound(ready, job -> true);
    }

    /** The jobs in the order in which a plan loads them. */
    int[] listOf(Plan plan) {
        return sorted(job -> plan.setupStart[job]);
    }

    Plan plan(int[] list) {
        Timetable timetable = new Timetable(problem);
        int[] options = problem.options[0];
        for (int job : list) {
            int best = options[0];
            for (int machine : options) {
                boolean sooner = problem.traits.calendars()
                        ? timetable.endOn(job, machine) < timetable.endOn(job, best)
                        : timetable.free(machine) < timetable.free(best);
                best = sooner ? machine : best;
            }
            timetable.place(job, best);
        }
        return timetable.plan();
    }
}

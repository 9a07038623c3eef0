package io.replan.solver.search;

import io.replan.shop.Objective;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/** The list that a search stands on, with its times. It tries edits, and keeps those that cost little enough. */
final class Lineup {
    /** Up to so many tasks, every trial is timed to the end, so that no guess can hide the best plan. */
    private static final int THOROUGH_TASKS = 12;

    final Problem p;
    final Energy rates;
    final Decoder times;
    final Pressure pressure;
    final Edit edit;

    final int[] list;

    /** By task. */
    final int[] place;

    final int[] machine;
    final int[] start;

    /** By task or machine's head: its neighbours on the machine. Where there is none, {@link Decoder#nobody}. */
    final int[] previous;

    final int[] next;

    /** How many tasks have been timed: a measure of effort. */
    long placed;

    private final int[] trial;
    private final int[] trialMachine;
    private final int[] work;
    private final int[] setupSpan;
    private final int[] cause;

    /** By machine + 1. */
    private final int[] taken;

    /** The cost of the orders that have no task left. */
    private final long settledCost;

    private int outsideLimits;

    Lineup(Plan plan) {
        p = plan.problem;
        rates = new Energy(plan);
        times = new Decoder(p);
        pressure = new Pressure(p, rates, times);
        list = new int[p.tasks];
        trial = new int[p.tasks];
        place = new int[times.nobody + 1];
        Arrays.fill(place, -1);
        place[times.nobody] = p.tasks;
        machine = new int[p.tasks];
        trialMachine = new int[p.tasks];
        start = new int[p.tasks];
        work = new int[p.tasks];
        setupSpan = new int[p.tasks];
        cause = new int[p.tasks];
        previous = new int[times.nobody + 1];
        next = new int[times.nobody + 1];
        taken = new int[p.machines + 1];
        edit = new Edit(p, place, machine);
        int[] settled = new int[p.orders];
        int never = p.objective == Objective.MAKESPAN ? 0 : Integer.MIN_VALUE;
        Arrays.setAll(settled, o -> rates.lastTasks[o].length == 0 ? p.settledEnd[o] : never);
        settledCost = p.cost(settled);
        load(plan.sequence, plan.machine);
    }

    void load(int[] sequence, int[] machines) {
        System.arraycopy(sequence, 0, trial, 0, p.tasks);
        System.arraycopy(machines, 0, machine, 0, p.tasks);
        System.arraycopy(machines, 0, trialMachine, 0, p.tasks);
        Arrays.fill(taken, 0);
        for (int t = 0; t < p.tasks; t++) {
            work[t] = p.duration(t, machine[t]);
            taken[machine[t] + 1]++;
        }
        outsideLimits = 0;
        for (int m = 0; m < p.machines; m++) {
            outsideLimits += rates.outsideLimits(m, taken[m + 1]);
        }
        time(0, p.tasks, Double.POSITIVE_INFINITY);
        keep(0);
    }

    long violation() {
        return pressure.violation + outsideLimits;
    }

    long cost() {
        return p.objective == Objective.MAKESPAN ? Math.max(pressure.cost, settledCost) : pressure.cost + settledCost;
    }

    long slack() {
        return pressure.slack;
    }

    double energy() {
        return pressure.energy + rates.penalty * outsideLimits;
    }

    /** To be called when the rates have changed. */
    void measure() {
        pressure.measure(list, start, setupSpan, cause);
    }

    /** Keeps the {@link #edit} if it adds no more than so much energy, and says whether it did. */
    boolean attempt(double allowance) {
        edit.write(list, trial);
        int outside = outsideLimits;
        int rearranged = edit.to;
        for (int i = 0; i < edit.size; i++) {
            int task = edit.tasks[i];
            rearranged = Math.max(rearranged, Math.max(follower(machine[task]), follower(edit.machine[task])));
            assign(task, edit.machine[task]);
        }
        double left = allowance - rates.penalty * (outsideLimits - outside);
        boolean kept = time(edit.from, p.tasks <= THOROUGH_TASKS ? p.tasks : rearranged + 1, left);
        for (int i = 0; i < edit.size; i++) {
            int task = edit.tasks[i];
            if (kept) {
                machine[task] = trialMachine[task];
            } else {
                assign(task, machine[task]);
            }
        }
        if (kept) {
            keep(edit.from);
        } else {
            System.arraycopy(list, edit.from, trial, edit.from, edit.to + 1 - edit.from);
        }
        return kept;
    }

    /** Puts the list in order of start, so that near places are near times. That can change who gets the crew first. */
    void sort(double allowance) {
        int from = p.tasks;
        for (int i = 1; i < p.tasks; i++) {
            int task = trial[i];
            int at = i;
            for (; at > 0 && start[trial[at - 1]] > start[task]; at--) {
                trial[at] = trial[at - 1];
            }
            trial[at] = task;
            from = at < i ? Math.min(from, at) : from;
        }
        if (from < p.tasks && time(from, p.tasks, allowance)) {
            keep(from);
        } else {
            System.arraycopy(list, 0, trial, 0, p.tasks);
        }
    }

    /** The place of the first task on a machine after the edit, whose changeover may be another now; else 0. */
    private int follower(int on) {
        int at = on < 0 ? p.tasks : place[next[times.lastBefore(edit.to + 1, on)]];
        return at < p.tasks ? at : 0;
    }

    private void assign(int task, int on) {
        int was = trialMachine[task];
        if (on != was) {
            trialMachine[task] = on;
            work[task] = p.duration(task, on);
            if (p.traits.taskLimits()) {
                count(was, -1);
                count(on, 1);
            }
        }
    }

    private void count(int on, int change) {
        outsideLimits -= rates.outsideLimits(on, taken[on + 1]);
        taken[on + 1] += change;
        outsideLimits += rates.outsideLimits(on, taken[on + 1]);
    }

    /** Times the trial from a place on. From {@code judged} on, it gives up as soon as the allowance is out of reach. */
    private boolean time(int from, int judged, double allowance) {
        times.rewind(from);
        double bound = 0;
        int at = from;
        for (int charged = from; at < p.tasks && bound <= allowance; ) {
            int task = trial[at++];
            times.place(task, trialMachine[task], work[task]);
            for (; at >= judged && charged < at; charged++) {
                bound += pressure.charge(trial[charged]);
            }
        }
        placed += at - from;
        if (bound <= allowance) {
            return true;
        }
        while (at > from) {
            times.forget(trial[--at]);
        }
        return false;
    }

    private void keep(int from) {
        times.keep(trial, machine, from);
        for (int at = from; at < p.tasks; at++) {
            int task = trial[at];
            list[at] = task;
            place[task] = at;
            start[task] = times.start[task];
            setupSpan[task] = times.setupSpan[task];
            cause[task] = times.cause[task];
            previous[task] = times.previous[task];
            next[previous[task]] = task;
        }
        for (int m = 0; m < p.machines; m++) {
            next[times.lastBefore(p.tasks, m)] = times.nobody;
        }
        measure();
    }
}

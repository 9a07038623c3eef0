package io.replan.solver.model;

import io.replan.solver.internal.timing.Choices;
import io.replan.solver.internal.timing.Evaluator;
import io.replan.solver.internal.timing.PlantTimetable;
import io.replan.solver.internal.timing.Slot;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds a plan one task after another: each goes behind the last task on its machine, as early as every rule of the
 * shop allows. Under plant rules, placing a task may push earlier ones later. For one thread.
 */
public final class Timetable {
    private final Problem p;
    private final Evaluator times;

    /** Does the timing where the problem has plant rules. */
    private final @Nullable PlantTimetable plant;

    private final int[] sequence;
    private final int[] machine;

    /** By task: the node before it on its machine. */
    private final int[] previous;

    /** By machine + 1: its last node. */
    private final int[] last;

    private final int[] taken;
    private int placed;
    private int triedStart;
    private int triedSetupWork;

    public Timetable(Problem problem) {
        p = problem;
        times = new Evaluator(p);
        plant = p.rules.affectTiming() ? new PlantTimetable(p) : null;
        sequence = new int[p.tasks];
        machine = new int[p.tasks];
        previous = new int[p.tasks];
        last = new int[p.machines + 1];
        taken = new int[p.machines];
        reset();
    }

    /**
     * Times a whole plan.
     *
     * @param sequence every task once, each after all that it waits for
     * @param machine by task
     */
    public static Plan plan(Problem problem, int[] sequence, int[] machine) {
        return plan(problem, sequence, machine, null);
    }

    /** The same with a search's choices of loads, people and idle time. */
    public static Plan plan(Problem problem, int[] sequence, int[] machine, @Nullable Choices choices) {
        Timetable timetable = new Timetable(problem);
        if (timetable.plant != null && choices != null) {
            timetable.plant.choices.takeFrom(choices);
        }
        for (int task : sequence) {
            timetable.place(task, machine[task]);
        }
        return timetable.plan();
    }

    /** The plan, once every task is placed. */
    public Plan plan() {
        if (placed != p.tasks) {
            throw new IllegalStateException(placed + " of " + p.tasks + " tasks are placed");
        }
        if (plant != null) {
            return plant.plan();
        }
        return new Plan(
                p,
                sequence.clone(),
                machine.clone(),
                new Plan.Times(
                        times.setupStart.clone(),
                        times.setupEnd.clone(),
                        times.start.clone(),
                        Arrays.copyOf(times.end, p.tasks)));
    }

    /** Takes every task out again. */
    public void reset() {
        if (plant != null) {
            plant.rewind(0);
        }
        placed = 0;
        Arrays.setAll(last, slot -> times.head(slot - 1));
        Arrays.fill(taken, 0);
        times.clearBookings();
    }

    /** Takes out all but the first {@code count} tasks. */
    public void rewind(int count) {
        while (placed > count) {
            int task = sequence[--placed];
            int on = machine[task];
            if (on >= 0) {
                last[on + 1] = previous[task];
                taken[on]--;
            }
            if (plant == null) {
                times.book(task, -1);
            }
        }
        if (plant != null) {
            plant.rewind(count);
        }
    }

    /** When a task's work arrives. All that it waits for must be placed. */
    public int arrival(int task) {
        return plant == null ? times.arrival(task) : plant.arrival(task);
    }

    /** A material of which the receipts, and the work placed so far, will never leave enough for a task; or -1. */
    public int lackingMaterial(int task) {
        return plant == null ? -1 : plant.lackingMaterial(task);
    }

    /** Whether the task of the last {@link #endOn} or {@link #place} joins the load before it. */
    public boolean triedJoins() {
        return plant != null && plant.triedJoins();
    }

    /** When a task would end if it were placed next, on this machine. */
    public int endOn(int task, int on) {
        return endOn(task, on, 0, 0);
    }

    /** As {@link #endOn(int, int)}, but its setup and its processing begin no earlier than given. */
    public int endOn(int task, int on, int setupFrom, int startFrom) {
        if (plant != null) {
            return tried(plant.attempt(task, on, setupFrom, startFrom));
        }
        times.note(task);
        int finish = attempt(task, on, setupFrom, startFrom);
        times.undo();
        return finish;
    }

    /** The start that the last {@link #endOn} or {@link #place} found. */
    public int triedStart() {
        return triedStart;
    }

    /** The working time of the setup that the last {@link #endOn} or {@link #place} found. */
    public int triedSetupWork() {
        return triedSetupWork;
    }

    /** Places a task next, on this machine, and returns its end. */
    public int place(int task, int on) {
        return place(task, on, 0, 0);
    }

    /** As {@link #place(int, int)}, but its setup and its processing begin no earlier than given. */
    public int place(int task, int on, int setupFrom, int startFrom) {
        int finish = plant == null
                ? attempt(task, on, setupFrom, startFrom)
                : tried(plant.place(task, on, setupFrom, startFrom));
        sequence[placed++] = task;
        machine[task] = on;
        if (on >= 0) {
            previous[task] = last[on + 1];
            last[on + 1] = task;
            taken[on]++;
        }
        if (plant == null) {
            times.book(task, 1);
        }
        return finish;
    }

    /** When a machine comes free. */
    public int free(int on) {
        int node = last[on + 1];
        return plant == null || node >= p.tasks
                ? times.end[node]
                : plant.slot(node).end();
    }

    /** The family that a machine is left with. */
    public int family(int on) {
        return times.family(last[on + 1]);
    }

    /** How many tasks a machine has. */
    public int taken(int on) {
        return taken[on];
    }

    private int tried(Slot slot) {
        triedStart = slot.start();
        triedSetupWork = triedJoins() ? 0 : slot.setupWork();
        return slot.end();
    }

    private int attempt(int task, int on, int setupFrom, int startFrom) {
        int finish = times.time(task, on, p.duration(task, on), last[on + 1], setupFrom, startFrom);
        triedStart = times.start[task];
        triedSetupWork = times.setupWork[task];
        return finish;
    }
}

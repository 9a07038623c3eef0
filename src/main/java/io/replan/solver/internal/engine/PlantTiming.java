package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Feature;
import io.replan.solver.internal.timing.Evaluator;
import io.replan.solver.internal.timing.PlantTimetable;
import io.replan.solver.model.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Times a {@link Solution} under plant rules. Those can reach back, so every task from the first changed place on is placed
 * again. The evaluator gets the times before any are shifted right, which are those that estimates go by. For one thread.
 */
final class PlantTiming {
    /** Placing a task here takes about as long as timing so many without plant rules. */
    private static final int EFFORT = 3;

    /** What the plant rules make of a list. */
    private record Outcome(long violation, long cost) {}

    final PlantTimetable timetable;

    private final Solution solution;
    private final Problem p;
    private final Evaluator times;

    /** The timetable has the kept list as far as this place. */
    private int intact;

    private Outcome kept = new Outcome(0, 0);
    private Outcome tried = kept;

    /** The choice that the trial changes, and what it was. */
    private int @Nullable [] changed;

    private int changedTask;
    private int was;

    PlantTiming(Solution solution) {
        this.solution = solution;
        p = solution.p;
        times = solution.times;
        timetable = new PlantTimetable(p);
    }

    /** Changes one of the timetable's choices for a task, until {@link #undo}. */
    void choose(int[] choice, int task, int value) {
        changed = choice;
        changedTask = task;
        was = choice[task];
        choice[task] = value;
    }

    /** Times the solution's list, in which {@code edited} stands for the places from {@code from} to {@code until}. */
    void time(int[] edited, int from, int until) {
        int first = Math.min(intact, from);
        intact = from;

        timetable.rewind(first);
        solution.effort += (long) EFFORT * (p.tasks - first) + p.tasks / 4;
        for (int at = first; at < p.tasks; at++) {
            int task = at >= from && at < until ? edited[at] : solution.list[at];
            timetable.place(task, solution.sequences.machine[task], 0, 0);
        }
        solution.retimedCount = 0;
        for (int task = 0; task < p.tasks; task++) {
            if (times.adopt(task, timetable.slot(task), timetable.leader(task) == task) || solution.isRelinked(task)) {
                solution.retimed[solution.retimedCount++] = task;
            }
        }
        timetable.finish();
        solution.effort += p.rules.has(Feature.IDLING) ? (long) EFFORT * p.tasks : 0;
        tried = new Outcome(timetable.violation(), timetable.cost());
    }

    long violation() {
        return tried.violation();
    }

    /** The exact cost of the trial, or of the kept solution where there is no trial. */
    long cost() {
        return tried.cost();
    }

    void keep() {
        kept = tried;
        intact = p.tasks;
        changed = null;
    }

    void undo() {
        tried = kept;
        if (changed != null) {
            changed[changedTask] = was;
            changed = null;
        }
    }
}

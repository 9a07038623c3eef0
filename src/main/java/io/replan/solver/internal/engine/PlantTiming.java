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

    /** A move is not expected to save more earliness and flow than so many orders have on average. */
    private static final double ORDERS_A_MOVE = 2;

    /** What the plant rules make of a list. */
    private record Outcome(long violation, long cost, long regularCost) {}

    final PlantTimetable timetable;

    /** How much more the next trial may cost, in the problem's units, and still have a chance to be kept. */
    double allowance = Double.POSITIVE_INFINITY;

    private final Solution solution;
    private final Problem p;
    private final Evaluator times;

    /** The timetable has the kept list as far as this place. */
    private int intact;

    private Outcome kept = new Outcome(0, 0, 0);
    private Outcome tried = kept;

    /** The choice that the trial changes, and what it was. */
    private int @Nullable [] changed;

    private int changedTask;
    private int was;

    /** How many times the usual effort annealing needs, since a move cannot time only what it touches. */
    static double slowdown(Problem p) {
        return p.rules.affectTiming() ? (double) EFFORT * p.tasks : 1;
    }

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

    /**
     * Times the solution's list, in which {@code edited} stands for the places from {@code from} to {@code until}. A trial
     * is given up, with false, as soon as it breaks a rule that the kept solution does not, or costs too much.
     */
    boolean time(int[] edited, int from, int until) {
        boolean choosy = until > from && kept.violation() == 0;
        int first = Math.min(intact, from);
        intact = from;

        timetable.rewind(first);

        for (int at = first; at < p.tasks; at++) {
            int task = at >= from && at < until ? edited[at] : solution.list[at];
            timetable.place(task, solution.sequences.machine[task], 0, 0);
            solution.effort += EFFORT;
            if (choosy && at >= from && !timetable.isSound(task)) {
                return false;
            }
        }
        solution.effort += p.tasks / 4;
        long regularCost = p.rules.has(Feature.IDLING) ? timetable.regularCost() : 0;
        if (choosy
                && p.rules.has(Feature.IDLING)
                && (double) (regularCost - kept.regularCost())
                        > allowance + ORDERS_A_MOVE * (double) (kept.cost() - kept.regularCost()) / p.orders) {
            return false;
        }
        solution.retimedCount = 0;
        for (int task = 0; task < p.tasks; task++) {
            if (times.adopt(task, timetable.slot(task), timetable.leader(task) == task) || solution.isRelinked(task)) {
                solution.retimed[solution.retimedCount++] = task;
            }
        }
        timetable.finish();
        solution.effort += p.rules.has(Feature.IDLING) ? (long) EFFORT * p.tasks : 0;
        tried = new Outcome(timetable.violation(), timetable.cost(), regularCost);
        return true;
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

package io.replan.solver.internal.engine;

import static java.util.Objects.requireNonNull;

import io.replan.solver.internal.timing.Choices;
import io.replan.solver.internal.timing.Evaluator;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan under search. A move edits its sequences; {@link #retime} then times only what that touches, and the change is
 * kept or undone. Tasks outside its window keep their times. For one thread.
 */
final class Solution {
    /** The place of a node that is not in the window. */
    static final int OUTSIDE = -1;

    /** A move that has to bring more than this chain of tasks forward is given up, so that the stack holds. */
    private static final int LONGEST_PULL = 400;

    final Problem p;
    final Evaluator times;
    final Sequences sequences;

    /** Null where the problem has no plant rules. A solution that has them is never narrowed. */
    final @Nullable PlantTiming plant;

    /** The window's tasks in the order in which they are timed, which decides who gets the crew or a resource first. */
    final int[] list;

    /** By node: its place in the list. */
    final int[] place;

    int size;

    /** The tasks that the last {@link #retime} timed again, and the machines that were edited for it. */
    final int[] retimed;

    int retimedCount;
    final int[] edited;
    int editedCount;

    /** How many tasks have been timed, as a measure of effort. */
    long effort;

    private final Checkpoints checkpoints;
    private final boolean shares;
    private final int[] newList;

    /** By node or machine: the last trial in which it was so. */
    private final int[] stale;

    private final int[] relinked;
    private final int[] floating;
    private final int[] entered;
    private final int[] listed;
    private final int[] machineEdited;
    private int trial = 1;

    /** The list changes only between these places. */
    private int from = Integer.MAX_VALUE;

    private int until;
    private int staleCount;
    private int relinkedCount;
    private int hoisted = OUTSIDE;

    Solution(Problem problem) {
        p = problem;
        times = new Evaluator(p);
        sequences = new Sequences(p);
        checkpoints = new Checkpoints(times);
        plant = p.rules.affectTiming() ? new PlantTiming(this) : null;
        shares = plant == null && (p.traits.crew() || p.traits.resources());
        int nodes = times.end.length;
        list = new int[p.tasks];
        newList = new int[p.tasks];
        retimed = new int[p.tasks];
        edited = new int[p.machines];
        place = new int[nodes];
        stale = new int[nodes];
        relinked = new int[nodes];
        floating = new int[nodes];
        entered = new int[nodes];
        listed = new int[nodes];
        machineEdited = new int[p.machines];
    }

    /** Takes a plan, all of it open to moves. */
    void load(Plan plan) {
        sequences.load(plan);
        if (plant != null) {
            plant.timetable.choices.takeFrom(requireNonNull(plan.details).choices());
        }
        Arrays.fill(place, OUTSIDE);
        size = p.tasks;
        times.clearBookings();
        checkpoints.begin(size);
        relist(plan.sequence);
    }

    /** Closes all but a window of the plan that was just loaded. Work beside it is not seen to compete with it. */
    void narrow(Window window) {
        int earliest = Problem.BEYOND;
        for (int at = window.from(); at < window.until(); at++) {
            earliest = Math.min(earliest, times.setupStart[list[at]]);
        }
        times.clearBookings();
        int count = 0;
        for (int at = 0; at < size; at++) {
            int task = list[at];
            place[task] = OUTSIDE;
            if (window.has(at, sequences.machine[task])) {
                newList[count++] = task;
            } else if (at < window.from() && times.end[task] > earliest) {
                times.book(task, 1);
            }
        }
        size = count;
        checkpoints.begin(size);
        relist(newList);
    }

    /** Times the window's tasks in another order, which must keep the sequences. */
    void relist(int[] order) {
        if (plant != null) {
            System.arraycopy(order, 0, list, 0, size);
            IntStream.range(0, size).forEach(at -> place[list[at]] = at);
            plant.time(list, 0, 0);
            plant.keep();
            times.keep();
            return;
        }
        checkpoints.invalidate(0);
        checkpoints.rewind(list, 0);
        for (int at = 0; at < size; at++) {
            int task = order[at];
            list[at] = task;
            place[task] = at;
            times.time(task, sequences.machine[task], sequences.work[task], sequences.previous[task]);
            times.book(task, 1);
        }
        effort += size;
    }

    /** Edits the sequences: the task goes straight behind a node. */
    void move(int task, int machine, int behind) {
        if (behind != task && behind != sequences.previous[task]) {
            edit(sequences.machine[task]);
            edit(machine);
            relinkNext(task, sequences.previous[task]);
            sequences.move(task, machine, behind);
            relink(task);
            relinkNext(task, behind);
            floating[task] = trial;
        }
    }

    /** Lets a task be timed at an earlier place in the list, and with it all that it waits for. */
    void hoist(int task, int to) {
        relink(task);
        from = Math.min(from, to);
        hoisted = task;
    }

    /** Changes a choice that the plant rules leave open for a task. */
    void choose(int[] choice, int task, int value) {
        requireNonNull(plant).choose(choice, task, value);
        relink(task);
    }

    /** A copy of those choices, or null where there are none. */
    @Nullable
    Choices choices() {
        return plant == null ? null : plant.timetable.choices.copy();
    }

    boolean isRelinked(int task) {
        return relinked[task] == trial;
    }

    /** Times the edits. False where they make tasks wait for each other in a ring. Either way, keep or undo next. */
    boolean retime() {
        retimedCount = 0;
        if (relinkedCount == 0) {
            return false;
        }
        if (shares) {
            checkpoints.rewind(list, from);
        }
        until = from;
        boolean sound = hoisted == OUTSIDE || pull(hoisted, 0);
        int at = from;
        // A moved task is timed when the first task that waits for it is, which is about its new time.
        for (; at < size && relinkedCount > 0 && sound; at++) {
            sound = floating[list[at]] == trial || pull(list[at], 0);
        }
        for (int again = from; relinkedCount > 0 && sound; again++) {
            sound = pull(list[again], 0);
        }
        for (; at < size && until > at && sound; at++) {
            sound = pull(list[at], 0);
        }
        if (plant != null && sound) {
            return plant.time(newList, from, until);
        }
        for (; at < size && (staleCount > 0 || shares) && sound; at++) {
            update(list[at]);
        }
        effort += retimedCount + (at - from) / 8;
        return sound;
    }

    void keep() {
        for (int at = from; at < until; at++) {
            list[at] = newList[at];
            place[list[at]] = at;
        }
        checkpoints.invalidate(from);
        times.keep();
        if (plant != null) {
            plant.keep();
        }
        sequences.keep();
        nextTrial();
    }

    void undo() {
        times.undo();
        if (plant != null) {
            plant.undo();
        }
        sequences.undo();
        nextTrial();
    }

    private void nextTrial() {
        trial++;
        from = Integer.MAX_VALUE;
        hoisted = OUTSIDE;
        staleCount = 0;
        relinkedCount = 0;
        editedCount = 0;
    }

    private void edit(int machine) {
        if (machineEdited[machine] != trial) {
            machineEdited[machine] = trial;
            edited[editedCount++] = machine;
        }
    }

    /** At the window's edge it is the node before that is timed again, since it pays for the work behind the edge. */
    private void relinkNext(int task, int before) {
        int next = sequences.next[task];
        if (next != Sequences.END) {
            relink(place[next] == OUTSIDE ? before : next);
        }
    }

    private void relink(int task) {
        if (place[task] != OUTSIDE && relinked[task] != trial) {
            relinked[task] = trial;
            relinkedCount++;
            from = Math.min(from, place[task]);
            outdate(task);
        }
    }

    private void outdate(int task) {
        if (task != Sequences.END && stale[task] != trial && place[task] != OUTSIDE) {
            stale[task] = trial;
            staleCount++;
        }
    }

    /** Lists and times a task, after all that it waits for. */
    private boolean pull(int task, int depth) {
        if (place[task] < from || listed[task] == trial) {
            return true;
        } else if (entered[task] == trial || depth > LONGEST_PULL) {
            return false;
        }
        entered[task] = trial;
        if (!pull(sequences.previous[task], depth + 1)) {
            return false;
        }
        for (int earlier : p.before[task]) {
            if (!pull(earlier, depth + 1)) {
                return false;
            }
        }
        listed[task] = trial;
        newList[until++] = task;
        relinkedCount -= relinked[task] == trial ? 1 : 0;
        if (plant == null) {
            update(task);
        }
        return true;
    }

    private void update(int task) {
        boolean outdated = stale[task] == trial;
        if (outdated || (shares && times.competes(task))) {
            staleCount -= outdated ? 1 : 0;
            int was = times.end[task];
            times.note(task);
            retimed[retimedCount++] = task;
            if (times.time(task, sequences.machine[task], sequences.work[task], sequences.previous[task]) != was) {
                outdate(sequences.next[task]);
                for (int later : p.after[task]) {
                    outdate(later);
                }
            }
            if (shares) {
                times.book(task, 1);
            }
        }
    }
}

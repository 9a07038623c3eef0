package io.replan.solver.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Times a plan under every rule of the shop, one task after another: each goes behind the last task on its machine, as
 * early as its work, working time, the crew and the resources allow. This is the reference that faster, narrower
 * evaluators must agree with. It allocates nothing while placing. For one thread.
 */
public final class Timetable {
    private final Problem p;
    private final Profile[] profiles;

    private final int[] sequence;
    private final int[] machine;
    private final int[] setupStart;
    private final int[] setupEnd;
    private final int[] start;
    private final int[] end;
    private final int[] free;
    private final int[] family;
    private final int[] taken;
    private final int[] freeBefore;
    private final int[] familyBefore;
    private int placed;

    private int triedSetupStart;
    private int triedSetupEnd;
    private int triedSetupWork;
    private int triedStart;

    public Timetable(Problem problem) {
        p = problem;
        profiles = new Profile[p.resources + 1];
        Arrays.setAll(profiles, r -> new Profile(r < p.resources ? p.capacity[r] : p.crew));
        sequence = new int[p.tasks];
        machine = new int[p.tasks];
        setupStart = new int[p.tasks];
        setupEnd = new int[p.tasks];
        start = new int[p.tasks];
        end = new int[p.tasks];
        free = new int[p.machines];
        family = new int[p.machines];
        taken = new int[p.machines];
        freeBefore = new int[p.tasks];
        familyBefore = new int[p.tasks];
        reset();
    }

    /**
     * Times a whole plan.
     *
     * @param sequence every task once, each after all that it waits for
     * @param machine by task
     */
    public static Plan plan(Problem problem, int[] sequence, int[] machine) {
        Timetable timetable = new Timetable(problem);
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
        return new Plan(
                p,
                sequence.clone(),
                machine.clone(),
                new Plan.Times(setupStart.clone(), setupEnd.clone(), start.clone(), end.clone()));
    }

    /** Takes every task out again. */
    public void reset() {
        placed = 0;
        System.arraycopy(p.ready, 0, free, 0, p.machines);
        System.arraycopy(p.startFamily, 0, family, 0, p.machines);
        Arrays.fill(taken, 0);
        for (Profile profile : profiles) {
            profile.clear();
        }
        for (Hold hold : p.holds) {
            profiles[hold.resource()].add(hold.from(), hold.until(), hold.amount());
        }
    }

    /** Takes out all but the first {@code count} tasks. */
    public void rewind(int count) {
        while (placed > count) {
            int task = sequence[--placed];
            int on = machine[task];
            if (on >= 0) {
                free[on] = freeBefore[task];
                family[on] = familyBefore[task];
                taken[on]--;
            }
            hold(task, -1);
        }
    }

    /** When a task's work arrives. All that it waits for must be placed. */
    public int arrival(int task) {
        int arrival = p.release[task];
        for (int earlier : p.before[task]) {
            arrival = Math.max(arrival, end[earlier]);
        }
        return arrival;
    }

    /** When a task would end if it were placed next, on this machine. */
    public int endOn(int task, int on) {
        return attempt(task, on, 0, 0);
    }

    /** As {@link #endOn(int, int)}, but its setup and its processing begin no earlier than given. */
    public int endOn(int task, int on, int setupFrom, int startFrom) {
        return attempt(task, on, setupFrom, startFrom);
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
        int finish = attempt(task, on, setupFrom, startFrom);
        sequence[placed++] = task;
        machine[task] = on;
        setupStart[task] = triedSetupStart;
        setupEnd[task] = triedSetupEnd;
        start[task] = triedStart;
        end[task] = finish;
        if (on >= 0) {
            freeBefore[task] = free[on];
            familyBefore[task] = family[on];
            free[on] = finish;
            family[on] = p.family[task];
            taken[on]++;
        }
        hold(task, 1);
        return finish;
    }

    /** Takes a placed task's crew and resources, or with a sign of -1 gives them back. */
    private void hold(int task, int sign) {
        if (end[task] < Problem.BEYOND) {
            if (p.crew > 0) {
                profiles[p.resources].add(setupStart[task], setupEnd[task], sign);
            }
            for (int k = 0; k < p.needs[task].length; k++) {
                profiles[p.needs[task][k]].add(start[task], end[task], sign * p.amounts[task][k]);
            }
        }
    }

    /** When a machine comes free. */
    public int free(int on) {
        return free[on];
    }

    /** The family that a machine is left with. */
    public int family(int on) {
        return family[on];
    }

    /** How many tasks a machine has. */
    public int taken(int on) {
        return taken[on];
    }

    private int attempt(int task, int on, int setupFrom, int startFrom) {
        Timeline time = p.timeline(task, on);
        int arrival = arrival(task);
        int from = on < 0 ? 0 : free[on];
        int setup = p.loading[task];
        if (on >= 0 && p.traits.changeovers()) {
            setup = Math.min(Problem.BEYOND, setup + p.changeover(on, family[on], p.family[task]));
        }
        triedSetupWork = setup;
        if (setup > 0) {
            from = fitSetup(time, Math.max(Math.max(from, setupFrom), p.loading[task] > 0 ? arrival : 0), setup);
        }
        from = Math.max(Math.max(from, arrival), Math.max(startFrom, p.pinnedStart[task]));
        int finish = fitWork(task, time, from, p.duration(task, on));
        if (setup == 0) {
            triedSetupStart = triedStart;
            triedSetupEnd = triedStart;
        }
        return finish;
    }

    private int fitSetup(@Nullable Timeline time, int earliest, int work) {
        for (int at = earliest; at >= 0; ) {
            triedSetupStart = time == null ? at : time.next(at);
            triedSetupEnd = advance(time, triedSetupStart, work);
            at = p.crew == 0 ? -1 : profiles[p.resources].clashEnd(triedSetupStart, triedSetupEnd, 1);
        }
        return triedSetupEnd;
    }

    private int fitWork(int task, @Nullable Timeline time, int earliest, int work) {
        triedStart = earliest;
        int finish = earliest;
        int[] needs = p.needs[task];
        for (int at = earliest; at >= 0 && work > 0; ) {
            triedStart = time == null ? at : p.unbroken[task] ? time.nextUnbroken(at, work) : time.next(at);
            finish = advance(time, triedStart, work);
            at = -1;
            for (int k = 0; k < needs.length && at < 0 && finish < Problem.BEYOND; k++) {
                at = profiles[needs[k]].clashEnd(triedStart, finish, p.amounts[task][k]);
            }
        }
        return finish;
    }

    private static int advance(@Nullable Timeline time, int from, int work) {
        return time == null ? Math.min(Problem.BEYOND, from + work) : time.advance(from, work);
    }
}

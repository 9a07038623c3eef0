package io.replan.solver.internal.timing;

import io.replan.solver.model.Hold;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Profile;
import java.util.Arrays;

/**
 * Times one task behind another, as early as the textbook rules allow; a {@link PlantTimetable} adds the others. The rules come in three parts:
 * links say when the work arrives, the task before it on the machine says what the setup is, and the profiles say when
 * the crew and the resources have room. It allocates nothing while timing. For one thread.
 *
 * <p>A <em>node</em> is a task, or a machine's {@link #head}, which stands for all that the machine did before.
 */
public final class Evaluator {
    /** A task and its five times. */
    private static final int ENTRY = 6;

    /** By task. One without a setup has {@code setupStart} and {@code setupEnd} at its {@code start}. */
    public final int[] setupStart;

    public final int[] setupEnd;
    public final int[] start;

    /** By task: the working time of its setup. */
    public final int[] setupWork;

    /** By node. */
    public final int[] end;

    /** By resource, and then the crew's. */
    public final Profile[] profiles;

    private final Problem p;
    private final int[] family;
    private final Calendars calendars;
    private final boolean changeovers;
    private final boolean crew;
    private int[] journal = new int[16 * ENTRY];
    private int noted;

    public Evaluator(Problem problem) {
        p = problem;
        setupStart = new int[p.tasks];
        setupEnd = new int[p.tasks];
        start = new int[p.tasks];
        setupWork = new int[p.tasks];
        end = new int[p.tasks + p.machines + 1];
        System.arraycopy(p.ready, 0, end, head(0), p.machines);
        family = Arrays.copyOf(p.family, end.length);
        System.arraycopy(p.startFamily, 0, family, head(0), p.machines);
        profiles = new Profile[p.resources + 1];
        Arrays.setAll(profiles, r -> new Profile(r < p.resources ? p.capacity[r] : p.crew));
        calendars = new Calendars(p);
        changeovers = p.traits.changeovers();
        crew = p.traits.crew();
        clearBookings();
    }

    /** The node before a machine's first task. Tasks that need no machine all stand behind that of no machine. */
    public int head(int machine) {
        return p.tasks + 1 + machine;
    }

    /** The family that a node leaves its machine with. */
    public int family(int node) {
        return family[node];
    }

    /** Leaves only what begun work holds. */
    public void clearBookings() {
        for (Profile profile : profiles) {
            profile.clear();
        }
        for (Hold hold : p.holds) {
            profiles[hold.resource()].add(hold.from(), hold.until(), hold.amount());
        }
    }

    /** When a task's work arrives. All that it waits for must be timed. */
    public int arrival(int task) {
        int arrival = p.release[task];
        for (int earlier : p.before[task]) {
            arrival = Math.max(arrival, end[earlier]);
        }
        return arrival;
    }

    /** The changeover on a machine from one node to the next. */
    public int changeover(int machine, int previous, int task) {
        return changeovers && machine >= 0 ? p.changeover(machine, family[previous], family[task]) : 0;
    }

    /** Times a task behind a node, with so much processing, and returns its end. It books nothing. */
    public int time(int task, int machine, int work, int previous) {
        return time(task, machine, work, previous, 0, 0);
    }

    /** The same, where its setup and its processing begin no earlier than given. */
    public int time(int task, int machine, int work, int previous, int setupFrom, int startFrom) {
        calendars.select(task, machine);
        int arrival = arrival(task);
        int loading = p.loading[task];
        int setup = Math.min(Problem.BEYOND, loading + changeover(machine, previous, task));
        int from = end[previous];
        setupWork[task] = setup;
        if (setup > 0) {
            from = fitSetup(task, Math.max(Math.max(from, setupFrom), loading > 0 ? arrival : 0), setup);
        }
        int finish = fitWork(task, Math.max(Math.max(from, arrival), Math.max(startFrom, p.pinnedStart[task])), work);
        if (setup == 0) {
            setupStart[task] = start[task];
            setupEnd[task] = start[task];
        }
        end[task] = finish;
        return finish;
    }

    /** Takes a task's times from the plant rules, and says whether they are new. Only a load's first task has its setup. */
    public boolean adopt(int task, Slot slot, boolean leads) {
        int setup = leads ? slot.setupWork() : 0;
        if (end[task] == slot.end()
                && start[task] == slot.start()
                && setupStart[task] == slot.begin()
                && setupWork[task] == setup) {
            return false;
        }
        note(task);
        setupStart[task] = slot.begin();
        setupEnd[task] = slot.setupEnd();
        setupWork[task] = setup;
        start[task] = slot.start();
        end[task] = slot.end();
        return true;
    }

    /** Whether a timed task holds anything that others compete for, so that their times can depend on its. */
    public boolean competes(int task) {
        return p.needs[task].length > 0 || (crew && setupWork[task] > 0);
    }

    /** Takes a timed task's crew and resources, or with a sign of -1 gives them back. */
    public void book(int task, int sign) {
        if (end[task] < Problem.BEYOND) {
            if (crew) {
                profiles[p.resources].add(setupStart[task], setupEnd[task], sign);
            }
            int[] needs = p.needs[task];
            for (int k = 0; k < needs.length; k++) {
                profiles[needs[k]].add(start[task], end[task], sign * p.amounts[task][k]);
            }
        }
    }

    /** Notes a task's times, so that {@link #undo} can bring them back. At most once for each task. */
    public void note(int task) {
        if (noted == journal.length) {
            journal = Arrays.copyOf(journal, 2 * noted);
        }
        journal[noted] = task;
        journal[noted + 1] = setupStart[task];
        journal[noted + 2] = setupEnd[task];
        journal[noted + 3] = setupWork[task];
        journal[noted + 4] = start[task];
        journal[noted + 5] = end[task];
        noted += ENTRY;
    }

    /** Gives every noted task its noted times again. Bookings stay as they are. */
    public void undo() {
        for (int at = 0; at < noted; at += ENTRY) {
            int task = journal[at];
            setupStart[task] = journal[at + 1];
            setupEnd[task] = journal[at + 2];
            setupWork[task] = journal[at + 3];
            start[task] = journal[at + 4];
            end[task] = journal[at + 5];
        }
        noted = 0;
    }

    /** Keeps the new times of the noted tasks. */
    public void keep() {
        noted = 0;
    }

    private int fitSetup(int task, int earliest, int work) {
        int begin;
        int finish;
        int at = earliest;
        do {
            begin = calendars.next(at);
            finish = calendars.advance(begin, work);
            at = crew ? profiles[p.resources].clashEnd(begin, finish, 1) : -1;
        } while (at >= 0);
        setupStart[task] = begin;
        setupEnd[task] = finish;
        return finish;
    }

    private int fitWork(int task, int earliest, int work) {
        int begin = earliest;
        int finish = earliest;
        int[] needs = p.needs[task];
        for (int at = earliest; at >= 0 && work > 0; ) {
            begin = p.unbroken[task] ? calendars.nextUnbroken(at, work) : calendars.next(at);
            finish = calendars.advance(begin, work);
            at = -1;
            for (int k = 0; k < needs.length && at < 0 && finish < Problem.BEYOND; k++) {
                at = profiles[needs[k]].clashEnd(begin, finish, p.amounts[task][k]);
            }
        }
        start[task] = begin;
        return finish;
    }
}

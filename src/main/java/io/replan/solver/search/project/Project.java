package io.replan.solver.search.project;

import io.replan.shop.Objective;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import io.replan.solver.model.Traits;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem as tasks, links and resources alone; a machine is a resource of capacity 1. Nobody may change its arrays.
 * Where {@link #fit} is only near, this leaves out calendars, changeovers, the crew and other splits.
 */
public final class Project {
    private static final int LARGE = 500;
    private static final int MOST_STOCK_CELLS = 10_000;

    public final Problem problem;
    public final int tasks;

    /** The problem's resources, then its machines. */
    public final int[] capacity;

    /** By task. One that takes no time needs nothing. */
    public final int[] duration;

    public final int[] release;
    public final int[][] needs;
    public final int[][] amounts;

    /** By task: the longest chain of work that waits for it. */
    public final int[] tail;

    /** No plan ends before the work that is already decided. */
    public final int settledEnd;

    /** Those on resources, without the crew's. */
    public final List<Hold> holds;

    public Project(Problem p) {
        problem = p;
        tasks = p.tasks;
        capacity = Arrays.copyOf(p.capacity, p.resources + p.machines);
        Arrays.fill(capacity, p.resources, capacity.length, 1);
        duration = new int[tasks];
        release = new int[tasks];
        needs = new int[tasks][];
        amounts = new int[tasks][];
        tail = new int[tasks];
        for (int t = tasks - 1; t >= 0; t--) {
            describe(t);
        }
        settledEnd = Arrays.stream(p.settledEnd).max().orElse(0);
        holds = p.holds.stream()
                .filter(hold -> hold.resource() < p.resources && hold.until() > Math.max(0, hold.from()))
                .toList();
    }

    public static Fit fit(Problem p) {
        Traits traits = p.traits;
        if (p.objective != Objective.MAKESPAN) {
            return Fit.none("its objective is not the makespan");
        } else if (p.rules.stocks() != null && (long) p.tasks * p.rules.stocks().materials() > MOST_STOCK_CELLS) {
            return Fit.none("it has too many materials");
        } else if (traits.flexible()) {
            return Fit.none("some operations have a choice of machines");
        } else if (!traits.resources() && Arrays.stream(p.options).anyMatch(options -> options[0] >= 0)) {
            return Fit.none("no operation needs a shared resource");
        }
        String reason = "its operations wait for each other and share resources";
        String omitted = omitted(p);
        return omitted == null ? Fit.exact(reason) : Fit.near(reason + ", but it also has " + omitted);
    }

    private static @Nullable String omitted(Problem p) {
        if (p.traits.calendars()) {
            return "breaks in working time";
        } else if (p.traits.changeovers() || p.traits.loading()) {
            return "setups";
        } else if (p.rules.lastFixedTime(p) > 0) {
            return "receipts";
        } else if (p.traits.pins()) {
            return "pinned starts";
        } else if (p.traits.splittable()) {
            return "orders that may be split";
        }
        boolean instant = IntStream.range(0, p.tasks).anyMatch(t -> p.options[t][0] >= 0 && p.durations[t][0] == 0);
        return instant ? "machine operations that take no time" : null;
    }

    /** The plan that takes the tasks in the order of these starts, timed under every rule of the shop. */
    public Plan plan(int[] start) {
        long[] keys = new long[tasks];
        Arrays.setAll(keys, t -> (long) start[t] << 32 | t);
        Arrays.sort(keys);
        Timetable timetable = new Timetable(problem);
        for (long key : keys) {
            int task = (int) key;
            // In a large plan, the start saves the timetable from searching for it again.
            timetable.place(
                    task, problem.options[task][0], 0, tasks < LARGE || problem.traits.pins() ? 0 : start[task]);
        }
        return timetable.plan();
    }

    private void describe(int t) {
        Problem p = problem;
        int machine = p.options[t][0];
        duration[t] = p.durations[t][0] + p.loading[t];
        release[t] = Math.max(Math.max(p.release[t], p.pinnedStart[t]), machine < 0 ? 0 : p.ready[machine]);
        int own = p.needs[t].length;
        int count = duration[t] == 0 ? 0 : machine < 0 ? own : own + 1;
        needs[t] = Arrays.copyOf(p.needs[t], count);
        amounts[t] = Arrays.copyOf(p.amounts[t], count);
        if (count > own) {
            needs[t][own] = p.resources + machine;
            amounts[t][own] = 1;
        }
        for (int later : p.after[t]) {
            tail[t] = Math.max(tail[t], tail[later] + duration[later]);
        }
    }
}

package io.replan.solver.model;

import io.replan.shop.Objective;
import io.replan.solver.internal.rules.PlantRules;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is left to decide in a shop, as primitive arrays that nobody may change.
 *
 * <p>Time is in ticks from the shop's clock: a tick is the longest step that measures every time in the shop, so an
 * optimal plan has whole ticks and a bound may be rounded up. Begun work is gone: it has become {@link #ready} times,
 * {@link #release} times, {@link #holds} and {@link #settledEnd}. Tasks are numbered so that each comes after all that
 * it waits for, and a batch's tasks are consecutive, in route order.
 *
 * <p>An order ends at the later of its {@link #settledEnd} and its tasks' ends. The cost is the latest order end for
 * makespan, and otherwise the sum of {@code weight * max(0, end - due)}; total completion has every {@code due} at 0.
 * For total cost that sum is the price of tardiness, and {@link #rules} has the other terms.
 */
public final class Problem {
    /** The machine of a task that needs none. */
    public static final int NO_MACHINE = -1;

    /** The time of work that does not fit before the horizon. Two such times can be added without overflow. */
    public static final int BEYOND = (1 << 30) - 1;

    /** The {@link #pinnedStart} of a task that has none. */
    public static final int UNPINNED = -1;

    public final Objective objective;
    public final int tasks;
    public final int machines;
    public final int orders;
    public final int resources;

    /** By task: its order. */
    public final int[] order;

    /** By task: its family, for {@link #changeover}. */
    public final int[] family;

    /** By task: the work does not arrive before this. */
    public final int[] release;

    /** By task: the operation's own setup. Where it is positive, the whole setup waits for the work to arrive. */
    public final int[] loading;

    /** By task: processing may not start earlier, and each tick later is a violation. Or {@link #UNPINNED}. */
    public final int[] pinnedStart;

    public final boolean[] unbroken;

    /** By task: the tasks that must end before its work arrives, and those that wait for it. */
    public final int[][] before;

    public final int[][] after;

    /** By task: the machines that it can use, rising and never empty; {@link #NO_MACHINE} alone where it needs none. */
    public final int[][] options;

    /** By task and place in {@link #options}: processing time, which may be 0. */
    public final int[][] durations;

    /** By task: the resources that it holds from start to end, and how much of each; never above capacity. */
    public final int[][] needs;

    public final int[][] amounts;

    /** By machine: when it comes free, and its family then. */
    public final int[] ready;

    public final int[] startFamily;

    /** By machine: bounds on how many of these tasks it takes. Each task outside them is a violation. */
    public final int[] minTasks;

    public final int[] maxTasks;

    /** By resource. */
    public final int[] capacity;

    /** How many setups can be under way at once; 0 for any number. In {@link #holds} it is resource {@link #resources}. */
    public final int crew;

    public final List<Hold> holds;

    /** By order: may be negative. */
    public final int[] due;

    /** By order: 0 for one that does not count. Scaled so that no cost overflows a long. */
    public final long[] weight;

    /** By order: the end of its work that is already decided, or 0. */
    public final int[] settledEnd;

    /** The batches of these tasks, and which orders may be split in another way. */
    public final Batches batches;

    public final Traits traits;

    /** Waits, people, ovens, stock and prices. Only a solver that names their features is given such a problem. */
    public final PlantRules rules;

    private final Machines plant;
    private final int[] site;

    /** The parts of a problem that concern single tasks, each as the field of the same name. */
    public record Tasks(
            int[] order,
            int[] family,
            int[] site,
            int[] release,
            int[] loading,
            int[] pinnedStart,
            boolean[] unbroken,
            int[][] before,
            int[][] options,
            int[][] durations,
            int[][] needs,
            int[][] amounts) {}

    /**
     * The parts that concern machines.
     *
     * @param timelines by site, then by machine + 1; null where always open from {@code ready} on
     */
    public record Machines(
            int[] ready,
            int[] startFamily,
            int[] minTasks,
            int[] maxTasks,
            ChangeoverTable changeovers,
            @Nullable Timeline[][] timelines) {}

    /** The parts that concern shared capacity. */
    public record Pools(int[] capacity, int crew, List<Hold> holds) {}

    /** The parts that concern the cost. */
    public record Goal(Objective objective, int[] due, long[] weight, int[] settledEnd) {}

    public Problem(Tasks work, Machines plant, Pools pools, Goal goal, Batches batches) {
        this(work, plant, pools, goal, batches, PlantRules.NONE);
    }

    public Problem(Tasks work, Machines plant, Pools pools, Goal goal, Batches batches, PlantRules rules) {
        this.rules = rules;
        this.plant = plant;
        this.batches = batches;
        objective = goal.objective();
        due = goal.due();
        weight = goal.weight();
        settledEnd = goal.settledEnd();
        orders = due.length;
        order = work.order();
        tasks = order.length;
        family = work.family();
        site = work.site();
        release = work.release();
        loading = work.loading();
        pinnedStart = work.pinnedStart();
        unbroken = work.unbroken();
        before = work.before();
        after = invert(before);
        options = work.options();
        durations = work.durations();
        needs = work.needs();
        amounts = work.amounts();
        ready = plant.ready();
        machines = ready.length;
        startFamily = plant.startFamily();
        minTasks = plant.minTasks();
        maxTasks = plant.maxTasks();
        capacity = pools.capacity();
        resources = capacity.length;
        crew = pools.crew();
        holds = pools.holds();
        traits = Traits.of(this);
    }

    /** The changeover on a machine between two families. */
    public int changeover(int machine, int fromFamily, int toFamily) {
        return plant.changeovers().ticks(machine, fromFamily, toFamily);
    }

    /** No changeover takes longer; 0 where the shop has none. */
    public int longestChangeover() {
        return plant.changeovers().longest();
    }

    /** When a task can work on a machine or on {@link #NO_MACHINE}; null where always, once the machine is ready. */
    public @Nullable Timeline timeline(int task, int machine) {
        return plant.timelines()[site[task]][machine + 1];
    }

    /** When a machine can work, whatever the task; null where always, once it is ready. */
    public @Nullable Timeline timeline(int machine) {
        return plant.timelines()[0][machine + 1];
    }

    /** A task's processing time on a machine, or -1 where it cannot run there. */
    public int duration(int task, int machine) {
        int[] choices = options[task];
        if (choices.length == machines && machine >= 0 && choices[0] >= 0) {
            return durations[task][machine];
        }
        int at = Arrays.binarySearch(choices, machine);
        return at < 0 ? -1 : durations[task][at];
    }

    /** A task's processing time on its quickest machine. */
    public int shortest(int task) {
        int least = BEYOND;
        for (int duration : durations[task]) {
            least = Math.min(least, duration);
        }
        return least;
    }

    /** The cost of a plan whose orders end at these times. */
    public long cost(int[] orderEnds) {
        long cost = 0;
        for (int o = 0; o < orders; o++) {
            cost = objective == Objective.MAKESPAN
                    ? Math.max(cost, orderEnds[o])
                    : cost + weight[o] * Math.max(0, (long) orderEnds[o] - due[o]);
        }
        return cost;
    }

    private static int[][] invert(int[][] links) {
        int[] counts = new int[links.length];
        for (int[] sources : links) {
            for (int source : sources) {
                counts[source]++;
            }
        }
        int[][] inverse = new int[links.length][];
        Arrays.setAll(inverse, t -> new int[counts[t]]);
        for (int t = links.length - 1; t >= 0; t--) {
            for (int source : links[t]) {
                inverse[source][--counts[source]] = t;
            }
        }
        return inverse;
    }
}

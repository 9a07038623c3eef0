package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Feature;
import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.internal.rules.SupplyOrder;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.TaskHeap;
import io.replan.solver.model.Timetable;
import io.replan.solver.reduce.Reduction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Builds one plan by taking tasks in the order of their keys, as far as precedence, leading tasks and pins allow. A task
 * that would run into a pinned one waits until that is placed.
 */
public final class ListBuilder {
    /** The wanted machine of a task that takes whichever suits best. */
    public static final int ANY_MACHINE = -2;

    /** So many of the next pins are guarded against work that would take their resources. */
    private static final int GUARDED_PINS = 16;

    /** How a plan is to be built. */
    public interface Guide {
        /** Lower goes first, and is read as a time beside pins. Asked once all that the task waits for is placed. */
        double key(int task, int arrival);

        /** A machine among the task's options, or {@link #ANY_MACHINE}. */
        default int machine(int task) {
            return ANY_MACHINE;
        }

        default int setupFrom(int task) {
            return 0;
        }

        default int startFrom(int task) {
            return 0;
        }

        /** How far the choice of a machine leans from the earliest end towards the least time spent. */
        default int thrift() {
            return 1;
        }
    }

    /** Tasks that fit on no machine before the horizon, leaving aside those that wait for them. */
    public final List<Integer> unplaceable = new ArrayList<>();

    /** A leading task that waits, through others, for work that needs its own machine; or -1. */
    public int deadlocked = -1;

    private final Problem p;
    private final Guide guide;
    private final int horizon;
    private final Timetable timetable;
    private final Pins pins;
    private final TaskHeap ready;
    private final int[] waiting;
    private final double[] keys;
    private final boolean[] leads;
    private final Map<Integer, Deque<Integer>> leadsLeft = new HashMap<>();

    /** By the task that they wait for. */
    private final Map<Integer, List<Integer>> parked = new HashMap<>();

    /** By material: the tasks that wait for some to be produced. */
    private final Map<Integer, List<Integer>> starved = new HashMap<>();

    private final int[] leading;
    private final boolean pinsFirst;

    /** Every task with a maximum wait goes straight after its predecessors, and not only those that have no machine yet. */
    private boolean hurries;

    private int unplaced;
    private long shortOfMinimum;

    /**
     * @param leading tasks that must come first on their wanted machines, in this order
     * @param pinsFirst pinned tasks and all that they wait for go before any other
     */
    public ListBuilder(Problem problem, Guide guide, int[] leading, boolean pinsFirst) {
        p = problem;
        this.guide = guide;
        this.leading = leading;
        this.pinsFirst = pinsFirst;
        horizon = Reduction.behind(problem).horizon();
        timetable = new Timetable(p);
        pins = new Pins(p, guide, pinsFirst);
        keys = new double[p.tasks];
        ready = new TaskHeap(keys);
        waiting = new int[p.tasks];
        leads = new boolean[p.tasks];
        for (int task : leading) {
            leads[task] = true;
            leadsLeft
                    .computeIfAbsent(guide.machine(task), unused -> new ArrayDeque<>())
                    .add(task);
        }
        unplaced = p.tasks;
        shortOfMinimum = Arrays.stream(p.minTasks).asLongStream().sum();
    }

    /**
     * The plan that takes tasks by these keys, on these machines, as far as precedence and pins allow.
     *
     * @param machine by task; may be {@link #ANY_MACHINE}
     */
    public static Plan following(Problem p, double[] keys, int[] machine) {
        Plan guarded = p.traits.pins() || p.traits.taskLimits() || p.rules.affectTiming()
                ? new ListBuilder(p, new Keys(keys, machine), new int[0], false).build()
                : null;
        if (guarded != null) {
            return guarded;
        }
        Timetable timetable = new Timetable(p);
        TaskHeap ready = new TaskHeap(keys);
        int[] waits = new int[p.tasks];
        for (int t = 0; t < p.tasks; t++) {
            waits[t] = p.before[t].length;
            if (waits[t] == 0) {
                ready.push(t);
            }
        }
        while (!ready.isEmpty()) {
            int task = ready.pop();
            timetable.place(task, machine[task] == ANY_MACHINE ? quickest(p, timetable, task) : machine[task]);
            for (int later : p.after[task]) {
                if (--waits[later] == 0) {
                    ready.push(later);
                }
            }
        }
        return timetable.plan();
    }

    private static int quickest(Problem p, Timetable timetable, int task) {
        return Arrays.stream(p.options[task])
                .boxed()
                .min(Comparator.comparingInt(on -> timetable.endOn(task, on)))
                .orElseThrow();
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Keys(double[] keys, int[] machines) implements Guide {
        @Override
        public double key(int task, int arrival) {
            return keys[task];
        }

        @Override
        public int machine(int task) {
            return machines[task];
        }
    }

    /** Null where some task is {@link #unplaceable} or {@link #deadlocked}. */
    public @Nullable Plan build() {
        Plan plan = takeAll();
        Stocks stocks = p.rules.stocks();
        if (plan == null && stocks != null && unplaceable.isEmpty() && deadlocked < 0 && !starved.isEmpty()) {
            // Stock has gone to the wrong tasks, so they are taken in an order that is known to supply them all.
            int[] rank = SupplyOrder.of(p, stocks).rank();
            ListBuilder again = new ListBuilder(p, new Ranked(rank, guide), leading, false);
            plan = again.takeAll();
            unplaceable.addAll(again.unplaceable);
            deadlocked = plan != null || again.deadlocked >= 0 || leading.length == 0 ? again.deadlocked : leading[0];
            if (unplaceable.isEmpty() && deadlocked < 0) {
                again.starved.values().forEach(unplaceable::addAll);
            }
        } else if (plan != null && plan.violation > 0 && p.rules.has(Feature.MAX_WAITS)) {
            ListBuilder again = new ListBuilder(p, guide, leading, pinsFirst);
            again.hurries = true;
            Plan hurried = again.takeAll();
            plan = hurried != null && hurried.isBetterThan(plan) ? hurried : plan;
        }
        return plan;
    }

    private record Ranked(int[] rank, Guide guide) implements Guide {
        @Override
        public double key(int task, int arrival) {
            return rank[task] < 0 ? rank.length : rank[task];
        }

        @Override
        public int machine(int task) {
            return guide.machine(task);
        }
    }

    private @Nullable Plan takeAll() {
        for (int t = 0; t < p.tasks; t++) {
            waiting[t] = p.before[t].length;
            if (waiting[t] == 0) {
                enqueue(t);
            }
        }
        do {
            while (!ready.isEmpty()) {
                take(ready.pop(), true);
            }
        } while (unplaceable.isEmpty() && !parked.isEmpty() && unjam());
        return unplaced == 0 ? timetable.plan() : null;
    }

    private void enqueue(int task) {
        keys[task] = pins.key(task, guide.key(task, timetable.arrival(task)));
        Lags lags = p.rules.lags();
        if (lags != null
                && lags.maxWait()[task] != Lags.ANY_WAIT
                && !(guide instanceof Ranked)
                && (hurries || guide.machine(task) == ANY_MACHINE)) {
            keys[task] = -Problem.BEYOND + keys[task] / Problem.BEYOND;
        }
        ready.push(task);
    }

    private void take(int task, boolean mayWait) {
        int lacking = timetable.lackingMaterial(task);
        if (lacking >= 0) {
            starved.computeIfAbsent(lacking, unused -> new ArrayList<>()).add(task);
            return;
        }
        int machine = pins.machine(task);
        if (machine == ANY_MACHINE || (!leads[task] && !(mayWait && suits(task, machine)))) {
            machine = bestMachine(task, !mayWait);
        }
        Integer lead = nextLead(machine);
        if (lead != null && lead != task) {
            park(task, lead);
            return;
        }
        int end = machine == ANY_MACHINE
                ? Problem.BEYOND
                : timetable.endOn(task, machine, guide.setupFrom(task), guide.startFrom(task));
        if (end > horizon) {
            unplaceable.add(task);
            return;
        }
        int start = timetable.triedStart();
        int pin =
                mayWait && !leads[task] && p.traits.pins() ? pins.runInto(task, machine, start, end, GUARDED_PINS) : -1;
        if (pin >= 0) {
            park(task, pin);
        } else {
            place(task, machine, start);
        }
    }

    /** Whether the wanted machine is good enough: it has room for the task and meets its pin. */
    private boolean suits(int task, int machine) {
        if (p.options[task].length == 1) {
            return true;
        }
        boolean full = timetable.taken(machine) >= p.maxTasks[machine];
        return !full
                && timetable.endOn(task, machine) <= horizon
                && (p.pinnedStart[task] == Problem.UNPINNED || timetable.triedStart() == p.pinnedStart[task]);
    }

    private int bestMachine(int task, boolean avoidLeads) {
        int best = ANY_MACHINE;
        double least = Double.MAX_VALUE;
        int thrift = guide.thrift();
        int[] options = p.options[task];
        if (options.length == 1) {
            return options[0];
        }
        BitSet worth = avoidLeads ? null : Candidates.of(p, timetable, task);
        for (int k = 0; k < options.length; k++) {
            int machine = options[k];
            if (worth != null && !worth.get(k)) {
                continue;
            }
            int work = p.durations[task][k];
            if (machine >= 0 && timetable.free(machine) + (1.0 + thrift) * work >= least && !p.rules.isOven(machine)) {
                continue;
            }
            int end = timetable.endOn(task, machine);
            work = timetable.triedJoins() ? 0 : work;
            double rank =
                    end + (double) thrift * (work + timetable.triedSetupWork()) + objection(task, machine, avoidLeads);
            if (end <= horizon && rank < least) {
                least = rank;
                best = machine;
            }
        }
        return best;
    }

    /** What counts against a machine more than any time does. Call it straight after trying the task there. */
    private double objection(int task, int machine, boolean avoidLeads) {
        double count = p.pinnedStart[task] != Problem.UNPINNED && timetable.triedStart() > p.pinnedStart[task] ? 1 : 0;
        if (machine >= 0 && p.traits.taskLimits()) {
            count += timetable.taken(machine) >= p.maxTasks[machine] ? 2 : 0;
            count += unplaced <= shortOfMinimum && timetable.taken(machine) >= p.minTasks[machine] ? 1 : 0;
        }
        count += avoidLeads && nextLead(machine) != null ? 8 : 0;
        return count * 1e12;
    }

    private @Nullable Integer nextLead(int machine) {
        Deque<Integer> left = leadsLeft.isEmpty() ? null : leadsLeft.get(machine);
        return left == null ? null : left.peek();
    }

    private void park(int task, int until) {
        parked.computeIfAbsent(until, unused -> new ArrayList<>()).add(task);
    }

    /** With the start that was just tried, which saves searching for it again. */
    private void place(int task, int machine, int start) {
        if (machine >= 0 && timetable.taken(machine) < p.minTasks[machine]) {
            shortOfMinimum--;
        }
        timetable.place(task, machine, guide.setupFrom(task), start);
        unplaced--;
        pins.placed(task);
        if (leads[task]) {
            Objects.requireNonNull(leadsLeft.get(machine)).remove();
        }
        List<Integer> woken = parked.isEmpty() ? null : parked.remove(task);
        if (woken != null) {
            woken.forEach(ready::push);
        }
        Stocks stocks = p.rules.stocks();
        for (int k = 0; stocks != null && k < stocks.gives()[task].length; k++) {
            Objects.requireNonNullElse(starved.remove(stocks.gives()[task][k].material()), List.<Integer>of())
                    .forEach(ready::push);
        }
        for (int later : p.after[task]) {
            if (--waiting[later] == 0) {
                enqueue(later);
            }
        }
    }

    /** Everything left waits in a ring. Frees it by placing a task that others wait for, on another machine if need be. */
    private boolean unjam() {
        int before = unplaced;
        for (int awaited : new TreeSet<>(parked.keySet())) {
            for (Integer task : List.copyOf(parked.getOrDefault(awaited, List.of()))) {
                if (!leads[task] && (p.after[task].length > 0 || !starved.isEmpty())) {
                    Objects.requireNonNull(parked.get(awaited)).remove(task);
                    take(task, false);
                    parked.values().removeIf(List::isEmpty);
                    if (unplaced < before) {
                        return true;
                    }
                }
            }
        }
        deadlocked = parked.keySet().stream()
                .filter(task -> leads[task] && waiting[task] > 0)
                .findFirst()
                .orElseGet(() -> anyLead());
        return false;
    }

    private int anyLead() {
        return leadsLeft.values().stream()
                .flatMap(Deque::stream)
                .filter(task -> waiting[task] > 0 || timetable.lackingMaterial(task) >= 0)
                .findFirst()
                .orElse(-1);
    }
}

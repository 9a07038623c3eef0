package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A shop whose routes all visit its work centres in one order, though they may skip some, laid out in rows with an entry
 * for each job, so that the processor can time many jobs at once. A job is a batch's way through the stages. Times are
 * on the {@link WorkClock}, in units of {@link #unit} ticks. It leaves out resources, the crew and links between orders.
 * For one thread.
 */
final class Stages {
    /** A typical task has at most about so many units, so that weighted sums of them fit in an int. */
    private static final int FINENESS = 512;

    private static final int MOST_CELLS = 4_000_000;

    final int jobs;
    final int unit;

    /** Whether a stage's machines are all alike, with no changeovers. */
    final boolean interchangeable;

    /** Whether only the last end counts. */
    final boolean deadline;

    /** About the time between two jobs' ends. */
    final double pace;

    /** By stage. */
    final int[][] machines;

    /** By stage, then by job: its task there or -1; all bits where it has one; and its least time there. */
    final int[][] task;

    final int[][] visits;
    final int[][] shortest;

    /** By machine, then by job. */
    final int[][] duration;

    /** By job. */
    final int[] release;

    final float[] weight;
    final float[] due;

    private final Problem p;
    private final int machineCount;
    private final int[] ready;
    private final Map<Long, int[]> changeovers = new HashMap<>();
    private final int[] none;

    private Stages(Routing routing, Cost cost, int[] centres, int[] firsts) {
        p = routing.p;
        jobs = firsts.length;
        unit = unit(routing);
        none = new int[jobs];
        machines = Arrays.stream(centres).mapToObj(c -> routing.centres[c]).toArray(int[][]::new);
        task = new int[centres.length][jobs];
        visits = new int[centres.length][jobs];
        shortest = new int[centres.length][jobs];
        duration = new int[p.machines][jobs];
        machineCount = p.machines;
        deadline = routing.hasDeadline();
        pace = routing.typicalWork / unit * centres.length / p.machines;
        ready = Arrays.stream(p.ready)
                .map(time -> routing.clock.work(time) / unit)
                .toArray();
        interchangeable = !routing.unrelated && !p.traits.changeovers();
        weight = new float[jobs];
        due = new float[jobs];
        release = Arrays.stream(firsts)
                .map(t -> routing.clock.work(p.release[t]) / unit)
                .toArray();
        int[] stageOf = new int[routing.centres.length];
        for (int s = 0; s < centres.length; s++) {
            stageOf[centres[s]] = s;
            Arrays.fill(task[s], -1);
        }
        for (int job = 0; job < jobs; job++) {
            int order = p.order[firsts[job]];
            weight[job] = (float) cost.weight(order) / routing.lastTasks[order].length;
            due[job] = (float) routing.clock.work(Math.max(0, p.due[order])) / unit;
            for (int t = firsts[job]; t >= 0; t = nextOnMachine(routing, t)) {
                int s = stageOf[routing.centre[t]];
                task[s][job] = t;
                visits[s][job] = -1;
                shortest[s][job] = (routing.shortest[t] + p.loading[t]) / unit;
                for (int k = 0; k < machines[s].length; k++) {
                    duration[machines[s][k]][job] = (p.durations[t][k] + p.loading[t]) / unit;
                }
            }
        }
    }

    /**
     * Null where routes cross or come back, centres share machines, or most routes skip most stages; and where people or
     * ovens set the pace, of which stages know nothing.
     */
    static @Nullable Stages of(Routing routing, Cost cost) {
        Problem p = routing.p;
        if (p.rules.has(Feature.PEOPLE) || p.rules.has(Feature.OVENS)) {
            return null;
        }
        boolean[] follows = new boolean[p.tasks];
        List<List<Integer>> laterCentres = new ArrayList<>();
        Arrays.stream(routing.centres).forEach(unused -> laterCentres.add(new ArrayList<>()));
        int[] waits = new int[routing.centres.length];
        for (int t = 0; t < p.tasks; t++) {
            int next = p.options[t][0] < 0 ? -1 : nextOnMachine(routing, t);
            if (next >= 0) {
                follows[next] = true;
                laterCentres.get(routing.centre[t]).add(routing.centre[next]);
                waits[routing.centre[next]]++;
            }
        }
        List<Integer> line = new ArrayList<>();
        IntStream.range(0, waits.length)
                .filter(c -> waits[c] == 0 && routing.centres[c][0] >= 0)
                .forEach(line::add);
        for (int at = 0; at < line.size(); at++) {
            laterCentres.get(line.get(at)).stream().filter(c -> --waits[c] == 0).forEach(line::add);
        }
        int[] firsts = IntStream.range(0, p.tasks)
                .filter(t -> !follows[t] && p.options[t][0] >= 0)
                .toArray();
        boolean fits = firsts.length > 2
                && p.traits.roomy()
                && Arrays.stream(waits).allMatch(count -> count == 0)
                && line.stream().mapToInt(c -> routing.centres[c].length).sum() == p.machines
                && (long) line.size() * firsts.length <= 2L * p.tasks
                && (long) p.machines * firsts.length <= MOST_CELLS;
        return fits ? new Stages(routing, cost, line.stream().mapToInt(c -> c).toArray(), firsts) : null;
    }

    /** The machines before any job: when each is free, and then each one's family. */
    int[] emptyState() {
        int[] state = Arrays.copyOf(ready, p.traits.changeovers() ? 2 * machineCount : machineCount);
        System.arraycopy(p.startFamily, 0, state, machineCount, state.length - machineCount);
        return state;
    }

    /** The cost of a list after one more job, which ends then. */
    double cost(double before, int job, int end) {
        return deadline ? Math.max(before, end) : before + (end > due[job] ? weight[job] * (end - due[job]) : 0);
    }

    /** Takes a job through the line, and returns its end. */
    int append(int job, int[] state, @Nullable Sketch sketch) {
        int time = release[job];
        for (int s = 0; s < machines.length; s++) {
            time = visit(s, job, time, state, sketch);
        }
        return time;
    }

    /** Gives a job that arrives at a stage the machine on which it ends first, and returns that end. */
    int visit(int stage, int job, int arrival, int[] state, @Nullable Sketch sketch) {
        int visitor = task[stage][job];
        if (visitor < 0) {
            return arrival;
        }
        int best = 0;
        int end = Integer.MAX_VALUE;
        for (int on : machines[stage]) {
            int finish = Math.max(arrival, readyFor(stage, job, on, state)) + duration[on][job];
            // Among equals it takes the one that came free last, and leaves the other to a job that overtakes it.
            best = finish < end || (finish == end && state[on] > state[best]) ? on : best;
            end = Math.min(end, finish);
        }
        state[best] = end;
        if (state.length > machineCount) {
            state[machineCount + best] = p.family[visitor];
        }
        if (sketch != null) {
            sketch.starts[visitor] = end - duration[best][job];
            sketch.chosen[visitor] = best;
        }
        return end;
    }

    /** Starts and machines by task, noted while jobs are timed. */
    final class Sketch {
        private final double[] starts = new double[p.tasks];
        private final int[] chosen = new int[p.tasks];

        Sketch() {
            Arrays.fill(chosen, ListBuilder.ANY_MACHINE);
        }

        /** Timed under every rule. */
        Plan plan() {
            return ListBuilder.following(p, starts, chosen);
        }
    }

    private int readyFor(int stage, int job, int on, int[] state) {
        return state.length == machineCount
                ? state[on]
                : state[on] + p.changeover(on, state[machineCount + on], p.family[task[stage][job]]) / unit;
    }

    /** By job: its changeover on a machine of a stage. */
    int[] changeovers(int stage, int machine, int[] state) {
        if (!p.traits.changeovers()) {
            return none;
        } else if ((long) changeovers.size() * jobs > MOST_CELLS) {
            changeovers.clear();
        }
        int family = state[machineCount + machine];
        return changeovers.computeIfAbsent(
                (long) family * p.machines + machine,
                unused -> Arrays.stream(task[stage])
                        .map(t -> t < 0 ? 0 : p.changeover(machine, family, p.family[t]) / unit)
                        .toArray());
    }

    private static int nextOnMachine(Routing routing, int task) {
        int next = routing.next[task];
        return next < 0 || routing.p.options[next][0] >= 0 ? next : nextOnMachine(routing, next);
    }

    /** The processing times' greatest common divisor, where that is coarse enough. */
    private static int unit(Routing routing) {
        int divisor = 0;
        for (int time : routing.shortest) {
            for (int rest = time; rest > 0; ) {
                int next = divisor % rest;
                divisor = rest;
                rest = next;
            }
        }
        int coarsest = (int) Math.max(1, routing.typicalWork / 32);
        return Math.max(
                1 + (int) (routing.typicalWork / FINENESS), divisor <= 64 || divisor <= coarsest ? divisor : coarsest);
    }
}

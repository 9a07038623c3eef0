package io.replan.solver.internal.engine;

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

    /** By stage. */
    final int[][] machines;

    /** By stage, then by job: its task there or -1; all bits where it has one; and its least time there. */
    final int[][] task;

    final int[][] visits;
    final int[][] shortest;

    /** By machine, then by job. */
    final int[][] duration;

    /** By job. */
    final int[] order;

    final int[] release;

    private final Problem p;
    private final Map<Long, int[]> changeovers = new HashMap<>();
    private final int[] none;

    private Stages(Routing routing, int[] centres, int[] firsts) {
        p = routing.p;
        jobs = firsts.length;
        unit = unit(routing);
        none = new int[jobs];
        machines = Arrays.stream(centres).mapToObj(c -> routing.centres[c]).toArray(int[][]::new);
        task = new int[centres.length][jobs];
        visits = new int[centres.length][jobs];
        shortest = new int[centres.length][jobs];
        duration = new int[p.machines][jobs];
        order = Arrays.stream(firsts).map(t -> p.order[t]).toArray();
        release = Arrays.stream(firsts)
                .map(t -> routing.clock.work(p.release[t]) / unit)
                .toArray();
        int[] stageOf = new int[routing.centres.length];
        for (int s = 0; s < centres.length; s++) {
            stageOf[centres[s]] = s;
            Arrays.fill(task[s], -1);
        }
        for (int job = 0; job < jobs; job++) {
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

    /** Null where routes cross or come back, centres share machines, or most routes skip most stages. */
    static @Nullable Stages of(Routing routing) {
        Problem p = routing.p;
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
        return fits ? new Stages(routing, line.stream().mapToInt(c -> c).toArray(), firsts) : null;
    }

    /** By job: its changeover on a machine of a stage that has a family. */
    int[] changeovers(int stage, int machine, int family) {
        if (!p.traits.changeovers()) {
            return none;
        } else if ((long) changeovers.size() * jobs > MOST_CELLS) {
            changeovers.clear();
        }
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

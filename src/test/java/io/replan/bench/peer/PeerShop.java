package io.replan.bench.peer;

import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import io.replan.shop.Objective;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A shop laid out for the peers' hot loops. Orders that may be split go in their smallest batches. All machines must share
 * one calendar; the peers then plan in its working time, which loses nothing and costs them no time.
 */
final class PeerShop {
    /** Temperatures are scores, so scores need fractions of a tick. */
    static final int SCALE = 1000;

    /** What Timefold varies. */
    enum Model {
        /** The machine of each task, where the best order on a machine is known. */
        ASSIGNMENT,
        /** The order of batches on a flow line. */
        BATCHES,
        /** The order of tasks. */
        TASKS
    }

    final Problem p;
    final Model model;
    final boolean makespan;

    /** Null where the shop is always open. */
    final Timeline calendar;

    /** In working time, by task and by machine. */
    final int[] release;

    final int[] ready;

    /** By working time, as far as any plan reaches: the moment at which it has been worked. */
    private final int[] moments;

    /** A plain job shop. */
    final boolean bare;

    /** By task: a machine and its time, then the next, quickest first. */
    final int[][] options;

    /** By machine, then task; -1 where it cannot run there. */
    final int[][] length;

    /** By machine, family and family; the last first family is the machine's own. Empty without changeovers. */
    final int[][][] changeover;

    final int families;
    final int[] tail;
    final double meanLength;

    /** Every resource in one word, each with a guard bit that an overload sets. */
    final long[] needs;

    final long guards;
    final long idle;

    PeerShop(Problem whole) {
        p = inSmallestBatches(whole);
        makespan = p.objective == Objective.MAKESPAN;
        calendar = p.timeline(0, p.options[0][0]);
        release = Arrays.stream(p.release).map(this::worked).toArray();
        ready = Arrays.stream(p.ready).map(this::worked).toArray();
        moments = IntStream.rangeClosed(0, calendar == null ? 0 : p.traits.horizon())
                .map(work -> calendar == null ? 0 : calendar.advance(0, work))
                .toArray();
        options = IntStream.range(0, p.tasks).mapToObj(this::quickestFirst).toArray(int[][]::new);
        length = new int[p.machines][p.tasks];
        families = p.traits.changeovers() ? Arrays.stream(p.family).max().orElseThrow() + 1 : 0;
        changeover = new int[p.machines][families + 1][families];
        for (int machine = 0; machine < p.machines; machine++) {
            int m = machine;
            Arrays.setAll(length[m], t -> p.duration(t, m));
            for (int family = 0; family <= families; family++) {
                int from = family < families ? family : p.startFamily[m];
                Arrays.setAll(changeover[m][family], to -> p.changeover(m, from, to));
            }
        }
        tail = new int[p.tasks];
        for (int t = p.tasks - 1; t >= 0; t--) {
            tail[t] = p.loading[t]
                    + options[t][1]
                    + Arrays.stream(p.after[t]).map(later -> tail[later]).max().orElse(0);
        }
        meanLength = IntStream.range(0, p.tasks)
                .map(t -> options[t][1] + p.loading[t])
                .average()
                .orElseThrow();
        needs = new long[p.tasks];
        long guardBits = 0;
        long empty = 0;
        int[] shift = new int[p.resources + 1];
        for (int r = 0; r < p.resources; r++) {
            shift[r + 1] = shift[r] + 33 - Integer.numberOfLeadingZeros(p.capacity[r]);
            guardBits |= 1L << (shift[r + 1] - 1);
            empty += (1L << (shift[r + 1] - 1)) - ((p.capacity[r] + 1L) << shift[r]);
        }
        if (shift[p.resources] > Long.SIZE
                || !sharesOneCalendar()
                || p.traits.taskLimits()
                || p.traits.pins()
                || !p.holds.isEmpty()) {
            throw new IllegalArgumentException(
                    "The peers take one calendar at most, no task limits, pins or begun work, and few resources.");
        }
        guards = guardBits;
        idle = empty;
        for (int t = 0; t < p.tasks; t++) {
            for (int k = 0; k < p.needs[t].length; k++) {
                needs[t] += (long) p.amounts[t][k] << shift[p.needs[t][k]];
            }
        }
        boolean machinesAlone = calendar == null
                && !(p.traits.links()
                        || p.resources > 0
                        || families > 0
                        || p.traits.loading()
                        || p.traits.machineless());
        model = model(machinesAlone);
        bare = model == Model.TASKS && machinesAlone && !p.traits.flexible();
    }

    static HardSoftLongScore score(long objective, long tieBreak) {
        return HardSoftLongScore.of(-SCALE * objective, -SCALE * tieBreak);
    }

    /** The moment at which so much has been worked. */
    int moment(int work) {
        return calendar == null ? work : moments[work];
    }

    private int worked(int moment) {
        return calendar == null ? moment : calendar.workedBy(moment);
    }

    /** When work begins that comes after so much. */
    private int beginning(int work) {
        return calendar == null ? work : calendar.next(moments[work]);
    }

    @SuppressWarnings("ReferenceEquality") // Equal working times share one timeline.
    private boolean sharesOneCalendar() {
        return IntStream.range(0, p.tasks)
                .allMatch(t -> (calendar == null || !p.unbroken[t])
                        && Arrays.stream(p.options[t]).allMatch(m -> p.timeline(t, m) == calendar));
    }

    /** In working time, from the start of each task's setup and processing. */
    Plan plan(int[] machine, int[] setupStart, int[] setup, int[] start) {
        int[] sequence = IntStream.range(0, p.tasks)
                .boxed()
                .sorted(Comparator.comparingInt(t -> start[t]))
                .mapToInt(t -> t)
                .toArray();
        Plan.Times times = new Plan.Times(new int[p.tasks], new int[p.tasks], new int[p.tasks], new int[p.tasks]);
        for (int t = 0; t < p.tasks; t++) {
            times.start()[t] = beginning(start[t]);
            times.end()[t] = Math.max(times.start()[t], moment(start[t] + p.duration(t, machine[t])));
            times.setupStart()[t] = setup[t] == 0 ? times.start()[t] : beginning(setupStart[t]);
            times.setupEnd()[t] = setup[t] == 0 ? times.start()[t] : moment(setupStart[t] + setup[t]);
        }
        return new Plan(p, sequence, machine, times);
    }

    private Model model(boolean machinesAlone) {
        boolean shortestFirst = IntStream.range(0, p.tasks)
                .allMatch(t -> options[t][1] == options[t][options[t].length - 1]
                        && p.due[p.order[t]] == p.due[0]
                        && p.weight[p.order[t]] == p.weight[0]
                        && p.release[t] == p.release[0]);
        if (machinesAlone && !p.traits.precedence() && p.machines > 1 && (makespan || shortestFirst)) {
            return Model.ASSIGNMENT;
        }
        int steps = 1 + IntStream.range(0, p.tasks).map(p.batches::step).max().orElseThrow();
        boolean oneRoute = IntStream.range(0, p.tasks)
                .allMatch(t -> p.batches.step(t) == t % steps && Arrays.equals(p.options[t], p.options[t % steps]));
        return oneRoute && p.tasks % steps == 0 && !p.traits.links() && p.resources == 0 ? Model.BATCHES : Model.TASKS;
    }

    private int[] quickestFirst(int task) {
        return IntStream.range(0, p.options[task].length)
                .boxed()
                .sorted(Comparator.comparingInt(k -> p.durations[task][k]))
                .flatMapToInt(k -> IntStream.of(p.options[task][k], p.durations[task][k]))
                .toArray();
    }

    private static Problem inSmallestBatches(Problem p) {
        int[][] sizes = new int[p.orders][];
        for (int o = 0; o < p.orders; o++) {
            if (p.batches.splittable(o)) {
                int pieces = Arrays.stream(p.batches.sizes(o)).sum();
                int count = pieces / p.batches.minBatch(o);
                sizes[o] = Batches.even(pieces, count);
            }
        }
        return p.traits.splittable() ? p.batches.resplit(sizes) : p;
    }
}

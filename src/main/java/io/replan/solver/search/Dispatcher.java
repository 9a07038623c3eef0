package io.replan.solver.search;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Problem;
import java.util.Arrays;

/** Builds a list as a shop floor would: whenever a machine comes free, it takes the task that a {@link Rule} prefers. */
final class Dispatcher {
    private static final int ASLEEP = Integer.MAX_VALUE;
    private static final int SCORED_A_LOOK = 20_000;

    final int[] list;
    final int[] machine;

    private final Problem p;
    private final Energy rates;
    private final Rule rule;
    private final Decoder times;

    /** By machine + 1: the tasks that could go there next, among some that have gone elsewhere since. */
    private final int[][] queues;

    private final int[] lengths;

    /** By machine + 1: it has nothing to decide before this. */
    private final int[] wakes;

    /** By task: how many tasks it still waits for; -1 once it is placed. */
    private final int[] waits;

    private final int[] arrival;
    private final int[] orderEnds;
    private double idling;
    private double changing;
    private int scored;

    Dispatcher(Problem problem, Energy rates, Rule rule) {
        p = problem;
        this.rates = rates;
        this.rule = rule;
        times = new Decoder(p);
        list = new int[p.tasks];
        machine = new int[p.tasks];
        lengths = new int[p.machines + 1];
        wakes = new int[p.machines + 1];
        for (int[] options : p.options) {
            for (int on : options) {
                lengths[on + 1]++;
            }
        }
        queues = new int[p.machines + 1][];
        Arrays.setAll(queues, q -> new int[lengths[q]]);
        waits = new int[p.tasks];
        arrival = new int[p.tasks];
        orderEnds = new int[p.orders];
    }

    /** Fills the list, and returns its energy; infinity if the budget ran out. */
    double run(Budget budget) {
        begin();
        double energy = 0;
        for (int at = 0; at < p.tasks; ) {
            int task = choose(earliest());
            if (task >= 0) {
                list[at++] = task;
                place(task);
                energy += rates.ofTask(task, times.start[task], times.end[task], times.setupSpan[task]);
            }
            if (scored > SCORED_A_LOOK) {
                scored = 0;
                if (budget.spent()) {
                    return Double.POSITIVE_INFINITY;
                }
            }
        }
        for (int o = 0; o < p.orders; o++) {
            energy += rates.ofOrder(o, orderEnds[o]);
        }
        return energy;
    }

    private void begin() {
        times.rewind(0);
        idling = rule.factors[Rule.IDLING] / rates.typicalWork;
        changing = rule.factors[Rule.CHANGEOVER] / rates.typicalWork;
        Arrays.fill(lengths, 0);
        Arrays.fill(wakes, ASLEEP);
        System.arraycopy(p.settledEnd, 0, orderEnds, 0, p.orders);
        for (int t = 0; t < p.tasks; t++) {
            waits[t] = p.before[t].length;
            arrival[t] = p.release[t];
            if (waits[t] == 0) {
                enqueue(t);
            }
        }
    }

    private void enqueue(int task) {
        for (int on : p.options[task]) {
            queues[on + 1][lengths[on + 1]++] = task;
            wakes[on + 1] = Math.min(wakes[on + 1], Math.max(arrival[task], times.end[times.last(on)]));
        }
    }

    private int earliest() {
        long first = Long.MAX_VALUE;
        for (int q = 0; q < wakes.length; q++) {
            first = Math.min(first, (long) wakes[q] << 32 | q);
        }
        scored += wakes.length / 8;
        return (int) first - 1;
    }

    /** The task that a machine would take now, or -1 where it turns out to have nothing to decide yet. */
    private int choose(int on) {
        int[] queue = queues[on + 1];
        int behind = times.last(on);
        int free = times.end[behind];
        int now = wakes[on + 1];
        double sparing = rule.factors[Rule.SPARE] / rates.typicalWork;
        int length = 0;
        int soonest = ASLEEP;
        int best = -1;
        double least = Double.MAX_VALUE;
        for (int i = 0; i < lengths[on + 1]; i++) {
            int task = queue[i];
            if (waits[task] < 0) {
                continue;
            }
            queue[length++] = task;
            soonest = Math.min(soonest, arrival[task]);
            double spare = rule.urgentFrom[task] - now;
            double score = rule.base[task] + rule.bias[task] + sparing * 0.5 * (spare + Math.abs(spare));
            if (score + idling * Math.max(0, arrival[task] - now) < least) {
                score += loss(task, on, behind, now);
                best = score < least ? task : best;
                least = Math.min(least, score);
            }
        }
        scored += length + 8;
        lengths[on + 1] = length;
        wakes[on + 1] = Math.max(free, soonest);
        return wakes[on + 1] > now ? -1 : best;
    }

    /** What a machine loses by taking a task: in changeover, in waiting, and by being slow at it. */
    private double loss(int task, int on, int behind, int now) {
        int changeover = on < 0 ? 0 : times.changeover(on, behind, task);
        int prepared = Math.max(now, Math.min(Problem.BEYOND, times.end[behind] + changeover));
        int work = p.duration(task, on);
        int begin = times.earliestStart(task, on, Math.max(prepared, arrival[task]), work);
        return changing * changeover + idling * ((double) begin - prepared + work - rule.shortest(task));
    }

    private void place(int task) {
        int[] options = p.options[task];
        int best = 0;
        double least = Double.MAX_VALUE;
        for (int k = 0; k < options.length && options.length > 1; k++) {
            int behind = times.last(options[k]);
            int changeover = times.changeover(options[k], behind, task);
            double finish = Math.max((double) times.end[behind] + changeover, arrival[task]) + p.durations[task][k];
            double harm = finish + changeover - 0.01 * times.end[behind];
            best = harm < least ? k : best;
            least = Math.min(least, harm);
        }
        int on = options[best];
        machine[task] = on;
        times.place(task, on, p.durations[task][best]);
        int end = times.end[task];
        waits[task] = -1;
        wakes[on + 1] = on < 0 ? wakes[0] : Math.max(wakes[on + 1], end);
        orderEnds[p.order[task]] = Math.max(orderEnds[p.order[task]], end);
        for (int later : p.after[task]) {
            arrival[later] = Math.max(arrival[later], end);
            if (--waits[later] == 0) {
                enqueue(later);
            }
        }
    }
}

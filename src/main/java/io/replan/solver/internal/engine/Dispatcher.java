package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Lags;
import io.replan.solver.internal.rules.Stocks;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import io.replan.solver.model.Timetable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a plan as a floor would: whenever a machine comes free, it takes the waiting task with the lowest score. The
 * score weighs what waiting would cost the task against the machine time lost to changeover and idling, as in Lee,
 * Bhaskaran and Pinedo's apparent tardiness cost with setups, but at the {@link CapacityPrices}. Times are on the {@link
 * WorkClock}. For one thread.
 */
final class Dispatcher {
    private static final int ASLEEP = Integer.MAX_VALUE;

    /** A machine looks at so many tasks of a queue, the most pressing first. */
    private static final int QUEUE_LOOK = 40;

    /** It does not wait for work that is more than so many typical tasks away. */
    private static final int FORESIGHT = 3;

    /** In a larger centre than this, some machine has nearly every family. */
    private static final int SMALL_CENTRE = 8;

    /** A machine would rather idle for so many typical tasks than take over published work that is worth less. */
    private static final double PAUSE = 0.25;

    private static final int SCORED_A_LOOK = 10_000;

    /**
     * How the score is made up.
     *
     * @param patience after how many typical tasks one that is passed over gets its next chance
     * @param changeover the share of the machine's price that a tick of changeover costs
     * @param idling the same for a tick of idling
     * @param floor the share of the shop's mean price that even a slack machine's time is worth
     * @param duplicate the typical setups that it costs to take a family that a sister machine is set up for
     * @param run the typical setups that each further waiting task of a new family saves
     * @param loyalty the typical tasks of machine time that it costs to move a published task
     */
    record Rule(
            double patience,
            double changeover,
            double idling,
            double floor,
            double duplicate,
            double run,
            double loyalty) {}

    /** By order: added to its tasks' scores, in typical tasks of machine time. */
    final double[] bias;

    private final Routing routing;
    private final Problem p;
    private final CapacityPrices prices;
    private final Timetable timetable;
    private final KeptOrder kept;
    private final int foresight;

    /** The tasks that wait for no other, by release. */
    private final int[] sources;

    /** By machine + 1: the centres that it is in. */
    private final int[][] centresOf;

    /** By centre: its waiting tasks, by target time. */
    private final int[][] queues;

    private final int[] lengths;

    /** By machine + 1: when it can next work. */
    private final int[] free;

    /** A tournament of the machines by when each next has something to decide: the time, and then machine + 1. */
    private final long[] wakes;

    private final int[] waits;
    private final int[] arrival;

    /** By family, for the choice at hand: how many tasks want it soon, and whether a sister machine has it. */
    private final int[] wanted;

    private final boolean[] taken;
    private final int[] candidates = new int[QUEUE_LOOK];
    private int chosen;
    private double least;
    private int soonest;

    /** The score of leaving another machine's task alone, and idling a little. */
    private double pause;

    private int scored;
    private int placed;

    /** Tasks that wait for a material to be produced. */
    private final List<Integer> starved = new ArrayList<>();

    Dispatcher(Routing routing, CapacityPrices prices, PreviousPlan previous) {
        kept = new KeptOrder(routing.p, previous);
        this.routing = routing;
        this.prices = prices;
        p = routing.p;
        timetable = new Timetable(p);
        foresight = (int) Math.min(Problem.BEYOND, FORESIGHT * routing.typicalWork);
        bias = new double[p.orders];
        sources = IntStream.range(0, p.tasks)
                .filter(t -> p.before[t].length == 0)
                .mapToLong(t -> (long) p.release[t] << 32 | t)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
        centresOf = routing.centresByMachine();
        lengths = new int[routing.centres.length];
        Arrays.stream(routing.centre).forEach(c -> lengths[c]++);
        queues = Arrays.stream(lengths).mapToObj(int[]::new).toArray(int[][]::new);
        free = new int[p.machines + 1];
        wakes = new long[2 * free.length];
        waits = new int[p.tasks];
        arrival = new int[p.tasks];
        wanted = new int[routing.families];
        taken = new boolean[routing.families];
    }

    /** The plan by a rule, or null if the budget ran out or stock went to the wrong tasks. */
    @Nullable
    Plan run(Rule rule, Budget budget) {
        begin();
        for (int released = 0; placed < p.tasks; ) {
            int now = (int) (wakes[1] >> 32);
            if (released < sources.length && arrival[sources[released]] - foresight <= now) {
                release(sources[released++]);
            } else if (now == ASLEEP) {
                return null;
            } else if (choose((int) wakes[1] - 1, now, rule)) {
                take(chosen, (int) wakes[1] - 1);
            }
            if (scored > SCORED_A_LOOK) {
                scored = 0;
                if (budget.spent()) {
                    return null;
                }
            }
        }
        Plan plan = timetable.plan();
        return plan.violation == 0
                ? plan
                : ListBuilder.following(
                        p, Arrays.stream(plan.start).asDoubleStream().toArray(), plan.machine);
    }

    private void begin() {
        timetable.reset();
        kept.reset();
        placed = 0;
        starved.clear();
        Arrays.fill(lengths, 0);
        Arrays.fill(wakes, (long) ASLEEP << 32);
        for (int m = 0; m < p.machines; m++) {
            free[m + 1] = nextWork(m);
        }
        for (int t = 0; t < p.tasks; t++) {
            waits[t] = p.before[t].length;
            arrival[t] = routing.clock.work(p.release[t]);
        }
    }

    private int nextWork(int machine) {
        Timeline time = p.timeline(machine);
        return routing.clock.work(time == null ? timetable.free(machine) : time.next(timetable.free(machine)));
    }

    private void wake(int machine, int time) {
        int at = free.length + machine + 1;
        wakes[at] = (long) time << 32 | (machine + 1);
        for (at /= 2; at > 0; at /= 2) {
            wakes[at] = Math.min(wakes[2 * at], wakes[2 * at + 1]);
        }
    }

    private int wakeOf(int machine) {
        return (int) (wakes[free.length + machine + 1] >> 32);
    }

    private void enqueue(int task) {
        int centre = routing.centre[task];
        int[] queue = queues[centre];
        int low = 0;
        for (int high = lengths[centre]; low < high; ) {
            int middle = (low + high) >>> 1;
            boolean ahead = prices.target[queue[middle]] <= prices.target[task];
            low = ahead ? middle + 1 : low;
            high = ahead ? high : middle;
        }
        System.arraycopy(queue, low, queue, low + 1, lengths[centre]++ - low);
        queue[low] = task;
        for (int on : p.options[task]) {
            int time = Math.max(arrival[task], free[on + 1]);
            if (time < wakeOf(on)) {
                wake(on, time);
            }
        }
    }

    /** False where the machine turns out to have nothing to decide yet. */
    private boolean choose(int machine, int now, Rule rule) {
        least = Double.POSITIVE_INFINITY;
        soonest = ASLEEP;
        for (int centre : centresOf[machine + 1]) {
            if (lengths[centre] > 0) {
                scan(centre, machine, now, rule);
            }
        }
        scored += 8 + centresOf[machine + 1].length;
        if (soonest <= now && kept.moves(chosen, machine) && !kept.belongsOn(chosen, machine) && least > pause) {
            soonest = (int) Math.min(ASLEEP - 1, now + 1 + routing.typicalWork / 2);
        }
        if (soonest > now) {
            wake(machine, soonest);
        }
        return soonest <= now;
    }

    private void scan(int centre, int machine, int now, Rule rule) {
        float cell = prices.cell(now);
        float later = cell + (float) (rule.patience() * routing.typicalWork) / prices.width;
        int count = 0;
        for (int at = 0; at < lengths[centre] && count < QUEUE_LOOK; at++) {
            int task = queues[centre][at];
            soonest = Math.min(soonest, arrival[task]);
            if (arrival[task] - foresight <= now && (count < QUEUE_LOOK - 1 || soonest <= now)) {
                candidates[count++] = task;
                wanted[p.family[task]] +=
                        arrival[task] - routing.typicalWork <= now && prices.target[task] < later + 1 ? 1 : 0;
            }
        }
        markSisters(centre, machine, true);
        double own = machine < 0 ? 0 : prices.price[machine][(int) cell];
        double price = (own + rule.floor() * prices.level[(int) cell] + 0.003 * prices.level[0]) / prices.width + 1e-9;
        pause = price * rule.idling() * routing.typicalWork * PAUSE;
        for (int at = 0; at < count && soonest <= now; at++) {
            int task = candidates[at];
            double score = prices.haste(task, cell, later) + price * bias[p.order[task]] * routing.typicalWork;
            score += price * loss(task, machine, now, rule, (least - score) / price);
            if (score < least) {
                least = score;
                chosen = task;
            }
        }
        markSisters(centre, machine, false);
        for (int at = 0; at < count; at++) {
            wanted[p.family[candidates[at]]] = 0;
        }
        scored += 2 * count;
    }

    private void markSisters(int centre, int machine, boolean mark) {
        int[] sisters = routing.centres[centre];
        for (int k = 0; k < sisters.length && sisters.length <= SMALL_CENTRE; k++) {
            if (sisters[k] != machine) {
                taken[timetable.family(sisters[k])] = mark;
            }
        }
    }

    /** The machine time that a task would waste. A wait for resources is looked up only while that is under {@code enough}. */
    private double loss(int task, int machine, int now, Rule rule, double enough) {
        int changeover = changeover(task, machine);
        int start = Math.max(Math.max(now, free[machine + 1] + changeover), arrival[task]);
        int idle = start - Math.max(now, free[machine + 1] + changeover);
        double loss = rule.changeover() * changeover + rule.idling() * idle;
        loss += kept.moves(task, machine) ? rule.loyalty() * routing.typicalWork : 0;
        if (changeover > 0) {
            int family = p.family[task];
            loss += routing.typicalSetup
                    * ((taken[family] ? rule.duplicate() : 0) - rule.run() * (Math.min(4, wanted[family]) - 1));
        }
        if (routing.unrelated) {
            loss += p.duration(task, machine) - routing.shortest[task];
        }
        if (loss < enough && (p.needs[task].length > 0 || p.unbroken[task] || p.rules.competes(task, machine))) {
            timetable.endOn(task, machine);
            scored += 10;
            loss += rule.idling() * Math.max(0, routing.clock.work(timetable.triedStart()) - start - p.loading[task]);
        }
        return loss;
    }

    private int changeover(int task, int machine) {
        return machine < 0 || !p.traits.changeovers()
                ? 0
                : p.changeover(machine, timetable.family(machine), p.family[task]);
    }

    /** Takes a task off its queue, and places it unless its materials have gone to others. An oven is then filled. */
    private void take(int task, int chooser) {
        dequeue(task);
        if (timetable.lackingMaterial(task) >= 0) {
            starved.add(task);
            return;
        }
        int on = kept.isLoose(task) ? bestMachine(task) : chooser;
        place(task, on);
        int centre = routing.centre[task];
        for (int at = 0; p.rules.isOven(on) && at < Math.min(QUEUE_LOOK, lengths[centre]); at++) {
            int other = queues[centre][at];
            if (p.family[other] == p.family[task]
                    && timetable.endOn(other, on) < Problem.BEYOND
                    && timetable.triedJoins()) {
                dequeue(other);
                place(other, on);
                at--;
            }
        }
    }

    private void dequeue(int task) {
        int centre = routing.centre[task];
        int at = 0;
        while (queues[centre][at] != task) {
            at++;
        }
        System.arraycopy(queues[centre], at + 1, queues[centre], at, --lengths[centre] - at);
    }

    private void place(int task, int on) {
        int end = routing.clock.work(timetable.place(task, on));
        placed++;
        kept.placed(task, on);
        if (on >= 0) {
            free[on + 1] = nextWork(on);
            wake(on, Math.max(wakeOf(on), free[on + 1]));
        }
        for (int later : p.after[task]) {
            arrival[later] = Math.max(arrival[later], end);
            if (--waits[later] == 0) {
                release(later);
            }
        }
        Stocks stocks = p.rules.stocks();
        if (stocks != null && stocks.gives()[task].length > 0 && !starved.isEmpty()) {
            List<Integer> fed = starved.stream()
                    .filter(other -> timetable.lackingMaterial(other) < 0)
                    .toList();
            starved.removeAll(new HashSet<>(fed));
            fed.forEach(this::release);
        }
    }

    /** A task with a maximum wait goes straight after its predecessors, so that nothing comes between them. */
    private void release(int task) {
        Lags lags = p.rules.lags();
        if (p.rules.affectTiming()) {
            arrival[task] = routing.clock.work(timetable.arrival(task));
        }
        if (lags != null && lags.maxWait()[task] != Lags.ANY_WAIT && timetable.lackingMaterial(task) < 0) {
            place(task, bestMachine(task));
        } else {
            enqueue(task);
        }
    }

    /** Where it would end first, counting its changeover twice; among equals, where it leaves the smallest gap. */
    private int bestMachine(int task) {
        int[] options = p.options[task];
        int best = options[0];
        double leastHarm = Double.POSITIVE_INFINITY;
        for (int k = 0; k < options.length && options.length > 1; k++) {
            int on = options[k];
            int changeover = changeover(task, on);
            double extra = changeover + p.durations[task][k] - routing.shortest[task] - 0.01 * free[on + 1];
            double harm = (double) Math.max(free[on + 1] + changeover, arrival[task]) + p.durations[task][k] + extra;
            if (p.rules.isOven(on)
                    || (harm < leastHarm
                            && (p.rules.competes(task, on) || !routing.clock.isThatOf(p.timeline(task, on))))) {
                harm = routing.clock.work(timetable.endOn(task, on)) - p.loading[task] + extra;
            }
            best = harm < leastHarm ? on : best;
            leastHarm = Math.min(leastHarm, harm);
        }
        scored += options.length;
        return best;
    }
}

package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Problem;
import io.replan.solver.model.TaskHeap;
import io.replan.solver.model.Timeline;
import io.replan.solver.model.Timetable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The search for the first thing that plans are ranked by: the work that they leave out for lack of room. It anneals a task
 * list with a machine for each task, in which a task that fits nowhere is passed over. For one thread.
 */
public final class Admission {

    /** So many plain tasks are placed even when there is no time, and so many for the cube of the tasks are all that is tried. */
    private static final long FREE_PLACINGS = 30_000;

    private static final long PLACINGS_A_CUBE = 4000;

    /** The lists tried in the first round, for each task. Each pair of rounds is longer than the last. */
    private static final int FIRST_ROUND = 30;

    /** In typical tasks of work that does not fit: a round's first temperature, and the price of a left-out order. */
    private static final double WARMTH = 0.08;

    private static final double ORDER_PRICE = 0.05;

    /** What machine time counts beside work that does not fit. */
    private static final double THRIFT = 0.1;

    /**
     * What a list leaves out. Less is better.
     *
     * @param weight of the orders that cannot end
     * @param urgency of those orders: higher for an earlier due date
     */
    public record Loss(long weight, long urgency, int tasks) implements Comparable<Loss> {

        private static final Comparator<Loss> ORDER = Comparator.comparingLong(Loss::weight)
                .thenComparingLong(Loss::urgency)
                .thenComparingInt(Loss::tasks);

        @Override
        public int compareTo(Loss other) {
            return ORDER.compare(this, other);
        }
    }

    /** A list as it came out: each task's turn and machine, and what is left out. */
    public static final class Listing implements ListBuilder.Guide {

        /** The tasks that fit nowhere, without those that wait for them. */
        public final List<Integer> leftOut = new ArrayList<>();

        private final double[] turn;
        private final int[] machine;
        private Loss loss = new Loss(0, 0, 0);

        /** Work that does not fit and machine time, in typical tasks. */
        private double overflow;

        private Listing(double[] turn, int[] machine) {
            this.turn = turn;
            this.machine = machine;
        }

        public Loss loss() {
            return loss;
        }

        @Override
        public double key(int task, int arrival) {
            return turn[task];
        }

        @Override
        public int machine(int task) {
            return machine[task];
        }
    }

    private final Problem p;
    private final int horizon;
    private final long[] weight;
    private final long[] urgency;
    private final int[] firstTask;
    private final double typicalWork;
    private final Timetable timetable;
    private final double[] keys;
    private final TaskHeap ready;
    private final int[] waiting;
    private long placings;

    /** With each order's weight and urgency: both 0 for one that cannot end anyway. */
    public Admission(Problem problem, int horizon, long[] weight, long[] urgency) {
        p = problem;
        this.horizon = horizon;
        this.weight = weight;
        this.urgency = urgency;
        firstTask = new int[p.orders + 1];
        Arrays.stream(p.order).forEach(o -> firstTask[o + 1]++);
        Arrays.parallelPrefix(firstTask, Integer::sum);
        typicalWork = Math.max(
                1, IntStream.range(0, p.tasks).map(p::shortest).average().orElse(1));
        timetable = new Timetable(p);
        keys = new double[p.tasks];
        ready = new TaskHeap(keys);
        waiting = new int[p.tasks];
    }

    /** The list that leaves out least: the given one, unless another is better. */
    public Listing search(ListBuilder.Guide first, Budget budget, long seed) {
        Listing best = follow(first);
        Listing current = best;
        for (ListBuilder.Guide rule : rules()) {
            if (best.leftOut.isEmpty() || isSpent(budget)) {
                return best;
            }
            Listing other = follow(rule);
            best = other.loss.compareTo(best.loss) < 0 ? other : best;
            current = other.overflow < current.overflow ? other : current;
        }
        Dice dice = new Dice(seed, 0);
        // A list takes far longer under plant rules, and so does a long one.
        int stride = p.rules.affectTiming() ? 1 : Math.max(1, Math.min(16, 1000 / p.tasks));
        for (int round = 0; !best.leftOut.isEmpty() && !isSpent(budget); round++) {
            // Rounds take turns: one tries to fit everything, and the next to choose what goes.
            boolean choosing = round % 2 == 1;
            Listing at = choosing ? best : current;
            double unit = Math.max(1, (double) best.loss.weight() / best.leftOut.size());
            long length = (long) (FIRST_ROUND * p.tasks * Math.pow(1.5, Math.floorDiv(round, 2))) / (choosing ? 3 : 1);
            for (long step = 0;
                    step < length && !at.leftOut.isEmpty() && (step % stride != 0 || !isSpent(budget));
                    step++) {
                Listing next = follow(vary(at, dice));
                double rise = choosing
                        ? (double) (next.loss.weight() - at.loss.weight()) / unit
                                + THRIFT * (next.overflow - at.overflow)
                        : next.overflow - at.overflow;
                at = rise <= WARMTH * (choosing ? 3 : 1) * (1 - (double) step / (double) length) * dice.exponential()
                        ? next
                        : at;
                best = next.loss.compareTo(best.loss) < 0 ? next : best;
                at = best.leftOut.isEmpty() ? best : at;
            }
            current = choosing ? current : at;
        }
        return best;
    }

    /** Places the tasks in a guide's order, each on its wanted machine or else on the one where it ends first. */
    public Listing follow(ListBuilder.Guide guide) {
        Listing listing = new Listing(new double[p.tasks], new int[p.tasks]);
        timetable.reset();
        for (int t = 0; t < p.tasks; t++) {
            listing.turn[t] = -1;
            listing.machine[t] = guide.machine(t);
            waiting[t] = p.before[t].length;
            if (waiting[t] == 0) {
                enqueue(t, guide);
            }
        }
        List<Integer> starved = new ArrayList<>();
        for (int turn = 0; !ready.isEmpty(); turn++) {
            int task = ready.pop();
            listing.turn[task] = turn;
            if (timetable.lackingMaterial(task) >= 0) {
                starved.add(task);
            } else if (place(task, listing)) {
                waiting[task] = -1;
                for (int later : p.after[task]) {
                    if (--waiting[later] == 0) {
                        enqueue(later, guide);
                    }
                }
                starved.stream().filter(t -> timetable.lackingMaterial(t) < 0).forEach(ready::push);
                starved.removeIf(t -> timetable.lackingMaterial(t) < 0);
            }
        }
        listing.leftOut.addAll(starved);
        count(listing);
        placings += p.tasks;
        return listing;
    }

    private boolean isSpent(Budget budget) {
        return placings > PLACINGS_A_CUBE * Math.pow(p.tasks, 3)
                || (placings > (p.rules.affectTiming() ? 0 : FREE_PLACINGS) && budget.spent());
    }

    private void enqueue(int task, ListBuilder.Guide guide) {
        keys[task] = guide.key(task, timetable.arrival(task));
        ready.push(task);
    }

    private boolean place(int task, Listing listing) {
        int chosen = listing.machine[task];
        if (chosen == ListBuilder.ANY_MACHINE || timetable.endOn(task, chosen) > horizon) {
            chosen = ListBuilder.ANY_MACHINE;
            long least = horizon + 1L;
            double missing = p.shortest(task);
            for (int k = 0; k < p.options[task].length; k++) {
                int end = timetable.endOn(task, p.options[task][k]);
                if (end < least) {
                    least = end;
                    chosen = p.options[task][k];
                } else if (end > horizon) {
                    missing = Math.min(missing, missing(task, k));
                }
            }
            if (chosen == ListBuilder.ANY_MACHINE) {
                listing.leftOut.add(task);
                listing.overflow += (missing + THRIFT * p.shortest(task)) / typicalWork;
                return false;
            }
        }
        timetable.place(task, chosen);
        listing.machine[task] = chosen;
        listing.overflow += THRIFT * ((double) p.duration(task, chosen) + timetable.triedSetupWork()) / typicalWork;
        return true;
    }

    /** About how much of a task does not fit at the option that was just tried, so that a near miss shows. */
    private double missing(int task, int option) {
        int on = p.options[task][option];
        int work = p.durations[task][option];
        Timeline time = p.timeline(task, on);
        if (time == null) {
            return work;
        }
        int arrived = time.workedBy(timetable.arrival(task));
        long from = Math.max(arrived, (on < 0 ? 0L : time.workedBy(timetable.free(on))) + timetable.triedSetupWork());
        long over = from + work - time.workedBy(horizon);
        return over > 0 ? (double) over : work / 2.0;
    }

    private void count(Listing listing) {
        long lost = 0;
        long urgent = 0;
        int tasks = 0;
        for (int t = 0, last = -1; t < p.tasks; t++) {
            if (waiting[t] < 0) {
                continue;
            }
            tasks++;
            if (waiting[t] > 0) {
                listing.turn[t] = Arrays.stream(p.before[t])
                        .mapToDouble(earlier -> listing.turn[earlier] + 1)
                        .max()
                        .orElseThrow();
                listing.overflow += (1 + THRIFT) * p.shortest(t) / typicalWork;
            }
            if (p.order[t] != last) {
                last = p.order[t];
                lost += weight[last];
                urgent += urgency[last];
                listing.overflow += ORDER_PRICE;
            }
        }
        listing.loss = new Loss(lost, urgent, tasks);
    }

    /** Lists by the time that is left for each task, by weight, and by weight for the work that it takes. */
    private List<ListBuilder.Guide> rules() {
        double[] latest = new double[p.tasks];
        double[] work = new double[p.orders];
        for (int t = p.tasks - 1; t >= 0; t--) {
            for (int on : p.options[t]) {
                Timeline time = p.timeline(t, on);
                int closes = time == null ? horizon : time.stretches() == 0 ? 0 : time.closes(time.stretches() - 1);
                latest[t] = Math.max(latest[t], closes);
            }
            for (int later : p.after[t]) {
                latest[t] = Math.min(latest[t], latest[later] - p.shortest(later));
            }
            work[p.order[t]] += p.shortest(t);
        }
        return List.of(
                (task, arrival) ->
                        latest[task] - (p.unbroken[task] ? p.shortest(task) : 0) - 1.0 / p.options[task].length,
                (task, arrival) -> arrival + p.options[task].length * typicalWork,
                (task, arrival) ->
                        -(double) weight[p.order[task]] - 1.0 / (double) (2 + p.orders - urgency[p.order[task]]),
                (task, arrival) -> -(double) weight[p.order[task]] / (1 + work[p.order[task]]));
    }

    private Listing vary(Listing from, Dice dice) {
        Listing next = new Listing(from.turn.clone(), from.machine.clone());
        int stuck = from.leftOut.get(dice.below(from.leftOut.size()));
        int task = dice.chance(0.6) ? rival(from, ofOrder(p.order[stuck], dice), dice) : dice.below(p.tasks);
        switch (dice.below(8)) {
            case 0 -> {
                shiftOrder(next, p.order[stuck], -dice.fraction() * (from.turn[stuck] + 1), dice);
                next.machine[stuck] = option(stuck, dice);
            }
            case 1 -> shiftOrder(next, p.order[task], (2 * dice.fraction() - 0.5) * p.tasks, dice);
            case 2 -> {
                int own = ofOrder(p.order[stuck], dice);
                next.turn[own] *= dice.fraction();
                next.turn[own] -= 0.5;
                next.machine[own] = option(own, dice);
            }
            case 3 -> next.machine[task] = option(task, dice);
            case 4 -> {
                next.turn[task] = dice.fraction() * (p.tasks + 1) - 1;
                next.machine[task] = dice.chance(0.5) ? option(task, dice) : next.machine[task];
            }
            case 5 -> swap(next, stuck, rival(from, stuck, dice), true);
            default -> swap(next, task, rival(from, task, dice), dice.chance(0.7));
        }
        return next;
    }

    private void shiftOrder(Listing listing, int order, double by, Dice dice) {
        boolean anywhere = dice.chance(0.3);
        for (int t = firstTask[order]; t < firstTask[order + 1]; t++) {
            listing.turn[t] += by;
            listing.machine[t] = anywhere ? ListBuilder.ANY_MACHINE : listing.machine[t];
        }
    }

    private void swap(Listing listing, int one, int other, boolean turns) {
        int machine = listing.machine[one];
        listing.machine[one] = usable(one, listing.machine[other]);
        listing.machine[other] = usable(other, machine);
        if (turns) {
            double turn = listing.turn[one];
            listing.turn[one] = listing.turn[other];
            listing.turn[other] = turn;
        }
    }

    private int usable(int task, int machine) {
        return machine != ListBuilder.ANY_MACHINE && p.duration(task, machine) >= 0 ? machine : ListBuilder.ANY_MACHINE;
    }

    /** A task on a machine that this one could use; any task where a few draws find none. */
    private int rival(Listing listing, int task, Dice dice) {
        int other = task;
        for (int draw = 0; draw < 4 * (p.machines + 1); draw++) {
            other = dice.below(p.tasks);
            if (other != task && usable(task, listing.machine[other]) != ListBuilder.ANY_MACHINE) {
                break;
            }
        }
        return other;
    }

    private int ofOrder(int order, Dice dice) {
        return firstTask[order] + dice.below(firstTask[order + 1] - firstTask[order]);
    }

    private int option(int task, Dice dice) {
        return p.options[task][dice.below(p.options[task].length)];
    }
}

package io.replan.solver.internal.engine;

import io.replan.solver.model.Problem;

/**
 * Ruin and recreate: takes whole orders out and puts them back at all stages, each task where the {@link Slopes} say that
 * it costs least. For one thread.
 */
final class Reinsertion {
    /** So many machines are tried for a task, and so many places on each. */
    private static final int MACHINES = 4;

    private static final int PLACES = 4;

    /** The chance of overlooking a place, which varies the result. */
    private static final double BLINK = 0.1;

    private final Routing routing;
    private final Problem p;
    private final Solution solution;
    private final Slopes slopes;
    private final Queues queues;
    private final PreviousPlan previous;
    private final Dice dice;

    /** By task that has been put back: its estimated end. */
    private final int[] newEnd;

    /** The tasks to move, with the machine and the node behind which each goes. */
    private final int[] tasks;

    private final int[] machines;
    private final int[] behind;
    private int count;
    private int first;
    private int second;
    private double change;
    private Cost cost;

    Reinsertion(
            Routing routing,
            Solution solution,
            Slopes slopes,
            Queues queues,
            PreviousPlan previous,
            Cost cost,
            Dice dice) {
        this.routing = routing;
        this.solution = solution;
        this.slopes = slopes;
        this.queues = queues;
        this.previous = previous;
        this.cost = cost;
        this.dice = dice;
        p = routing.p;
        newEnd = new int[p.tasks];
        tasks = new int[p.tasks];
        machines = new int[p.tasks];
        behind = new int[p.tasks];
    }

    void judgeBy(Cost by) {
        cost = by;
    }

    /** Plans a task and the rest of its order anew, from about a time on. Returns the estimated change in cost. */
    double shift(int task, int from) {
        begin(p.order[task], p.order[task]);
        reinsert(task, from);
        return change;
    }

    /** The same for two orders, each from where the other began. */
    double swap(int order, int other) {
        int one = routing.firstTask[order];
        int two = routing.firstTask[other];
        begin(order, other);
        reinsert(one, beginOf(two));
        reinsert(two, beginOf(one));
        return change;
    }

    void apply() {
        // Backwards, so that tasks which go behind the same node end up in the order in which they were planned.
        for (int at = count - 1; at >= 0; at--) {
            solution.move(tasks[at], machines[at], behind[at]);
        }
    }

    private void begin(int order, int other) {
        first = order;
        second = other;
        count = 0;
        change = 0;
    }

    private int beginOf(int task) {
        return slopes.end[task] - solution.sequences.work[task] - solution.times.setupWork[task];
    }

    private void reinsert(int from, int earliest) {
        int order = p.order[from];
        double urgency = (cost.weight(order) + 0.1) * 2 * dice.fraction();
        int was = 0;
        int ends = 0;
        for (int task = from; task < routing.firstTask[order + 1]; task++) {
            int arrival = routing.clock.work(p.release[task]);
            for (int earlier : p.before[task]) {
                arrival = Math.max(arrival, earlier >= from ? newEnd[earlier] : slopes.end[earlier]);
            }
            if (solution.place[task] == Solution.OUTSIDE || solution.sequences.machine[task] < 0) {
                newEnd[task] = Math.max(slopes.end[task], arrival + solution.sequences.work[task]);
            } else {
                change -= removalGain(task);
                insert(task, arrival, Math.max(arrival, earliest), urgency);
            }
            was = Math.max(was, solution.times.end[task]);
            ends = Math.max(ends, newEnd[task]);
        }
        change += cost.ofOrder(order, routing.clock.moment(ends)) - cost.ofOrder(order, was);
    }

    private double removalGain(int task) {
        int next = solution.sequences.next[task];
        int before = solution.sequences.previous[task];
        double gain = previous.isInPlace(task, solution.sequences) ? -cost.move : 0;
        return next == Sequences.END
                ? gain
                : gain - delay(next, solution.sequences.machine[task], before, slopes.end[before]);
    }

    /** What it costs if a task comes behind a node that ends then. */
    private double delay(int task, int on, int node, int free) {
        int setup = p.loading[task] + solution.times.changeover(on, node, task);
        return slopes.rate[task]
                * (slopes.endBehind(task, free, setup, solution.sequences.work[task]) - slopes.end[task]);
    }

    private void insert(int task, int arrival, int earliest, double urgency) {
        int[] options = p.options[task];
        double least = Double.POSITIVE_INFINITY;
        double harm = 0;
        int offset = dice.below(options.length);
        newEnd[task] = slopes.end[task];
        for (int k = 0; k < Math.min(MACHINES, options.length); k++) {
            int option = (offset + k) % options.length;
            int on = options[option];
            int[] queue = queues.nodes[on];
            int from = queues.lastEndingBy(on, earliest);
            for (int at = from; at < from + PLACES && at <= queues.length[on] && queues.open[on]; at++) {
                int node = queue[at];
                if (isRemoved(node) || dice.chance(BLINK)) {
                    continue;
                }
                int setup = p.loading[task] + solution.times.changeover(on, node, task);
                int ready = p.loading[task] > 0 ? Math.max(slopes.end[node], arrival) : slopes.end[node];
                int end = Math.max(ready + setup, arrival) + p.durations[task][option];
                double delay = delayBehind(task, on, node, end);
                if (delay + urgency * end < least) {
                    least = delay + urgency * end;
                    harm = delay;
                    newEnd[task] = end;
                    machines[count] = on;
                    behind[count] = node;
                }
            }
        }
        change += harm;
        tasks[count] = task;
        count += least < Double.POSITIVE_INFINITY ? 1 : 0;
    }

    /** What the task after a node loses by a task put in between. Tasks that are taken out have been paid for. */
    private double delayBehind(int task, int on, int node, int end) {
        int next = solution.sequences.next[node];
        boolean gap = false;
        for (; next != Sequences.END && isRemoved(next); next = solution.sequences.next[next]) {
            gap = true;
        }
        if (next == Sequences.END) {
            return 0;
        }
        return delay(next, on, task, end) - (gap ? delay(next, on, node, slopes.end[node]) : 0);
    }

    private boolean isRemoved(int node) {
        return solution.place[node] != Solution.OUTSIDE && (p.order[node] == first || p.order[node] == second);
    }
}

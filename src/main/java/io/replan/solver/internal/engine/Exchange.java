package io.replan.solver.internal.engine;

import io.replan.solver.model.Problem;

/**
 * The exchange of two blocks of tasks, on one machine or two. The second may be empty, so this is also every shift and
 * or-opt move. It is estimated from heads and {@link Slopes} without timing anything, and most are dropped there. For one
 * thread.
 */
final class Exchange {
    /** So many tasks of each stretch are looked at one by one in the first estimate, and in the second. */
    private static final int GLANCE = 1;

    private static final int CLOSE_LOOK = 64;

    /** Where tasks lead on to others, one estimate looks at so many: more would count one delay many times. */
    private static final int ROUTED_LOOK = 2;

    private final Routing routing;
    private final Problem p;
    private final Solution solution;
    private final Slopes slopes;
    private final Queues queues;
    private final PreviousPlan previous;
    private final boolean routed;
    private Cost cost;

    /** Each block's machine, and the indexes of its first task and of the one after it. */
    private int one;

    private int oneFrom;
    private int oneUntil;
    private int two;
    private int twoFrom;
    private int twoUntil;

    /** The estimate so far: the machine being rebuilt, its last node, when that ends, and the change in cost. */
    private int machine;

    private int last;
    private int time;
    private double change;
    private int depth;

    Exchange(Routing routing, Solution solution, Slopes slopes, Queues queues, PreviousPlan previous, Cost cost) {
        this.routing = routing;
        this.solution = solution;
        this.slopes = slopes;
        this.queues = queues;
        this.previous = previous;
        this.cost = cost;
        p = routing.p;
        int open = 0;
        for (int t = 0; t < p.tasks; t++) {
            open += slopes.closesOrder(t) ? 0 : 1;
        }
        routed = 4 * open > p.tasks;
    }

    void judgeBy(Cost by) {
        cost = by;
    }

    /** Names the blocks. False where that is no move, or one that a machine cannot take. */
    boolean choose(int machineA, int fromA, int countA, int machineB, int fromB, int countB) {
        boolean inOrder = machineA != machineB || fromA < fromB;
        one = inOrder ? machineA : machineB;
        oneFrom = inOrder ? fromA : fromB;
        oneUntil = oneFrom + (inOrder ? countA : countB);
        two = inOrder ? machineB : machineA;
        twoFrom = inOrder ? fromB : fromA;
        twoUntil = twoFrom + (inOrder ? countB : countA);
        if (fromB < 1 || oneUntil > queues.length[one] + 1 || twoUntil > queues.length[two] + 1) {
            return false;
        } else if (one == two) {
            return countB == 0 ? oneUntil < twoFrom : oneUntil <= twoFrom;
        }
        return fits(one, oneFrom + 1, oneUntil, two) && fits(two, twoFrom, twoUntil, one);
    }

    /** Whether the estimate of its cost is within an allowance, and more than a trifle either way. */
    boolean isPromising(double allowance, double trifle) {
        double fixed = previous.held == 0 ? 0 : cost.move * moves();
        if (p.traits.taskLimits() && one != two) {
            int gained = twoUntil - twoFrom - (oneUntil - oneFrom);
            fixed += cost.penalty * (excess(one, gained) + excess(two, -gained));
        }
        double estimate = fixed + estimate(routed ? ROUTED_LOOK : GLANCE);
        if (!routed && estimate <= allowance) {
            estimate = fixed + estimate(CLOSE_LOOK);
        }
        return estimate <= allowance && Math.abs(estimate) >= trifle;
    }

    void apply() {
        int behindOne = queues.nodes[one][oneFrom - 1];
        int behindTwo = queues.nodes[two][twoFrom - 1];
        put(two, twoFrom, twoUntil, one, behindOne);
        if (one != two || oneUntil < twoFrom) {
            put(one, oneFrom, oneUntil, two, behindTwo);
        }
    }

    private void put(int source, int from, int until, int target, int behind) {
        for (int at = from; at < until; at++) {
            solution.move(queues.nodes[source][at], target, at == from ? behind : queues.nodes[source][at - 1]);
        }
    }

    private boolean fits(int source, int from, int until, int target) {
        for (int at = from; at < until; at++) {
            if (p.duration(queues.nodes[source][at], target) < 0) {
                return false;
            }
        }
        return true;
    }

    private int excess(int on, int gained) {
        int taken = solution.sequences.taken[on];
        return cost.outsideLimits(on, taken + gained) - cost.outsideLimits(on, taken);
    }

    /** Hopeful: a task that is out of place is taken to find it, if it goes to its old machine. */
    private int moves() {
        int first = moves(one, oneFrom, oneUntil, two);
        int second = moves(two, twoFrom, twoUntil, one);
        if (one != two) {
            return first + second;
        }
        int between = twoFrom - oneUntil;
        return Math.min(first + second, Math.min(first, second) + between);
    }

    private int moves(int source, int from, int until, int target) {
        int moves = 0;
        for (int at = from; at < until; at++) {
            int task = queues.nodes[source][at];
            if (previous.isInPlace(task, solution.sequences)) {
                moves++;
            } else if (previous.home[task] == target) {
                moves--;
            }
        }
        return moves;
    }

    private double estimate(int look) {
        depth = look;
        change = 0;
        begin(one, oneFrom);
        append(two, twoFrom, twoUntil);
        if (one == two) {
            append(one, oneUntil, twoFrom);
        } else {
            finish(oneUntil);
            begin(two, twoFrom);
        }
        append(one, oneFrom, oneUntil);
        finish(twoUntil);
        return change;
    }

    private void begin(int on, int from) {
        machine = on;
        last = queues.nodes[on][from - 1];
        time = slopes.end[last];
    }

    /** Adds a stretch of some machine's tasks. On its own machine, all but its first few shift as one. */
    private void append(int source, int from, int until) {
        int[] queue = queues.nodes[source];
        int walked = source == machine ? Math.min(until, from + depth) : until;
        for (int at = from; at < walked; at++) {
            int task = queue[at];
            step(task, source == machine ? solution.sequences.work[task] : p.duration(task, machine));
            change += exit(task, time);
        }
        if (walked < until) {
            int end = queue[until - 1];
            int shift = time - slopes.end[last];
            int left = shift > 0 ? Math.max(0, shift - (queues.idleSum[end] - queues.idleSum[last])) : shift;
            change += 0.5 * (shift + left) * (queues.rateSum[end] - queues.rateSum[last]);
            last = end;
            time = slopes.end[end] + left;
        }
    }

    /** Adds the rest of the machine's tasks. */
    private void finish(int from) {
        int[] queue = queues.nodes[machine];
        int length = queues.length[machine];
        int at = from;
        for (int walked = Math.min(length + 1, from + depth - 1); at < walked; at++) {
            int task = queue[at];
            step(task, solution.sequences.work[task]);
            if (time == slopes.end[task]) {
                return;
            }
            change += exit(task, time);
        }
        int task = at <= length ? queue[at] : queues.follower[machine];
        if (task != Sequences.END) {
            step(task, solution.sequences.work[task]);
            change += slopes.rate[task] * (time - slopes.end[task]);
        }
    }

    private void step(int task, int work) {
        int setup = p.loading[task] + solution.times.changeover(machine, last, task);
        time = slopes.endBehind(task, time, setup, work);
        last = task;
        change += cost.ofWork(setup, work) - cost.ofWork(solution.times.setupWork[task], solution.sequences.work[task]);
    }

    /** What it costs, through its route and its order, if a task ends then. */
    private double exit(int task, int end) {
        if (slopes.closesOrder(task)) {
            int order = p.order[task];
            return cost.ofOrder(order, routing.clock.moment(end)) - cost.ofOrder(order, solution.times.end[task]);
        }
        int free = slopes.freeUntil[task];
        return slopes.routeRate[task] * (Math.max(end, free) - Math.max(slopes.end[task], free));
    }
}

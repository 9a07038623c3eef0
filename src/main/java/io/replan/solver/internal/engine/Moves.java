package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Problem;

/** Draws moves near a task that matters, and makes those whose estimate is good enough. For one thread. */
final class Moves {
    /** The kinds of move. Near ones stay around the task's time, and far ones go anywhere. */
    enum Kind {
        SHIFT_NEAR,
        SHIFT_FAR,
        SWAP_NEAR,
        SWAP_FAR,
        /** Or-opt: a run of one family, or any few tasks. */
        BLOCK_NEAR,
        BLOCK_FAR,
        BLOCK_SWAP,
        /** Two machines exchange all that they have after some time. */
        TAILS,
        ORDER_SHIFT,
        ORDER_SWAP,
        /** A task gets the crew or a resource before others that had it first. */
        PRIORITY,
        /** The {@link ChoiceMoves}. */
        RELOAD,
        RESTAFF,
        HOLD_BACK,
        /** A moved task goes back to its published place. */
        HOME,
        /** A shift or swap that is timed whatever its estimate, which does not know every rule. */
        BLIND
    }

    private final double CRITICAL = K.d("crit", 0.5);
    private static final double FAMILY_RUN = 0.5;
    private static final double LOOSE = 0.3;
    private final int LONGEST_BLOCK = (int) K.d("block", 12);

    private final Routing routing;
    private final Problem p;
    private final Solution solution;
    private final Slopes slopes;
    private final Queues queues;
    private final PreviousPlan previous;
    private final Exchange exchange;
    private final Reinsertion reinsertion;
    private final ChoiceMoves choices;
    private final Dice dice;

    /** The tasks that are new or already moved, and so cost nothing to move. */
    private final int[] loose;

    private int looseCount;

    Moves(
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
        this.dice = dice;
        p = routing.p;
        choices = new ChoiceMoves(routing, solution, dice);
        exchange = new Exchange(routing, solution, slopes, queues, previous, cost);
        reinsertion = new Reinsertion(routing, solution, slopes, queues, previous, cost, dice);
        loose = new int[previous.holdsAny() ? p.tasks : 0];
    }

    /** Whether the problem has any use for a kind. */
    boolean suits(Kind kind) {
        return switch (kind) {
            case ORDER_SHIFT, ORDER_SWAP -> p.machines > 0 && p.tasks > p.orders;
            case PRIORITY ->
                p.traits.crew() || p.traits.resources() || p.rules.staffing() != null || p.rules.stocks() != null;
            case RELOAD -> p.rules.has(Feature.OVENS);
            case RESTAFF -> p.rules.has(Feature.TEAMS);
            case HOLD_BACK -> p.rules.has(Feature.IDLING);
            case HOME -> previous.holdsAny();
            case TAILS -> p.traits.flexible();
            default -> p.machines > 0;
        };
    }

    /** To be called when the solution or the cost has changed. */
    void refresh(Cost cost) {
        exchange.judgeBy(cost);
        reinsertion.judgeBy(cost);
        looseCount = 0;
        for (int at = 0; at < solution.size && previous.holdsAny(); at++) {
            loose[looseCount] = solution.list[at];
            looseCount += previous.isInPlace(solution.list[at], solution.sequences) ? 0 : 1;
        }
    }

    /** Edits the solution and returns true, unless the move that it drew is pointless or estimated above the allowance. */
    boolean make(Kind kind, double allowance) {
        if (kind == Kind.RELOAD || kind == Kind.RESTAFF || kind == Kind.HOLD_BACK) {
            return kind == Kind.RELOAD
                    ? choices.reload()
                    : kind == Kind.RESTAFF ? choices.restaff() : choices.holdBack();
        }
        int task = kind == Kind.HOME && looseCount > 0 ? loose[dice.below(looseCount)] : pick();
        if (kind == Kind.PRIORITY) {
            return hoist(task);
        } else if (solution.sequences.machine[task] < 0) {
            return false;
        } else if (kind == Kind.ORDER_SHIFT || kind == Kind.ORDER_SWAP) {
            return reinsert(kind, task, allowance);
        }
        boolean made = (kind == Kind.HOME ? chooseHome(task) : chooseBlocks(kind, task))
                && (kind == Kind.BLIND || exchange.isPromising(allowance));
        if (made) {
            exchange.apply();
        }
        return made;
    }

    /** Any task, or the more critical of two. */
    private int pick() {
        if (looseCount > 0 && dice.chance(LOOSE)) {
            return loose[dice.below(looseCount)];
        }
        int task = solution.list[dice.below(solution.size)];
        if (dice.chance(CRITICAL)) {
            int rival = solution.list[dice.below(solution.size)];
            return slopes.rate[rival] > slopes.rate[task] ? rival : task;
        }
        return task;
    }

    private boolean chooseBlocks(Kind kind, int task) {
        int source = solution.sequences.machine[task];
        int target = pickMachine(task);
        if (!queues.open[target]) {
            return false;
        }
        int from = queues.index[task];
        boolean far = kind == Kind.SHIFT_FAR || kind == Kind.SWAP_FAR || kind == Kind.BLOCK_FAR;
        int to = far ? 1 + dice.below(queues.length[target] + 1) : near(task, target);
        return switch (kind) {
            case SHIFT_NEAR, SHIFT_FAR -> exchange.choose(source, from, 1, target, to, 0);
            case SWAP_NEAR, SWAP_FAR -> exchange.choose(source, from, 1, target, to, 1);
            case BLOCK_NEAR, BLOCK_FAR -> {
                int count = blockLength(source, from);
                yield exchange.choose(
                        source, from, count, target, target == source && to > from ? to + count - 1 : to, 0);
            }
            case BLOCK_SWAP ->
                to >= 1
                        && to <= queues.length[target]
                        && exchange.choose(
                                source,
                                from,
                                blockLength(source, from),
                                target,
                                to,
                                dice.chance(0.3) ? 1 : blockLength(target, to));
            case TAILS ->
                source != target
                        && to <= queues.length[target] + 1
                        && exchange.choose(
                                source,
                                from,
                                queues.length[source] + 1 - from,
                                target,
                                to,
                                queues.length[target] + 1 - to);
            default -> exchange.choose(source, from, 1, target, to, dice.below(2));
        };
    }

    /** The quicker of two of its machines. */
    private int pickMachine(int task) {
        int[] options = p.options[task];
        if (options.length == 1) {
            return options[0];
        }
        int one = dice.below(options.length);
        int two = dice.below(options.length);
        return options[p.durations[task][two] < p.durations[task][one] ? two : one];
    }

    /** An index on a machine at about the task's time. */
    private int near(int task, int machine) {
        int distance = dice.halving() + (dice.chance(0.3) ? dice.halving() : 0);
        boolean later = dice.below(2) == 0;
        if (machine == solution.sequences.machine[task]) {
            return queues.index[task] + (later ? distance + 1 + dice.below(2) : -distance - 1);
        }
        int begin = slopes.end[task] - solution.sequences.work[task];
        return queues.lastEndingBy(machine, begin) + (later ? distance + 2 : 1 - distance);
    }

    private int blockLength(int machine, int from) {
        int[] queue = queues.nodes[machine];
        int room = queues.length[machine] + 1 - from;
        int run = 1;
        while (run < room && p.family[queue[from + run]] == p.family[queue[from]]) {
            run++;
        }
        if (run > 1 && dice.chance(FAMILY_RUN)) {
            return run;
        }
        return Math.min(room, 2 + dice.below(1 + dice.below(LONGEST_BLOCK)));
    }

    private boolean chooseHome(int task) {
        int home = previous.home[task];
        if (home < 0 || !queues.open[home]) {
            return false;
        }
        int to = 1;
        for (int at = 1; at <= queues.length[home]; at++) {
            int other = queues.nodes[home][at];
            boolean ahead = previous.rank[other] < previous.rank[task] && previous.isInPlace(other, solution.sequences);
            to = ahead ? at + 1 : to;
        }
        int count = to <= queues.length[home] && previous.home[queues.nodes[home][to]] != home ? dice.below(2) : 0;
        return exchange.choose(solution.sequences.machine[task], queues.index[task], 1, home, to, count);
    }

    private boolean reinsert(Kind kind, int task, double allowance) {
        int order = p.order[task];
        int other = solution.list[dice.below(solution.size)];
        double change;
        if (kind == Kind.ORDER_SHIFT) {
            int reach = (int) Math.min(Problem.BEYOND, 4 * routing.typicalWork);
            int first = routing.firstTask[order];
            int from = dice.below(2) == 0
                    ? slopes.end[other] - reach / 2
                    : slopes.end[first] + dice.below(reach) - reach * 3 / 4;
            change = reinsertion.shift(first, from);
        } else if (p.order[other] != order) {
            change = reinsertion.swap(order, p.order[other]);
        } else {
            return false;
        }
        solution.effort += 3L * (routing.firstTask[order + 1] - routing.firstTask[order]);
        if (change <= allowance) {
            reinsertion.apply();
        }
        return change <= allowance;
    }

    /** Only a task that waited can gain. It goes before one that it waited beside, or a little earlier. */
    private boolean hoist(int task) {
        int at = solution.place[task];
        if (at == 0 || slopes.lag[task] <= 0 || (solution.plant == null && !solution.times.competes(task))) {
            return false;
        }
        int waitedFrom =
                slopes.end[task] - solution.sequences.work[task] - solution.times.setupWork[task] - slopes.lag[task];
        int earliest = at - 1;
        for (int scanned = at - 1; scanned >= 0 && scanned > earliest - 2 * (p.machines + 4); scanned--) {
            earliest = slopes.end[solution.list[scanned]] > waitedFrom ? scanned : earliest;
        }
        solution.hoist(task, earliest + dice.below(at - earliest));
        return true;
    }
}

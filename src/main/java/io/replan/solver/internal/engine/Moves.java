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
        /** The {@link Linking} of two tasks with a short changeover. */
        LINK,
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

    /** How often a move starts from the more critical of two tasks, and how often that means the longer setup. */
    private static final double CRITICAL = 0.5;

    private static final double LONGER_SETUP = 0.5;

    /** How often a block has any length, and otherwise among how many lengths it takes the best. */
    private static final double ANY_BLOCK = 0.2;

    private static final int BLOCK_SCAN = 12;

    private static final int LONGEST_BLOCK = 30;

    /** How often a move starts from a task that costs nothing to move. */
    private static final double LOOSE = 0.3;

    /** Among so many places a far move takes the one with the least changeover, and so does every other near one. */
    private static final int FAR_SCAN = 12;

    private static final int NEAR_SCAN = 3;

    /** The share of a task's machines that are drawn in search of a quick one. */
    private static final double RIVALS = 0.2;

    private final Routing routing;
    private final Problem p;
    private final Solution solution;
    private final Slopes slopes;
    private final Queues queues;
    private final PreviousPlan previous;
    private final Exchange exchange;
    private final Linking linking;
    private final Reinsertion reinsertion;
    private final ChoiceMoves choices;
    private final Dice dice;

    /** The tasks that are new or already moved, and so cost nothing to move. */
    private final int[] loose;

    private int looseCount;

    /** Whether machine time depends on where a task goes. */
    private final boolean wasteful;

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
        wasteful = p.traits.changeovers() || routing.unrelated;
        exchange = new Exchange(routing, solution, slopes, queues, previous, cost);
        linking = new Linking(solution, queues, exchange, dice);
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
            case LINK -> p.traits.changeovers();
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
    boolean make(Kind kind, double allowance, double trifle) {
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
                && (kind == Kind.BLIND || exchange.isPromising(allowance, trifle));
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
            if (p.traits.changeovers() && dice.chance(LONGER_SETUP)) {
                return solution.times.setupWork[rival] > solution.times.setupWork[task] ? rival : task;
            }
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
        boolean far = kind == Kind.SHIFT_FAR
                || kind == Kind.SWAP_FAR
                || kind == Kind.BLOCK_FAR
                || (kind == Kind.LINK && dice.chance(0.5));
        int to = far ? 1 + dice.below(queues.length[target] + 1) : near(task, target);
        int scan = !wasteful ? 1 : far ? FAR_SCAN : dice.chance(0.5) ? NEAR_SCAN : 1;
        return switch (kind) {
            case SHIFT_NEAR, SHIFT_FAR ->
                exchange.choose(source, from, 1, target, bestGap(task, task, target, to, scan), 0);
            case SWAP_NEAR, SWAP_FAR ->
                exchange.choose(source, from, 1, target, bestPartner(task, target, to, scan), 1);
            case BLOCK_NEAR, BLOCK_FAR -> {
                int count = blockLength(source, from);
                int around = target == source && to > from ? to + count - 1 : to;
                yield exchange.choose(
                        source,
                        from,
                        count,
                        target,
                        bestGap(task, queues.nodes[source][from + count - 1], target, around, scan),
                        0);
            }
            case LINK -> linking.choose(task, target, to);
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

    /** Of so many gaps around an index, the one where a block from one task to another adds the least changeover. */
    private int bestGap(int first, int last, int machine, int around, int scan) {
        int[] queue = queues.nodes[machine];
        int length = queues.length[machine];
        boolean own = machine == solution.sequences.machine[first];
        int best = around;
        int least = Integer.MAX_VALUE;
        int from = Math.max(1, around - scan / 2);
        for (int at = from; scan > 1 && at < from + scan && at <= length + 1; at++) {
            int added = solution.times.changeover(machine, queue[at - 1], first);
            if (at <= length) {
                added += solution.times.changeover(machine, last, queue[at]) - changeoverBefore(queue[at]);
            }
            if (added < least && !(own && at >= queues.index[first] && at <= queues.index[last] + 1)) {
                least = added;
                best = at;
            }
        }
        solution.effort += scan / 4;
        return best;
    }

    /** Of so many tasks around an index, the one whose swap with a task adds the least changeover and processing. */
    private int bestPartner(int task, int machine, int around, int scan) {
        int[] queue = queues.nodes[machine];
        int source = solution.sequences.machine[task];
        int best = around;
        long least = Long.MAX_VALUE;
        int from = Math.max(1, around - scan / 2);
        for (int at = from; scan > 1 && at < from + scan && at <= queues.length[machine]; at++) {
            int other = queue[at];
            int work = p.duration(other, source);
            long added = work
                    - solution.sequences.work[other]
                    + replacing(other, task, machine)
                    + replacing(task, other, source);
            if (added < least && work >= 0 && other != task) {
                least = added;
                best = at;
            }
        }
        solution.effort += scan / 2;
        return best;
    }

    /** How much more changeover there is with one task in the place of another. */
    private long replacing(int gone, int come, int machine) {
        int next = solution.sequences.next[gone];
        long added = (long) solution.times.changeover(machine, solution.sequences.previous[gone], come)
                - changeoverBefore(gone);
        return next == Sequences.END
                ? added
                : added + solution.times.changeover(machine, come, next) - changeoverBefore(next);
    }

    private int changeoverBefore(int task) {
        return solution.times.setupWork[task] - p.loading[task];
    }

    /** The quickest of a few of its machines. */
    private int pickMachine(int task) {
        int[] options = p.options[task];
        int best = options.length == 1 ? 0 : dice.below(options.length);
        for (int rivals = routing.unrelated ? (int) (options.length * RIVALS) + 1 : 0; rivals > 0; rivals--) {
            int rival = dice.below(options.length);
            best = p.durations[task][rival] < p.durations[task][best] ? rival : best;
        }
        return options[best];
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

    /** Mostly one whose removal leaves a cheap changeover, such as a whole run of one family. */
    private int blockLength(int machine, int from) {
        int[] queue = queues.nodes[machine];
        int room = queues.length[machine] + 1 - from;
        int longest = Math.min(room, 2 + dice.below(1 + dice.below(LONGEST_BLOCK)));
        if (!p.traits.changeovers() || dice.chance(ANY_BLOCK)) {
            return longest;
        }
        int best = longest;
        int least = Integer.MAX_VALUE;
        for (int count = Math.max(1, longest - BLOCK_SCAN); count <= longest; count++) {
            int closing = count == room
                    ? 0
                    : solution.times.changeover(machine, queue[from - 1], queue[from + count])
                            - changeoverBefore(queue[from + count]);
            best = closing < least ? count : best;
            least = Math.min(least, closing);
        }
        return best;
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

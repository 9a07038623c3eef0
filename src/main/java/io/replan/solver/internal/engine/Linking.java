package io.replan.solver.internal.engine;

import io.replan.solver.internal.timing.Evaluator;

/**
 * Or-opt as tour searches draw it: first a pair of tasks with a short changeover, and then the block that puts them side
 * by side with the least changeover at its other cuts. For one thread.
 */
final class Linking {
    /** The partner is the best of up to so many neighbours. */
    private static final int PARTNERS = 24;

    private static final int LONGEST_BLOCK = 30;

    private final Solution solution;
    private final Evaluator times;
    private final Queues queues;
    private final Exchange exchange;
    private final Dice dice;

    Linking(Solution solution, Queues queues, Exchange exchange, Dice dice) {
        this.solution = solution;
        this.queues = queues;
        this.exchange = exchange;
        this.dice = dice;
        times = solution.times;
    }

    /** Chooses an exchange that gives a task another one before it, from around an index on a machine. */
    boolean choose(int task, int machine, int around) {
        int[] queue = queues.nodes[machine];
        int own = solution.sequences.machine[task];
        int count = 2 + dice.below(PARTNERS);
        int first = Math.max(0, around - count / 2);
        int partner = -1;
        int least = Integer.MAX_VALUE;
        for (int at = first; at < first + count && at <= queues.length[machine]; at++) {
            int changeover = times.changeover(machine, queue[at], task);
            if (changeover < least && queue[at] != task && queue[at] != solution.sequences.previous[task]) {
                least = changeover;
                partner = at;
            }
        }
        solution.effort += count / 4;
        if (partner < 0) {
            return false;
        }
        int index = queues.index[task];
        int longest = 1 + dice.below(LONGEST_BLOCK);
        return (partner > 0 && dice.chance(0.5))
                ? fetch(machine, partner, own, index, longest)
                : follow(own, index, machine, partner, longest);
    }

    /** The block that begins at an index goes behind the partner. */
    private boolean follow(int source, int from, int target, int partner, int longest) {
        int[] queue = queues.nodes[source];
        int last =
                Math.min(from + longest - 1, source == target && partner > from ? partner - 1 : queues.length[source]);
        int behind = node(target, partner + 1);
        int best = from;
        int least = Integer.MAX_VALUE;
        for (int at = from; at <= last; at++) {
            int next = node(source, at + 1);
            int added = changeover(target, queue[at], behind)
                    + changeover(source, queue[from - 1], next)
                    - changeover(source, queue[at], next);
            best = added < least ? at : best;
            least = Math.min(least, added);
        }
        solution.effort += (last - from) / 2;
        return solution.p.duration(queue[from], target) >= 0
                && exchange.choose(source, from, best - from + 1, target, partner + 1, 0);
    }

    /** The block that ends with the partner goes before an index. */
    private boolean fetch(int source, int partner, int target, int to, int longest) {
        int[] queue = queues.nodes[source];
        int first = Math.max(partner - longest + 1, source == target && to < partner ? to + 1 : 1);
        int ahead = queues.nodes[target][to - 1];
        int next = node(source, partner + 1);
        int best = partner;
        int least = Integer.MAX_VALUE;
        for (int at = partner; at >= first; at--) {
            int added = changeover(target, ahead, queue[at])
                    + changeover(source, queue[at - 1], next)
                    - changeover(source, queue[at - 1], queue[at]);
            best = added < least ? at : best;
            least = Math.min(least, added);
        }
        solution.effort += (partner - first) / 2;
        return solution.p.duration(queue[best], target) >= 0
                && exchange.choose(source, best, partner - best + 1, target, to, 0);
    }

    private int node(int machine, int index) {
        return index <= queues.length[machine] ? queues.nodes[machine][index] : Sequences.END;
    }

    private int changeover(int machine, int before, int task) {
        return task == Sequences.END ? 0 : times.changeover(machine, before, task);
    }
}

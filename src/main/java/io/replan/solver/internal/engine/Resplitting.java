package io.replan.solver.internal.engine;

import io.replan.shop.Limits;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tries other batches for one order after another, annealing each new plan briefly. For one thread. */
final class Resplitting {
    /** More batches than this seldom pay, and each slows the search. */
    private static final int MOST_BATCHES = 24;

    /** So many splits are tried for each task, each with this effort for each task. */
    private static final int TRIES = 4;

    private static final int EFFORT = 300;

    private final Frontier frontier;
    private final LocalSearch search;
    private final Dice dice;

    Resplitting(Frontier frontier, LocalSearch search, Dice dice) {
        this.frontier = frontier;
        this.search = search;
        this.dice = dice;
    }

    /** The best plan afterwards, from one in which some order can be split. */
    Plan run(Plan start, Goal goal, Budget budget) {
        Plan plan = start;
        for (long left = (long) TRIES * plan.problem.tasks; left > 0 && !budget.spent(); left--) {
            Plan other = vary(plan);
            frontier.offer(other, goal.ranking());
            search.run(other, goal, (long) EFFORT * (other.problem.tasks + 10), budget.share(1));
            plan = frontier.best(goal.ranking()).plan();
        }
        return plan;
    }

    /** Tries each order in its fewest batches, and then in ever more, up to those that it has. */
    void merge(Ranking ranking, Budget budget) {
        Plan plan = frontier.best(ranking).plan();
        for (int order = 0; order < plan.problem.orders; order++) {
            Batches batches = plan.problem.batches;
            int count = batches.splittable(order) ? batches.fewestBatches(order) : Integer.MAX_VALUE;
            while (count < plan.problem.batches.sizes(order).length && !budget.spent()) {
                int[] now = plan.problem.batches.sizes(order);
                int[] @Nullable [] sizes = new int[plan.problem.orders][];
                sizes[order] = Batches.even(Arrays.stream(now).sum(), count);
                frontier.offer(carryOver(plan, plan.problem.batches.resplit(sizes), order), ranking);
                plan = frontier.best(ranking).plan();
                count = (count + now.length + 1) / 2;
            }
        }
    }

    private Plan vary(Plan plan) {
        Problem p = plan.problem;
        int[] orders =
                IntStream.range(0, p.orders).filter(p.batches::splittable).toArray();
        int order = orders[dice.below(orders.length)];
        int[] @Nullable [] sizes = new int[p.orders][];
        int room = p.tasks < Limits.CURRENT.openTasks() / 2 ? MOST_BATCHES : 1;
        sizes[order] = otherSizes(p.batches, order, room);
        return carryOver(plan, p.batches.resplit(sizes), order);
    }

    /** Moves some pieces between two batches, or splits evenly into about as many batches. */
    private int[] otherSizes(Batches batches, int order, int room) {
        int[] sizes = batches.sizes(order);
        int least = batches.minBatch(order);
        int giver = dice.below(sizes.length);
        if (sizes.length > 1 && sizes[giver] > least && dice.chance(0.5)) {
            int[] moved = sizes.clone();
            int taker = (giver + 1 + dice.below(sizes.length - 1)) % sizes.length;
            int pieces = Math.min(1 + dice.below(sizes[giver] - least), batches.maxBatch(order) - sizes[taker]);
            moved[giver] -= pieces;
            moved[taker] += pieces;
            return moved;
        }
        int pieces = Arrays.stream(sizes).sum();
        int wanted = sizes.length + (dice.chance(0.5) ? 1 : -1) * (1 + dice.halving());
        int count = Math.max(
                batches.fewestBatches(order), Math.min(wanted, Math.min(pieces / least, Math.max(room, sizes.length))));
        return Batches.even(pieces, count);
    }

    /** Other tasks keep their turn and their machine. A new batch takes the turns of the old one at its place in the order. */
    private static Plan carryOver(Plan plan, Problem split, int order) {
        int[] before = freeTasks(plan.problem, order);
        int[] after = freeTasks(split, order);
        int oldBatches = plan.problem.batches.sizes(order).length;
        int newBatches = split.batches.sizes(order).length;
        int steps = before.length / oldBatches;
        double[] keys = new double[split.tasks];
        int[] machine = new int[split.tasks];
        for (int t = 0; t < split.tasks; t++) {
            boolean isNew = t >= after[0] && t <= after[after.length - 1];
            int twin = t < after[0] ? t : t - after.length + before.length;
            if (isNew) {
                int batch = split.batches.freeBatch(t) * oldBatches / newBatches;
                twin = before[batch * steps + (t - after[0]) % steps];
            }
            keys[t] = plan.start[twin];
            machine[t] = isNew ? ListBuilder.ANY_MACHINE : plan.machine[twin];
        }
        return ListBuilder.following(split, keys, machine);
    }

    /** The tasks of an order's free batches, which are consecutive. */
    private static int[] freeTasks(Problem p, int order) {
        return IntStream.range(0, p.tasks)
                .filter(t -> p.order[t] == order && p.batches.freeBatch(t) >= 0)
                .toArray();
    }
}

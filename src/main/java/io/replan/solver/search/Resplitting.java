package io.replan.solver.search;

import io.replan.shop.Limits;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.TaskHeap;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives one order other batches, and carries the rest of a plan over to the problem that results. For one thread. */
final class Resplitting {
    /** More batches than this seldom pay, and each slows the search. */
    private static final int MOST_BATCHES = 24;

    private final Dice dice;

    Resplitting(Dice dice) {
        this.dice = dice;
    }

    /** For a plan in which some order can be split. */
    Plan vary(Plan plan) {
        Problem p = plan.problem;
        int[] orders =
                IntStream.range(0, p.orders).filter(p.batches::splittable).toArray();
        int order = orders[dice.below(orders.length)];
        int[] @Nullable [] sizes = new int[p.orders][];
        int room = p.tasks < Limits.CURRENT.openTasks() / 2 ? MOST_BATCHES : 1;
        sizes[order] = otherSizes(p.batches.sizes(order), p.batches.minBatch(order), room);
        return carryOver(plan, p.batches.resplit(sizes), order);
    }

    /** Moves some pieces between two batches, or splits evenly into about as many batches. */
    private int[] otherSizes(int[] sizes, int least, int room) {
        int giver = dice.below(sizes.length);
        if (sizes.length > 1 && sizes[giver] > least && dice.chance(0.5)) {
            int[] moved = sizes.clone();
            int pieces = 1 + dice.below(sizes[giver] - least);
            moved[giver] -= pieces;
            moved[(giver + 1 + dice.below(sizes.length - 1)) % sizes.length] += pieces;
            return moved;
        }
        int pieces = Arrays.stream(sizes).sum();
        int wanted = sizes.length + (dice.chance(0.5) ? 1 : -1) * (1 + dice.halving());
        int count = Math.max(1, Math.min(wanted, Math.min(pieces / least, Math.max(room, sizes.length))));
        return Batches.even(pieces, count);
    }

    /** Tasks keep their turn and their machine. Each new one takes the turn of an old one, and the machine that suits it. */
    private static Plan carryOver(Plan plan, Problem split, int order) {
        Problem old = plan.problem;
        int first = IntStream.range(0, old.tasks)
                .filter(t -> old.order[t] == order && old.batches.freeBatch(t) >= 0)
                .findFirst()
                .orElseThrow();
        int oldBatches = old.batches.sizes(order).length;
        int newBatches = split.batches.sizes(order).length;
        int steps = (int) IntStream.range(first, old.tasks)
                        .filter(t -> old.order[t] == order)
                        .count()
                / oldBatches;
        int until = first + steps * newBatches;
        IntUnaryOperator twin = t -> t < first
                ? t
                : t >= until
                        ? t + old.tasks - split.tasks
                        : first + (t - first) / steps * oldBatches / newBatches * steps + (t - first) % steps;
        double[] keys = new double[split.tasks];
        Arrays.setAll(keys, t -> plan.start[twin.applyAsInt(t)]);
        TaskHeap ready = new TaskHeap(keys);
        int[] waits =
                Arrays.stream(split.before).mapToInt(links -> links.length).toArray();
        IntStream.range(0, split.tasks).filter(t -> waits[t] == 0).forEach(ready::push);
        Timetable timetable = new Timetable(split);
        while (!ready.isEmpty()) {
            int task = ready.pop();
            timetable.place(
                    task,
                    task >= first && task < until
                            ? earliest(timetable, split, task)
                            : plan.machine[twin.applyAsInt(task)]);
            Arrays.stream(split.after[task])
                    .filter(later -> --waits[later] == 0)
                    .forEach(ready::push);
        }
        return timetable.plan();
    }

    private static int earliest(Timetable timetable, Problem p, int task) {
        return Arrays.stream(p.options[task])
                .boxed()
                .min(Comparator.comparingInt(on -> timetable.endOn(task, on)))
                .orElseThrow();
    }
}

package io.replan.solver.calm;

import io.replan.shop.Objective;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;

/**
 * Annealing in which each moved task has a price. The price falls while the cost is above the limit and rises while it
 * is within, so the walk keeps to the edge on which the calmest plan lies.
 */
final class Walk {
    /** About how many tasks are timed between two looks at the budget. */
    private static final int PLACINGS_A_LOOK = 1500;

    /** How often in a walk the price can double. */
    private static final double DOUBLINGS = 14;

    /** The temperature, as a share of the price. */
    private static final double HEAT = 0.2;

    /** What the cost still counts for below the limit. */
    private static final double COST_WEIGHT = 0.1;

    private static final int KEEPS_A_SORT = 32;

    private final Problem p;
    private final Frontier frontier;
    private final LongUnaryOperator limits;
    private final SplittableRandom random;
    private final Anchor.Counter counter;
    private final Lineup lineup;
    private final Tally tally;
    private final Edits edits;
    private final int[] start;

    /** What a tick of slack counts for: for makespan it leads over the plateaus, and otherwise it only breaks ties. */
    private final double slackWeight;

    private long limit;
    private double price;
    private int moved;
    private int movedEnough;
    private long violation;
    private long cost;
    private double energy;
    private int keeps;

    /** Walks from a plan; {@code limits} gives the highest cost allowed beside a best one. */
    Walk(Anchor anchor, Plan from, Frontier frontier, LongUnaryOperator limits, long seed) {
        p = anchor.problem;
        this.frontier = frontier;
        this.limits = limits;
        random = new SplittableRandom(seed);
        counter = anchor.new Counter();
        lineup = new Lineup(from);
        tally = new Tally(p);
        start = new int[p.tasks];
        edits = new Edits(anchor, lineup, start, random);
        double weight = Arrays.stream(p.weight).filter(w -> w > 0).average().orElse(1);
        slackWeight = p.objective == Objective.MAKESPAN ? 0.5 / p.tasks : 0.02 * weight * p.orders / p.tasks;
        limit = limits.applyAsLong(frontier.best().cost);
        price = (double) Math.max(1, Math.max(from.cost - limit, (limit - frontier.best().cost) / 4)) / 2;
        restart(from.byStart());
    }

    void run(Budget budget) {
        int batch = 1 + PLACINGS_A_LOOK / p.tasks;
        double was = 0;
        for (double now = budget.progress(); now < 1; was = now, now = budget.progress()) {
            price *= Math.pow(2, DOUBLINGS * (now - was) * (cost > limit ? -1 : 1));
            price = Math.min(price, 1.0 + 0.02 * (double) limit);
            long newLimit = limits.applyAsLong(frontier.best().cost);
            if (newLimit != limit || keeps >= KEEPS_A_SORT) {
                limit = newLimit;
                tally.time(lineup.list, lineup.machine, p.tasks);
                sort();
            }
            movedEnough = frontier.calmest(limit).getKey();
            for (int k = 0; k < batch; k++) {
                step(now);
            }
        }
    }

    private void step(double progress) {
        edits.propose(
                movedEnough == 0 ? 1 : moved == 0 && progress < 0.15 ? 0.8 : 0.1,
                moved == 0 ? 0 : cost > limit ? 0.15 : 0.6);
        int first = lineup.compose();
        int count = first < 0 ? Integer.MAX_VALUE : counter.moved(lineup.edited, lineup.machine);
        // With the cost within the limit, or with no move to spare, another move cannot be what is wanted.
        if (first < 0 || (count > moved && (movedEnough == 0 || (count > moved + 1 && cost <= limit)))) {
            lineup.drop();
            return;
        }
        tally.time(lineup.edited, lineup.machine, first);
        double rise = energy() - energy + price * (count - moved);
        double heat = HEAT * price * (1 - progress) * (movedEnough == 0 ? 0.1 : 1);
        boolean taken = tally.violation != violation
                ? tally.violation < violation
                : rise <= 0 || rise < -heat * Math.log(random.nextDouble());
        if (taken) {
            lineup.keep();
            keeps++;
            adopt(count);
        } else {
            lineup.drop();
        }
    }

    /** Puts the list in the order of time again, unless a crew or a resource makes that a worse plan. */
    private void sort() {
        int[] unsorted = lineup.list.clone();
        double before = energy();
        long broken = violation;
        restart(tally.plan().byStart());
        if (violation > broken || energy > before) {
            restart(unsorted);
        }
        keeps = 0;
    }

    private void restart(int[] sequence) {
        lineup.reorder(sequence);
        tally.time(lineup.list, lineup.machine, 0);
        adopt(counter.moved(lineup.list, lineup.machine));
    }

    /** Makes the list last timed the walk's own. */
    private void adopt(int count) {
        tally.stand();
        moved = count;
        violation = tally.violation;
        cost = tally.cost;
        energy = energy();
        System.arraycopy(tally.start, 0, start, 0, p.tasks);
        if (frontier.admits(moved, violation, cost)) {
            Plan plan = tally.plan();
            if (Arrays.stream(plan.end).allMatch(end -> end < Problem.BEYOND)) {
                frontier.offer(moved, plan);
            }
        }
    }

    private double energy() {
        return (double) tally.excess(limit) + COST_WEIGHT * (double) tally.cost + slackWeight * (double) tally.slack;
    }
}

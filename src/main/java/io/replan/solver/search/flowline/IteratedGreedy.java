package io.replan.solver.search.flowline;

import io.replan.solver.model.Budget;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Takes a few jobs out of the one order of all stages, puts each back where it fits best, and then does so with every
 * job until that gains nothing. After Ruiz and Stützle, "An iterated greedy heuristic for the sequence dependent setup
 * times flowshop problem with makespan and weighted tardiness objectives". For one thread.
 */
final class IteratedGreedy {
    private static final int MOST_REMOVED = 8;

    /** The first temperature, as a share of the mean operation. */
    private static final double HEAT = 0.1;

    private static final int STALE_ROUNDS = 4;
    private static final int CELLS_A_QUESTION = 20_000;
    private static final int ANY = Integer.MAX_VALUE - 1;

    private final Line line;
    private final BestLayout record;
    private final Budget budget;
    private final SplittableRandom random;
    private final Insertions order;
    private final int[] current;
    private final int[] shuffled;
    private final int[] removed = new int[MOST_REMOVED];
    private int cells;
    private double progress;

    IteratedGreedy(Line line, BestLayout record, Budget budget, SplittableRandom random) {
        this.line = line;
        this.record = record;
        this.budget = budget;
        this.random = random;
        order = new Insertions(line);
        current = new int[line.jobs];
        shuffled = IntStream.range(0, line.jobs).toArray();
    }

    /** Goes on from a layout's first stage, or from nothing, until the budget is spent or gains have long stopped. */
    void run(Layout start, boolean afresh) {
        Arrays.setAll(current, place -> start.job(start.at(0, place)));
        order.load(current, line.jobs);
        if (afresh) {
            construct();
        }
        int cost = descend(ANY);
        order.copyTo(current);
        int best = cost;
        record.offer(layout());
        double heat = HEAT
                * Arrays.stream(line.duration).filter(d -> d >= 0).average().orElse(0);
        long patience = (long) STALE_ROUNDS * line.jobs * line.jobs;
        for (long stale = 0; progress < 1 && stale < patience; stale++) {
            rebuild();
            int next = descend(order.makespan());
            if (next <= cost - heat * (1 - 0.8 * progress) * Math.log(1 - random.nextDouble())) {
                cost = next;
                order.copyTo(current);
            } else {
                order.load(current, line.jobs);
            }
            if (cost < best) {
                best = cost;
                stale = 0;
                record.offer(layout());
            }
        }
    }

    /** Inserts the longest job first, as Nawaz, Enscore and Ham do. Jobs for which there is no time go last. */
    private void construct() {
        long[] keys = new long[line.jobs];
        Arrays.setAll(
                keys,
                job -> (long) -Arrays.stream(line.duration, job * line.stages, (job + 1) * line.stages)
                                        .sum()
                                << 32
                        | job);
        Arrays.sort(keys);
        Arrays.setAll(current, place -> (int) keys[place]);
        order.load(current, 0);
        while (order.size() < line.jobs && progress < 1) {
            insert(current[order.size()], ANY);
        }
        order.copyTo(current);
        order.load(current, line.jobs);
    }

    /** Jobs that are neighbours are worth taking out together, since changeovers tie them to each other. */
    private void rebuild() {
        int count = Math.min(line.jobs, 2 + random.nextInt(MOST_REMOVED - 1));
        int stretch = random.nextBoolean() ? random.nextInt(line.jobs - count + 1) : -1;
        for (int k = 0; k < count; k++) {
            removed[k] = order.remove(stretch >= 0 ? stretch : random.nextInt(order.size()));
        }
        shuffle(removed, count);
        for (int k = 0; k < count; k++) {
            insert(removed[k], ANY);
        }
    }

    private int descend(int from) {
        shuffle(shuffled, line.jobs);
        int cost = from;
        for (int stale = 0, at = 0; stale < line.jobs && (progress < 1 || cost == ANY); at = (at + 1) % line.jobs) {
            insert(order.remove(order.placeOf(shuffled[at])), cost);
            stale = order.makespan() < cost ? 0 : stale + 1;
            cost = order.makespan();
        }
        return cost;
    }

    private void insert(int job, int atMost) {
        order.insertBest(job, random.nextInt(order.size() + 1), atMost);
        cells += order.size() * line.stages + 20;
        if (cells > CELLS_A_QUESTION) {
            cells = 0;
            progress = budget.progress();
        }
    }

    private void shuffle(int[] items, int count) {
        for (int at = count - 1; at > 0; at--) {
            int other = random.nextInt(at + 1);
            int item = items[at];
            items[at] = items[other];
            items[other] = item;
        }
    }

    private Layout layout() {
        Layout layout = new Layout(line, line.jobs);
        for (int job : current) {
            layout.append(job);
        }
        return layout;
    }
}

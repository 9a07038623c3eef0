package io.replan.solver.search.flowline;

import io.replan.solver.model.Budget;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Simulated annealing of a layout, under any moves. For one thread. */
public final class Annealing {
    private static final int CELLS_A_QUESTION = 15_000;
    private static final double LAST_HEAT_SHARE = 0.1;

    private final Move move;
    private final BestLayout record;
    private final SplittableRandom random;

    public Annealing(Move move, BestLayout record, SplittableRandom random) {
        this.move = move;
        this.record = record;
        this.random = random;
    }

    /**
     * Cools over so many moves, or faster where the budget would end first, and returns the best layout that it met.
     *
     * @param heat the first temperature, as a share of the layout's mean operation
     */
    public Layout cool(Layout start, double heat, long moves, Budget budget) {
        Layout current = start.copy();
        Layout next = start.copy();
        Layout best = start.copy();
        int cost = current.makespan();
        int least = cost;
        double first = heat * meanOperation(start);
        int stint = 1 + CELLS_A_QUESTION / (start.batches() * start.line.stages + 50);
        double progress = budget.progress();
        for (long made = 0; progress < 1; progress = Math.max((double) made / (double) moves, budget.progress())) {
            double temperature = first * Math.pow(LAST_HEAT_SHARE, progress);
            for (long until = Math.min(moves, made + stint); made < until; made++) {
                if (!move.apply(next, random)) {
                    continue;
                }
                int most = (int) (cost - temperature * Math.log(1 - random.nextDouble()));
                int span = next.makespan(most);
                if (span > most) {
                    next.become(current);
                    continue;
                }
                cost = span;
                current.become(next);
                if (cost < least) {
                    least = cost;
                    best.become(current);
                }
            }
            if (least < record.makespan()) {
                record.offer(best);
            }
        }
        return best;
    }

    private static double meanOperation(Layout layout) {
        int stages = layout.line.stages;
        return IntStream.range(0, layout.batches() * stages)
                .map(cell -> layout.duration(cell / stages, cell % stages))
                .filter(work -> work != Line.ABSENT)
                .average()
                .orElse(0);
    }
}

package io.replan.solver.batches;

import io.replan.solver.model.Budget;
import io.replan.solver.search.flowline.Annealing;
import io.replan.solver.search.flowline.BestLayout;
import io.replan.solver.search.flowline.Layout;
import io.replan.solver.search.flowline.Resequencing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Goes past the paper: anneals sizes and sequence together, first with one order for all stages and then with an order
 * for each. Rounds grow longer, and start in turn from the best layout and from lots in a new order. For one thread.
 */
final class FreeBatching {
    private static final double HEAT = 0.6;
    private static final double OVERTAKING_HEAT = 0.3;

    /** A line of so few tasks, however it is split, is soon exhausted, and the time is better spent on a proof. */
    private static final int SMALL = 24;

    private static final int SMALL_ROUNDS = 12;

    private final Lots lots;
    private final BestLayout record;
    private final SplittableRandom random;
    private final Annealing annealing;
    private final Annealing ordering;

    FreeBatching(Lots lots, BestLayout record, SplittableRandom random) {
        this.lots = lots;
        this.record = record;
        this.random = random;
        annealing = new Annealing(new Resizing(lots), record, random);
        ordering = new Annealing(new Resequencing(lots.room), record, random);
    }

    void run(Budget budget, boolean afresh) {
        boolean small = lots.room * lots.line.stages <= SMALL;
        long moves = 10 * (long) lots.room * (lots.room + 10);
        for (int round = 0; !budget.spent() && (!small || round < SMALL_ROUNDS); round++) {
            Layout layout = record.best();
            if (round % 3 != (afresh ? 2 : 0)) {
                List<Lot> order = new ArrayList<>(lots.lots);
                if (round > 0) {
                    Collections.shuffle(order, new Random(random.nextLong()));
                }
                // The smallest batches are often the best, and then the sequence alone is a far smaller search.
                Annealing first = round % 2 == 0 ? annealing : ordering;
                layout = first.cool(lots.inRuns(order, Integer.MAX_VALUE), HEAT, moves, budget.share(0.7));
            }
            layout.loosen();
            annealing.cool(layout, OVERTAKING_HEAT * (0.5 + random.nextDouble()), moves, budget.share(1));
            moves += moves / 8;
        }
    }
}

package io.replan.solver.batches;

import io.replan.solver.search.flowline.Line;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The paper's rules for the order in which lots take turns. It assumes one time for all stages and one changeover away
 * from each product; where they differ, their sums stand in.
 */
enum Rule {
    /** R3, which the paper finds best. */
    SHORTEST_CHANGEOVER,
    /** R1. */
    SHORTEST_PIECE,
    /** R2. */
    LONGEST_PIECE,
    /** R4. */
    LONGEST_CHANGEOVER;

    List<Lot> order(Lots lots) {
        Line line = lots.line;
        double[] key = new double[line.jobs];
        for (Lot lot : lots.lots) {
            key[lot.job] = switch (this) {
                case SHORTEST_CHANGEOVER -> changeovers(line, lot);
                case SHORTEST_PIECE -> piece(lot);
                case LONGEST_PIECE -> -piece(lot);
                case LONGEST_CHANGEOVER -> -changeovers(line, lot);
            };
        }
        return lots.lots.stream()
                .sorted(Comparator.<Lot>comparingDouble(lot -> key[lot.job]).thenComparingInt(lot -> lot.job))
                .toList();
    }

    private static double piece(Lot lot) {
        return (double) Arrays.stream(lot.durations(lot.pieces))
                        .filter(work -> work != Line.ABSENT)
                        .sum()
                / lot.pieces;
    }

    private static double changeovers(Line line, Lot lot) {
        double sum = 0;
        for (int to = 0; to < line.kinds; to++) {
            for (int stage = 0; stage < line.stages && to != line.kind[lot.job]; stage++) {
                sum += line.changeover(stage, line.kind[lot.job], to);
            }
        }
        return sum;
    }
}

package io.replan.solver.batches;

import io.replan.solver.search.flowline.Line;
import java.util.Arrays;

/**
 * No way to go on from a partial plan ends earlier than this. The paper counts the last stage's work; here each stage
 * counts its work, one changeover into each family that is left, and the quickest way of a last batch to the end.
 */
final class RemainderBound {
    private final Line line;
    private final Lot[] lots;

    /** By lot, then stage: the way of its smallest batch from there to the end. */
    private final int[][] tail;

    /** By lot, then stage: the cheapest changeover into its family, or 0 where an earlier lot has that family too. */
    private final int[][] entry;

    private final long[] work;
    private final int[] leastTail;

    RemainderBound(Line line, Lot[] lots) {
        this.line = line;
        this.lots = lots;
        tail = new int[lots.length][line.stages];
        entry = new int[lots.length][line.stages];
        work = new long[line.stages];
        leastTail = new int[line.stages];
        boolean[] seen = new boolean[line.kinds];
        for (int at = 0; at < lots.length; at++) {
            int kind = line.kind[lots[at].job];
            int[] quickest = lots[at].durations(lots[at].minBatch);
            for (int stage = line.stages - 1, after = 0; stage >= 0; stage--) {
                tail[at][stage] = after;
                after += Math.max(0, quickest[stage]);
                entry[at][stage] = seen[kind] ? 0 : cheapestEntry(stage, kind);
            }
            seen[kind] = true;
        }
    }

    /** {@code free} and {@code kind} are by stage; {@code left} has each lot's pieces that are in no batch yet. */
    long of(int[] free, int[] kind, int[] left) {
        Arrays.fill(work, 0);
        Arrays.fill(leastTail, Integer.MAX_VALUE);
        for (int at = 0; at < lots.length; at++) {
            if (left[at] > 0) {
                add(at, lots[at].durations(left[at]), kind);
            }
        }
        long bound = line.settledEnd;
        for (int stage = 0; stage < line.stages; stage++) {
            bound = Math.max(
                    bound, free[stage] + (leastTail[stage] == Integer.MAX_VALUE ? 0 : work[stage] + leastTail[stage]));
        }
        return bound;
    }

    private void add(int lot, int[] durations, int[] kind) {
        int own = line.kind[lots[lot].job];
        for (int stage = 0; stage < line.stages; stage++) {
            if (durations[stage] != Line.ABSENT) {
                boolean enters = kind[stage] != own && kind[stage] != line.kinds;
                work[stage] += durations[stage] + (enters ? entry[lot][stage] : 0);
                leastTail[stage] = Math.min(leastTail[stage], tail[lot][stage]);
            }
        }
    }

    private int cheapestEntry(int stage, int kind) {
        int least = Integer.MAX_VALUE;
        for (int from = 0; from < line.kinds; from++) {
            least = from == kind ? least : Math.min(least, line.changeover(stage, from, kind));
        }
        return line.kinds == 1 ? 0 : least;
    }
}

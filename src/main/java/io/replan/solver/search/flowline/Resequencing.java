package io.replan.solver.search.flowline;

import java.util.SplittableRandom;

/** Moves a batch or a run of batches to another place, or swaps two, at all stages or at some neighbouring ones. */
public final class Resequencing implements Move {
    private static final int END = -1;
    private static final int NEAR = 3;

    private final boolean[] moving;
    private final int[] block;

    public Resequencing(int mostBatches) {
        moving = new boolean[mostBatches];
        block = new int[mostBatches];
    }

    @Override
    public boolean apply(Layout layout, SplittableRandom random) {
        int batches = layout.batches();
        int orders = layout.orders();
        // Two draws from a wider range, so that ranges to the first or the last stage are the likeliest.
        int one = orders == 1 ? 0 : Math.max(0, Math.min(orders - 1, random.nextInt(-orders, orders)));
        int other = orders == 1 ? 0 : Math.min(orders - 1, one + random.nextInt(2 * orders - one));
        int seen = one + random.nextInt(other - one + 1);
        int place = random.nextInt(batches);
        int style = random.nextInt(8);
        boolean near = random.nextInt(other - one + 1 == orders ? 2 : 8) > 0;
        if (style == 0) {
            int partner = near ? place + 1 + random.nextInt(NEAR) : random.nextInt(batches);
            return partner < batches && swap(layout, layout.at(seen, place), layout.at(seen, partner), one, other);
        }
        int from = style >= 5 ? runEdge(layout, seen, place, -1) : place;
        int until = (style >= 4 && style <= 6 ? runEdge(layout, seen, place, 1) : place) + 1;
        if (style == 3) {
            until = Math.min(batches, from + 2 + random.nextInt(NEAR + batches / 8));
        }
        int target = !near
                ? random.nextInt(batches + 1)
                : random.nextBoolean() ? from - 1 - random.nextInt(NEAR) : until + 1 + random.nextInt(NEAR);
        if (target > 0 && target < batches && random.nextInt(4) > 0) {
            // Most places inside another family's run only add changeovers.
            target = target < from ? runEdge(layout, seen, target, -1) : runEdge(layout, seen, target - 1, 1) + 1;
        }
        if (target < 0 || target > batches || (target >= from && target <= until)) {
            return false;
        }
        System.arraycopy(layout.sequence, layout.offset(seen) + from, block, 0, until - from);
        shift(layout, until - from, target == batches ? END : layout.at(seen, target), one, other);
        return true;
    }

    /** The farthest place in a direction up to which the batches are of the same order or family. */
    private static int runEdge(Layout layout, int stage, int place, int direction) {
        int batch = layout.at(stage, place);
        int edge = place;
        while (edge + direction >= 0
                && edge + direction < layout.batches()
                && areAlike(layout, batch, layout.at(stage, edge + direction))) {
            edge += direction;
        }
        return edge;
    }

    private static boolean areAlike(Layout layout, int one, int other) {
        return layout.line.kinds > 1
                ? layout.kind(one) == layout.kind(other)
                : layout.line.order(layout.job(one)) == layout.line.order(layout.job(other));
    }

    private static boolean swap(Layout layout, int one, int other, int firstStage, int lastStage) {
        for (int stage = firstStage; stage <= lastStage; stage++) {
            int there = layout.find(stage, other);
            layout.sequence[layout.find(stage, one)] = other;
            layout.sequence[there] = one;
        }
        return one != other;
    }

    /** Puts the block's batches right before another, or last. */
    private void shift(Layout layout, int count, int before, int firstStage, int lastStage) {
        for (int k = 0; k < count; k++) {
            moving[block[k]] = true;
        }
        int[] sequence = layout.sequence;
        for (int stage = firstStage; stage <= lastStage; stage++) {
            int kept = layout.offset(stage);
            for (int at = kept, until = at + layout.batches(); at < until; at++) {
                int batch = sequence[at];
                sequence[kept] = batch;
                kept += moving[batch] ? 0 : 1;
            }
            int gap = before == END ? kept : layout.find(stage, before);
            System.arraycopy(sequence, gap, sequence, gap + count, kept - gap);
            System.arraycopy(block, 0, sequence, gap, count);
        }
        for (int k = 0; k < count; k++) {
            moving[block[k]] = false;
        }
    }
}

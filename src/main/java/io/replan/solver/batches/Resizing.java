package io.replan.solver.batches;

import io.replan.solver.search.flowline.Layout;
import io.replan.solver.search.flowline.Move;
import io.replan.solver.search.flowline.Resequencing;
import java.util.SplittableRandom;

/** Splits a batch, merges two of one lot, or moves pieces between them; otherwise changes the sequence. */
final class Resizing implements Move {
    private static final int SHARE = 3;

    /** Tidying times the layout once for each batch. */
    private static final int MOST_TIDIED = 300;

    private final Lots lots;
    private final Resequencing resequencing;

    Resizing(Lots lots) {
        this.lots = lots;
        resequencing = new Resequencing(lots.room);
    }

    @Override
    public boolean apply(Layout layout, SplittableRandom random) {
        int place = random.nextInt(layout.batches());
        int batch = layout.at(0, place);
        if (layout.size(batch) == 0 || random.nextInt(SHARE) > 0) {
            return resequencing.apply(layout, random);
        }
        Lot lot = lots.of(layout, batch);
        int size = layout.size(batch);
        if (size / 2 >= lot.minBatch && random.nextInt(3) == 0) {
            return split(layout, batch, lot.minBatch + random.nextInt(size - 2 * lot.minBatch + 1));
        }
        int sibling = sibling(layout, place, random);
        if (sibling < 0) {
            return false;
        }
        int spare = size - lot.minBatch;
        if (spare > 0 && random.nextInt(4) > 0) {
            // As many small steps as large ones, whatever the quantity.
            int moved = (int) Math.min(spare, Math.pow(spare + 1, random.nextDouble()));
            lot.resize(layout, batch, size - moved);
            lot.resize(layout, sibling, layout.size(sibling) + moved);
        } else {
            int other = sibling(layout, place, random);
            int part = random.nextInt(size + 1);
            lot.resize(layout, sibling, layout.size(sibling) + part);
            lot.resize(layout, other, layout.size(other) + size - part);
            layout.remove(batch);
        }
        return true;
    }

    /** Merges a lot's neighbouring batches wherever the plan ends no later for it: each batch is work for somebody. */
    Layout tidied(Layout layout) {
        Layout kept = layout.copy();
        Layout tried = layout.copy();
        int makespan = kept.makespan();
        for (int place = kept.batches() <= MOST_TIDIED ? kept.batches() - 1 : 0; place > 0; place--) {
            int batch = kept.at(0, place);
            int before = kept.at(0, place - 1);
            if (areSiblings(kept, batch, before)) {
                lots.of(kept, batch).resize(tried, before, kept.size(before) + kept.size(batch));
                tried.remove(batch);
                if (tried.makespan(makespan) <= makespan) {
                    kept.become(tried);
                } else {
                    tried.become(kept);
                }
            }
        }
        return kept;
    }

    private boolean split(Layout layout, int batch, int size) {
        Lot lot = lots.of(layout, batch);
        int count = 0;
        for (int other = 0; other < layout.batches(); other++) {
            count += areSiblings(layout, batch, other) ? 1 : 0;
        }
        if (count >= lot.mostBatches) {
            return false;
        }
        lot.resize(layout, layout.twin(batch), layout.size(batch) - size);
        lot.resize(layout, batch, size);
        return true;
    }

    /** Another batch of the same lot, most often a near one; -1 where there is none. */
    private int sibling(Layout layout, int place, SplittableRandom random) {
        int batches = layout.batches();
        int step = random.nextBoolean() ? 1 : batches - 1;
        int found = -1;
        for (int at = (place + step) % batches; at != place; at = (at + step) % batches) {
            if (areSiblings(layout, layout.at(0, place), layout.at(0, at))) {
                found = layout.at(0, at);
                if (random.nextBoolean()) {
                    break;
                }
            }
        }
        return found;
    }

    private boolean areSiblings(Layout layout, int one, int other) {
        return layout.size(one) > 0
                && layout.size(other) > 0
                && lots.line.order(layout.job(one)) == lots.line.order(layout.job(other));
    }
}

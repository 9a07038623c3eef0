package io.replan.solver.batches;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.search.flowline.Layout;
import io.replan.solver.search.flowline.Line;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line's work, as batches that are under way and lots that have the whole route ahead. */
final class Lots {
    /** Finer splits gain next to nothing, and nobody could follow the plan. */
    private static final int MOST_BATCHES_A_LOT = 64;

    private static final int MOST_TASKS = 4000;

    final Line line;

    /** Both in the order in which the first plan takes them. */
    final int[] underWay;

    final List<Lot> lots = new ArrayList<>();

    /** The most batches that a layout may need. */
    final int room;

    private final @Nullable Lot[] byOrder;

    Lots(Line line, Plan plan) {
        this.line = line;
        Problem p = line.problem;
        int[] jobs = IntStream.range(0, line.jobs)
                .boxed()
                .sorted(Comparator.comparingInt(job -> plan.end[line.firstTask[job + 1] - 1]))
                .mapToInt(job -> job)
                .toArray();
        underWay = Arrays.stream(jobs)
                .filter(job -> p.batches.freeBatch(line.firstTask[job]) < 0)
                .toArray();
        long splittable =
                IntStream.range(0, p.orders).filter(p.batches::splittable).count();
        long fair = Math.max(2, MOST_TASKS / line.stages / Math.max(1, splittable));
        // A batch may take as long as its whole order, and all times together must fit in an int.
        int most = (int)
                Math.min(Math.min(fair, MOST_BATCHES_A_LOT), (Problem.BEYOND - 1) / Math.max(1, p.traits.horizon()));
        byOrder = new Lot[p.orders];
        int batches = underWay.length;
        for (int job : jobs) {
            int free = p.batches.freeBatch(line.firstTask[job]);
            if (free == 0 || (free > 0 && !line.isResizable(job))) {
                Lot lot = new Lot(line, job, most);
                lots.add(lot);
                byOrder[line.order(job)] = lot;
                batches += Math.max(lot.mostBatches, p.batches.sizes(line.order(job)).length);
            }
        }
        room = batches;
    }

    /** The lot of a resizable batch. */
    Lot of(Layout layout, int batch) {
        return Objects.requireNonNull(byOrder[line.order(layout.job(batch))]);
    }

    /** A layout of the batches that are under way, to which the lots are still to be added. */
    Layout begin() {
        Layout layout = new Layout(line, room);
        for (int job : underWay) {
            layout.append(job);
        }
        return layout;
    }

    /** One lot after another, each in as many even batches as it may have, up to a limit. */
    Layout inRuns(List<Lot> order, int mostBatches) {
        Layout layout = begin();
        for (Lot lot : order) {
            int count = Math.min(mostBatches, lot.mostBatches);
            for (int k = 0; k < count; k++) {
                lot.append(layout, (int) (((long) lot.pieces + k) / count));
            }
        }
        return layout;
    }
}

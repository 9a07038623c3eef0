package io.replan.solver.batches;

import io.replan.solver.model.Batches;
import io.replan.solver.search.flowline.Layout;
import io.replan.solver.search.flowline.Line;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An order's free pieces, which go down the line in one batch or several. Any thread may use it. */
final class Lot {
    private static final int REMEMBERED_SIZES = 512;

    /** One of the line's jobs that each of its batches is like. */
    final int job;

    /** 1 where it cannot be split, however many there are. */
    final int pieces;

    final int minBatch;

    /** The search makes no more batches than this. */
    final int mostBatches;

    final boolean splittable;

    private final Line line;

    /** A race only computes an entry twice, since entries do not change. */
    private final @Nullable Sized[] remembered;

    @SuppressWarnings("ArrayRecordComponent") // Entries are never compared or printed.
    private record Sized(int size, int[] durations) {}

    Lot(Line line, int job, int mostBatches) {
        this.line = line;
        this.job = job;
        splittable = line.isResizable(job);
        Batches split = line.problem.batches;
        pieces = splittable ? Arrays.stream(split.sizes(line.order(job))).sum() : 1;
        minBatch = splittable ? split.minBatch(line.order(job)) : 1;
        this.mostBatches = Math.max(1, Math.min(mostBatches, pieces / minBatch));
        remembered = new Sized[Math.min(REMEMBERED_SIZES, pieces)];
    }

    /** By stage, for a batch of so many pieces. */
    int[] durations(int size) {
        Sized known = remembered[size % remembered.length];
        if (known == null || known.size() != size) {
            known = new Sized(
                    size,
                    splittable
                            ? line.durations(job, size)
                            : Arrays.copyOfRange(line.duration, job * line.stages, (job + 1) * line.stages));
            remembered[size % remembered.length] = known;
        }
        return known.durations();
    }

    /** Adds a batch of so many pieces, last at every stage. */
    void append(Layout layout, int size) {
        int batch = layout.append(job);
        if (splittable) {
            layout.resize(batch, size, durations(size));
        }
    }

    void resize(Layout layout, int batch, int size) {
        layout.resize(batch, size, durations(size));
    }
}

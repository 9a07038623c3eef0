package io.replan.solver.internal.engine;

import io.replan.solver.internal.timing.Evaluator;
import io.replan.solver.model.Profile;

/** Copies of the bookings at places along a list, from which timing can start again. For one thread. */
final class Checkpoints {
    private static final int COUNT = 24;
    private static final int LEAST_STRIDE = 8;

    private final Evaluator times;

    /** By checkpoint, then by profile. */
    private final Profile[][] copies;

    private int stride = LEAST_STRIDE;

    /** The checkpoints up to this one hold for the list. */
    private int valid;

    Checkpoints(Evaluator times) {
        this.times = times;
        copies = new Profile[COUNT + 1][times.profiles.length];
        for (Profile[] row : copies) {
            for (int r = 0; r < row.length; r++) {
                row[r] = new Profile(0);
            }
        }
    }

    /** The present bookings are those before a list of this size. */
    void begin(int size) {
        stride = Math.max(LEAST_STRIDE, size / COUNT + 1);
        valid = 0;
        save(0);
    }

    /** The list or its times have changed from this place on. */
    void invalidate(int place) {
        valid = Math.min(valid, place / stride);
    }

    /** Leaves the bookings of the tasks before a place. */
    void rewind(int[] list, int place) {
        int nearest = Math.min(valid, place / stride);
        for (int r = 0; r < times.profiles.length; r++) {
            times.profiles[r].copyFrom(copies[nearest][r]);
        }
        for (int at = nearest * stride; at < place; ) {
            times.book(list[at++], 1);
            if (at == (valid + 1) * stride) {
                save(++valid);
            }
        }
    }

    private void save(int checkpoint) {
        for (int r = 0; r < times.profiles.length; r++) {
            copies[checkpoint][r].copyFrom(times.profiles[r]);
        }
    }
}

package io.replan.solver;

import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Times that no plan can beat: each task's, if it needed no changeover and competed with no other. */
final class EarliestTimes {

    /** By task. */
    final int[] arrival;

    private final int[] end;
    private final Problem p;
    private final int horizon;

    EarliestTimes(Problem problem, int horizon) {
        p = problem;
        this.horizon = horizon;
        arrival = new int[p.tasks];
        end = new int[p.tasks];
        IntStream.range(0, p.tasks).forEach(this::time);
    }

    /** The tasks that fit in no plan, without those that wait for them. */
    int[] hopeless() {
        return IntStream.range(0, p.tasks)
                .filter(t ->
                        end[t] > horizon && Arrays.stream(p.before[t]).allMatch(earlier -> end[earlier] <= horizon))
                .toArray();
    }

    /** Whether the free batch with this task would fit, had it another size. */
    boolean fitsAt(int task, int size) {
        int first = task - p.batches.step(task);
        int[] batch = IntStream.range(first, p.tasks)
                .takeWhile(t -> p.order[t] == p.order[task] && p.batches.freeBatch(t) == p.batches.freeBatch(task))
                .toArray();
        Arrays.stream(batch).forEach(t -> time(t, option -> p.batches.duration(t, option, size)));
        boolean fits = Arrays.stream(batch).allMatch(t -> end[t] <= horizon);
        Arrays.stream(batch).forEach(this::time);
        return fits;
    }

    private void time(int task) {
        time(task, option -> p.durations[task][option]);
    }

    private void time(int task, IntUnaryOperator durations) {
        arrival[task] = p.release[task];
        for (int earlier : p.before[task]) {
            // With transfer lots, work can arrive long before its predecessor ends.
            boolean mayOverlap = p.rules.lags() != null && end[earlier] <= horizon;
            arrival[task] = Math.max(arrival[task], mayOverlap ? arrival[earlier] : end[earlier]);
        }
        end[task] = Problem.BEYOND;
        for (int k = 0; k < p.options[task].length; k++) {
            end[task] = Math.min(end[task], endOn(task, p.options[task][k], durations.applyAsInt(k)));
        }
    }

    private int endOn(int task, int machine, int work) {
        Timeline time = p.timeline(task, machine);
        int loaded = advance(time, Math.max(arrival[task], machine < 0 ? 0 : p.ready[machine]), p.loading[task]);
        int start = Math.max(loaded, p.pinnedStart[task]);
        return advance(
                time, time != null && p.unbroken[task] && work > 0 ? time.nextUnbroken(start, work) : start, work);
    }

    private static int advance(@Nullable Timeline time, int from, int work) {
        return time == null ? Math.min(Problem.BEYOND, from + work) : time.advance(from, work);
    }
}

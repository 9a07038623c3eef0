package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.TaskId;
import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.internal.engine.PreviousPlan;
import io.replan.solver.model.Problem;
import io.replan.solver.reduce.Reduction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where the previous schedule had a problem's tasks. */
final class PreviousTimes {
    /** The rank of a task that the previous schedule did not have. */
    static final int NEW = -1;

    /** By task: its place in the previous schedule. */
    final int[] rank;

    /** By task: its previous machine, or {@link ListBuilder#ANY_MACHINE} where it had none that it can still use. */
    final int[] machine;

    /** By task, in ticks; 0 for what is past. */
    final int[] begin;

    final int[] start;

    /** By task: it was under way, and has been taken off its machine. */
    final boolean[] interrupted;

    final int newTasks;

    private final List<Task> previous;

    /** The previous schedule's tasks, and the place of each. */
    record Index(List<Task> tasks, Map<TaskId, Integer> places) {
        static Index of(@Nullable Schedule schedule) {
            return of(schedule == null ? List.<Task>of() : schedule.tasks());
        }

        static Index of(List<Task> tasks) {
            Map<TaskId, Integer> places = new HashMap<>(2 * tasks.size());
            tasks.forEach(task -> places.put(task.id(), places.size()));
            return new Index(tasks, places);
        }
    }

    PreviousTimes(Problem p, Index index) {
        Reduction reduction = Reduction.behind(p);
        previous = index.tasks();
        rank = new int[p.tasks];
        machine = new int[p.tasks];
        begin = new int[p.tasks];
        start = new int[p.tasks];
        interrupted = new boolean[p.tasks];
        Map<String, Integer> machines = new HashMap<>();
        IntStream.range(0, p.machines).forEach(m -> machines.put(reduction.machineId(m), m));
        int added = 0;
        for (int t = 0; t < p.tasks; t++) {
            rank[t] = previous.isEmpty() ? NEW : index.places().getOrDefault(reduction.id(t), NEW);
            machine[t] = ListBuilder.ANY_MACHINE;
            if (rank[t] == NEW) {
                added++;
                continue;
            }
            Task was = previous.get(rank[t]);
            int m = was.machine() == null
                    ? Problem.NO_MACHINE
                    : machines.getOrDefault(was.machine(), ListBuilder.ANY_MACHINE);
            if (m != ListBuilder.ANY_MACHINE && p.duration(t, m) >= 0) {
                machine[t] = m;
            }
            interrupted[t] = was.state() != Task.State.PLANNED && reduction.begunSetup(was.id()) == null;
            begin[t] = reduction.tickAt(was.begin());
            start[t] = reduction.tickAt(was.start());
        }
        newTasks = added;
    }

    /** A task as it was; it must not be new. */
    Task was(int task) {
        return previous.get(rank[task]);
    }

    /** The previous schedule as the search counts moves against it. */
    static PreviousPlan plan(Problem p, Index index) {
        PreviousTimes past = new PreviousTimes(p, index);
        Reduction reduction = Reduction.behind(p);
        boolean[] known = new boolean[p.orders];
        IntStream.range(0, p.tasks).filter(t -> past.rank[t] != NEW).forEach(t -> known[p.order[t]] = true);
        int resized = (int) IntStream.range(0, p.tasks)
                .filter(t -> p.batches.freeBatch(t) >= 0 && p.batches.step(t) == 0 && reduction.splittable(p.order[t]))
                .filter(t -> past.rank[t] == NEW
                        ? known[p.order[t]]
                        : !past.was(t).pieces().equals(reduction.pieces(t)))
                .count();
        return new PreviousPlan(past.rank, past.machine, resized);
    }

    /** A key that keeps the previous order among tasks of the same time. */
    double key(int task, int[] times) {
        return times[task] + rank[task] / (double) previous.size();
    }
}

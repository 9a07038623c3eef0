package io.replan.schedule;

import static java.util.Objects.requireNonNull;

import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.shop.internal.Attendance;
import io.replan.shop.internal.Rules;
import io.replan.shop.internal.RunningEnds;
import io.replan.shop.internal.Starvation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of the verifier: what it looks at, and what it has found. */
final class Inspection {
    final Shop shop;
    final Schedule schedule;
    final WorkingTimes times;
    final Attendance attendance;

    private final List<String> faults = new ArrayList<>();
    private final RunningEnds ends;
    private int lastWarning;

    Inspection(Shop shop, Schedule schedule, Rules rules) {
        this.shop = rules == Rules.LITERAL ? shop : withLaterEnds(shop, schedule);
        this.schedule = schedule;
        times = new WorkingTimes(shop);
        attendance = new Attendance(shop, times);
        ends = new RunningEnds(this.shop, times, rules);
    }

    /** Running work that waits for a planned step may be listed as ending later than it could at the soonest. */
    private static Shop withLaterEnds(Shop shop, Schedule schedule) {
        RunningEnds soonest = new RunningEnds(shop, new WorkingTimes(shop), Rules.CURRENT);
        Map<TaskId, Long> later = new HashMap<>();
        for (Task task : schedule.tasks()) {
            TaskId id = task.id();
            if (task.state() == Task.State.RUNNING && task.end() > shop.asOf() && Starvation.affects(shop, id)) {
                Order order = requireNonNull(shop.orders().get(id.order()));
                if (task.end() > soonest.of(order, order.position(id.operation()), id.batch())) {
                    later.put(id, task.end());
                }
            }
        }
        return Starvation.endingAt(shop, later);
    }

    void fault(String text) {
        faults.add(text);
    }

    void fault(Task task, String text) {
        faults.add(task.id() + " " + text);
    }

    List<String> faults() {
        return List.copyOf(faults);
    }

    @Nullable
    Machine machine(Task task) {
        return task.machine() == null ? null : shop.machines().get(task.machine());
    }

    /** A task's working time. */
    WorkingTime open(Listed listed) {
        return times.of(listed.task().machine(), listed.order(), listed.operation());
    }

    /** The same without its pauses. It means something only within the task. */
    WorkingTime worked(Listed listed) {
        Task task = listed.task();
        return task.pauses().isEmpty()
                ? open(listed)
                : WorkingTime.of(open(listed).within(task.begin(), task.end())).without(task.pauses());
    }

    /** When running work is expected to end; {@link WorkingTime#NEVER} if not within the horizon. */
    long endOf(Order order, String operation, int batch) {
        long end = ends.of(order, order.position(operation), batch);
        return end > shop.asOf() + Limits.CURRENT.horizonSeconds() ? WorkingTime.NEVER : Math.max(end, shop.asOf());
    }

    /** Whether a warning names this. Warnings mostly come in the order asked for, so the search goes on from the last. */
    boolean warnsOf(String name) {
        List<String> warnings = schedule.warnings();
        for (int step = 0; step < warnings.size(); step++) {
            int at = (lastWarning + step) % warnings.size();
            if (warnings.get(at).contains(name)) {
                lastWarning = at;
                return true;
            }
        }
        return false;
    }
}

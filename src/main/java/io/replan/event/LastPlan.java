package io.replan.event;

import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.TaskId;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tasks of a shop's latest schedule: what the floor was last told to do. For one thread. */
public final class LastPlan {
    public static final LastPlan NONE = new LastPlan(List.of(), false, Map.of());

    private final List<Task> tasks;
    private final boolean upset;
    private @Nullable Map<String, List<Task>> byOrder;

    private LastPlan(List<Task> tasks, boolean upset, @Nullable Map<String, List<Task>> byOrder) {
        this.tasks = tasks;
        this.upset = upset;
        this.byOrder = byOrder;
    }

    public static LastPlan of(Schedule schedule) {
        return new LastPlan(schedule.tasks(), false, null);
    }

    /** The same plan, once an event has upset it: each of its tasks must be checked before it is assumed to begin. */
    public LastPlan upset() {
        return upset ? this : new LastPlan(tasks, true, byOrder);
    }

    public boolean isUpset() {
        return upset;
    }

    public @Nullable Task find(TaskId id) {
        return tasksOf(id.order()).stream()
                .filter(task -> task.id().equals(id))
                .findFirst()
                .orElse(null);
    }

    /** By first moment. */
    List<Task> tasks() {
        return tasks;
    }

    List<Task> tasksOf(String order) {
        if (byOrder == null) {
            byOrder = tasks.stream()
                    .collect(Collectors.groupingBy(task -> task.id().order()));
        }
        return byOrder.getOrDefault(order, List.of());
    }
}

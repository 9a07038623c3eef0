package io.replan.event;

import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.TaskId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tasks of a shop's latest schedule: what the floor was last told to do. For one thread. */
public final class LastPlan {
    public static final LastPlan NONE = new LastPlan(List::of, false, false);

    private final Supplier<List<Task>> source;
    private final boolean upset;
    private final boolean recalled;
    private @Nullable List<Task> tasks;
    private @Nullable Map<String, List<Task>> byOrder;

    private LastPlan(Supplier<List<Task>> source, boolean upset, boolean recalled) {
        this.source = source;
        this.upset = upset;
        this.recalled = recalled;
    }

    public static LastPlan of(Schedule schedule) {
        return new LastPlan(schedule::tasks, false, false);
    }

    /** A plan of the past, for a shop that is rebuilt without one of its events. Its tasks are fetched only if needed. */
    public static LastPlan recalled(Supplier<List<Task>> tasks) {
        return new LastPlan(tasks, false, true);
    }

    /** This recalled plan up to {@code instant}, and another from then on. */
    public LastPlan followedBy(long instant, Supplier<List<Task>> later) {
        return recalled(() -> Stream.concat(
                        tasks().stream().filter(task -> task.begin() < instant), later.get().stream())
                .sorted(Comparator.comparingLong(Task::begin))
                .toList());
    }

    /** The same plan, once an event has upset it: each of its tasks must be checked before it is assumed to begin. */
    public LastPlan upset() {
        return upset ? this : new LastPlan(this::tasks, true, recalled);
    }

    boolean isRecalled() {
        return recalled;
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
        if (tasks == null) {
            tasks = source.get();
        }
        return tasks;
    }

    List<Task> tasksOf(String order) {
        if (byOrder == null) {
            byOrder = tasks().stream()
                    .collect(Collectors.groupingBy(task -> task.id().order()));
        }
        return byOrder.getOrDefault(order, List.of());
    }
}

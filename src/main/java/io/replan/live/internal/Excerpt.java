package io.replan.live.internal;

import io.replan.format.CloudEvent;
import io.replan.format.internal.ScheduleExcerpts;
import io.replan.schedule.Task;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The part of a plan that the next revision's events can read: the tasks of the orders that they name, and those that are
 * due to begin by their time. Retractions see no more than this, so that the service and an audit come to the same state.
 */
public record Excerpt(Set<String> orders, long planAsOf, long until) {
    public static Excerpt of(List<CloudEvent> events, long planAsOf) {
        return new Excerpt(
                events.stream()
                        .map(event -> event.data().path("order").asText())
                        .filter(id -> !id.isEmpty())
                        .collect(Collectors.toSet()),
                planAsOf,
                events.stream().mapToLong(CloudEvent::time).reduce(planAsOf, Math::max));
    }

    public List<Task> from(List<Task> plan) {
        return plan.stream()
                .filter(task -> isDue(task) || orders.contains(task.id().order()))
                .toList();
    }

    /** The same from a schedule's document, of which it reads little more than these tasks. */
    public List<Task> from(byte[] schedule) {
        return from(ScheduleExcerpts.read(schedule, orders, planAsOf, until));
    }

    private boolean isDue(Task task) {
        return task.state() != Task.State.DONE && task.start() >= planAsOf && task.begin() <= until;
    }
}

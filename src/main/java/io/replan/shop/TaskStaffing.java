package io.replan.shop;

import java.util.List;
import java.util.Map;

/**
 * The people of a task that has begun.
 *
 * @param uses skill to the resource that is picked for it
 * @param waits the times in which it has waited, or is expected to, because its people are busy with other begun work
 */
public record TaskStaffing(Map<String, String> uses, List<Span> waits) {
    public static final TaskStaffing NONE = new TaskStaffing(Map.of(), List.of());
}

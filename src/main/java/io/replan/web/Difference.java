package io.replan.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.schedule.Changes;
import io.replan.schedule.Task;
import io.replan.shop.TaskId;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How one schedule's tasks differ from another's, each with its place before and after. */
final class Difference {
    private final Map<TaskId, Task> before;
    private final Map<TaskId, Task> after;
    private final Changes changes;

    Difference(List<Task> before, List<Task> after) {
        this.before = before.stream().collect(Collectors.toMap(Task::id, task -> task));
        this.after = after.stream().collect(Collectors.toMap(Task::id, task -> task));
        this.changes = Changes.between(before, after);
    }

    /** Adds the four lists to an answer, for the tasks that are wanted. Returns how many those are. */
    int addTo(ObjectNode answer, Predicate<TaskId> wanted) {
        return list(answer.putArray("added"), changes.added(), wanted)
                + list(answer.putArray("removed"), changes.removed(), wanted)
                + list(answer.putArray("moved"), changes.moved(), wanted)
                + list(answer.putArray("shifted"), changes.shifted(), wanted);
    }

    static ObjectNode name(ObjectNode entry, TaskId id) {
        return entry.put("order", id.order()).put("operation", id.operation()).put("batch", id.batch());
    }

    private int list(ArrayNode list, List<TaskId> tasks, Predicate<TaskId> wanted) {
        tasks.stream().filter(wanted).forEach(id -> {
            ObjectNode entry = name(list.addObject(), id);
            place(entry, "before", before.get(id));
            place(entry, "after", after.get(id));
        });
        return list.size();
    }

    private static void place(ObjectNode entry, String side, @Nullable Task task) {
        if (task == null) {
            return;
        }
        ObjectNode place = name(entry.putObject(side), task.id())
                .put("quantity", task.pieces().decimal());
        if (task.machine() != null) {
            place.put("machine", task.machine());
        }
        place.put("state", task.state().label());
        if (task.setup() != null) {
            place.put("setupStart", Iso.instant(task.setup().from()))
                    .put("setupEnd", Iso.instant(task.setup().until()));
        }
        place.put("start", Iso.instant(task.start())).put("end", Iso.instant(task.end()));
    }
}

package io.replan.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.TaskId;
import io.replan.shop.Unit;
import io.replan.store.history.EventLog;
import io.replan.store.history.Page;
import io.replan.store.history.Slice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets one revision's plan beside the starts and completions that events have reported, before or since. */
final class Actuals {
    private static final int EVENTS_AT_ONCE = 1000;

    /** What is reported of one task. Events may come late, so their own times decide. */
    private static final class Reported {
        final ObjectNode facts = Json.object();
        long start = Long.MAX_VALUE;
        long end = Long.MIN_VALUE;
        long machineSince = Long.MIN_VALUE;

        void take(boolean completion, long time, JsonNode data) {
            if (data.hasNonNull("machine") && time >= machineSince) {
                machineSince = time;
                facts.put("machine", data.get("machine").asText());
            }
            if (!completion && time < start) {
                start = time;
                facts.put("start", Iso.instant(time));
            } else if (completion && time >= end) {
                end = time;
                facts.put("end", Iso.instant(time));
                Stream.of("good", "scrap").filter(data::hasNonNull).forEach(count -> facts.set(count, data.get(count)));
            }
        }
    }

    private Actuals() {}

    /** {@code order} is null for every order. */
    static ObjectNode of(Schedule plan, @Nullable String order, EventLog log) {
        List<Task> tasks = plan.tasks().stream()
                .filter(task -> order == null || task.id().order().equals(order))
                .toList();
        Map<TaskId, Reported> reports = reports(
                log,
                new EventLog.Filter(plan.shop())
                        .reports()
                        .orders(tasks.stream().map(task -> task.id().order()).collect(Collectors.toSet())));
        ObjectNode answer = Json.object()
                .put("revision", plan.revision())
                .put("timeUnit", plan.unit().label());
        ArrayNode list = answer.putArray("tasks");
        tasks.forEach(task -> compare(list.addObject(), task, reports.get(task.id()), plan.unit()));
        return answer;
    }

    private static void compare(ObjectNode entry, Task task, @Nullable Reported reported, Unit unit) {
        ObjectNode planned = Difference.name(entry, task.id()).putObject("planned");
        if (task.machine() != null) {
            planned.put("machine", task.machine());
        }
        planned.put("start", Iso.instant(task.start())).put("end", Iso.instant(task.end()));
        if (reported == null) {
            return;
        }
        entry.set("actual", reported.facts);
        if (reported.facts.has("start")) {
            entry.put("startDelay", ScheduleJson.inUnits(reported.start - task.start(), unit));
        }
        if (reported.facts.has("end")) {
            entry.put("endDelay", ScheduleJson.inUnits(reported.end - task.end(), unit));
        }
    }

    private static Map<TaskId, Reported> reports(EventLog log, EventLog.Filter filter) {
        Map<TaskId, Reported> reports = new HashMap<>();
        for (Page page = Page.first(EVENTS_AT_ONCE); page != null; ) {
            Slice<ObjectNode> slice = log.page(filter, page);
            for (ObjectNode entry : slice.entries()) {
                if (entry.has("retractedBy")) {
                    continue;
                }
                JsonNode event = entry.path("event");
                JsonNode data = event.path("data");
                TaskId task = new TaskId(
                        data.path("order").asText(),
                        data.path("operation").asText(),
                        data.path("batch").asInt(1));
                reports.computeIfAbsent(task, unused -> new Reported())
                        .take(
                                event.path("type").asText().equals("operation.completed"),
                                Objects.requireNonNull(
                                        Iso.parseInstant(event.path("time").asText(), null)),
                                data);
            }
            page = slice.next();
        }
        return reports;
    }
}

package io.replan.format.internal;

import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.schedule.Task;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Reads a few tasks of a schedule that this program wrote, without parsing the rest: a retraction may look into thousands
 * of schedules. Quotes within JSON text are escaped, so only the document's own structure can match what is searched for.
 */
public final class ScheduleExcerpts {
    private static final String LIST = "\"tasks\":[";
    private static final String TASK = "{\"order\":";
    private static final String NEXT = "}," + TASK;
    private static final String AFTER = "],\"orders\":[";

    private static final String START = ",\"start\":\"";

    private ScheduleExcerpts() {}

    /** In the schedule's order: the tasks of these orders, and the unfinished ones that start no sooner than {@code from} and
     * begin by {@code until}. */
    public static List<Task> read(byte[] schedule, Set<String> orders, long from, long until) {
        String earliest = Iso.instant(from);
        String text = new String(schedule, StandardCharsets.ISO_8859_1);
        int first = text.indexOf(LIST) + LIST.length();
        int end = text.indexOf(AFTER, first);
        Map<Integer, Task> found = new TreeMap<>();
        for (int at = first; at < end; at = endOf(text, at, end) + 1) {
            int state = text.indexOf("\"state\":\"", at);
            int start = text.indexOf(START, at) + START.length();
            // Instants are written so that they sort as text.
            if (text.startsWith("\"state\":\"done", state)
                    || text.substring(start, start + earliest.length()).compareTo(earliest) < 0) {
                continue;
            }
            Task task = task(schedule, at, endOf(text, at, end));
            if (task.begin() > until) {
                break;
            }
            found.put(at, task);
        }
        for (String order : orders) {
            String opening = TASK + new String(Json.write(json -> json.writeString(order)), StandardCharsets.ISO_8859_1)
                    + ",\"operation\"";
            for (int at = text.indexOf(opening, first); at >= 0 && at < end; at = text.indexOf(opening, at + 1)) {
                if (at == first || text.charAt(at - 1) == ',') {
                    found.computeIfAbsent(at, place -> task(schedule, place, endOf(text, place, end)));
                }
            }
        }
        return List.copyOf(found.values());
    }

    private static int endOf(String text, int task, int endOfList) {
        int next = text.indexOf(NEXT, task);
        return next < 0 || next > endOfList ? endOfList : next + 1;
    }

    private static Task task(byte[] schedule, int from, int to) {
        return ScheduleJson.readTask(Arrays.copyOfRange(schedule, from, to));
    }
}

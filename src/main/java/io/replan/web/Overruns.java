package io.replan.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.live.ShopState;
import io.replan.schedule.Task;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTimes;
import io.replan.store.history.EventLog;
import io.replan.store.history.History;
import io.replan.store.history.Page;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How long a shop's latest operations took, each as a multiple of its standard time. */
final class Overruns {
    private static final int LATEST_REPORTS = 600;

    /** Each revision that is read tells the standard times of all that was then open. So many tasks are read at most. */
    private static final int MOST_TASKS_READ = 10_000;

    private static final int MOST_REVISIONS_READ = 40;

    /** Beyond this either way, a scan was missed or made up for: it does not tell how long the work took. */
    private static final double LARGEST_RATIO = 5;

    /** A task's one reported start and its completion, and the revision that took the completion in. */
    private record Run(TaskId task, @Nullable String machine, Span span, long revision) {}

    private Overruns() {}

    /** From the reports up to a schedule's revision. */
    static double[] of(ShopState now, History history, EventLog log) {
        String shop = now.schedule().shop();
        long revision = now.schedule().revision();
        long position = history.summaries(shop, new Page(revision - 1, revision + 1, 1, false)).entries().stream()
                .mapToLong(summary -> summary.at("/chain/position").asLong())
                .findFirst()
                .orElse(0);
        List<Run> runs = runs(shop, log, new Page(0, position, LATEST_REPORTS, true));
        List<Double> ratios = new ArrayList<>();
        int tasksRead = 0;
        for (int read = 0; read < MOST_REVISIONS_READ && tasksRead < MOST_TASKS_READ && !runs.isEmpty(); read++) {
            // The revision before the oldest completion also holds much of the work that was completed after it.
            Run oldest = runs.get(runs.size() - 1);
            ShopState then = history.at(shop, oldest.revision() - 1);
            if (then != null) {
                tasksRead += then.schedule().tasks().size();
                measure(runs, then, now.shop(), ratios);
            }
            runs.remove(oldest);
        }
        return ratios.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Takes those runs off the list that a revision has the tasks of. */
    private static void measure(List<Run> runs, ShopState then, Shop now, List<Double> ratios) {
        Map<TaskId, Task> tasks = new HashMap<>();
        then.schedule().tasks().forEach(task -> tasks.put(task.id(), task));
        WorkingTimes times = new WorkingTimes(now);
        for (Run run : runs) {
            Task task = tasks.get(run.task());
            Order order = then.shop().orders().get(run.task().order());
            if (task == null || order == null) {
                continue;
            }
            String place = run.machine() == null ? task.machine() : run.machine();
            Machine machine = place == null ? null : then.shop().machines().get(place);
            Operation operation = order.operation(run.task().operation());
            double ratio = (double) task.worked(times.of(place, order, operation), run.span())
                    / operation.secondsOn(machine, task.pieces());
            // An oven's task takes as long as the longest of its load, and an overlapping one as its supplier lets it.
            boolean own =
                    !MachineSpec.of(machine).isOven() && !operation.links().overlaps(task.pieces());
            if (own && ratio >= 1 / LARGEST_RATIO && ratio <= LARGEST_RATIO) {
                ratios.add(ratio);
            }
        }
        runs.removeIf(run -> tasks.containsKey(run.task()));
    }

    /** The latest first, without work that was paused, interrupted, or reported twice. */
    private static List<Run> runs(String shop, EventLog log, Page page) {
        Set<TaskId> broken = new HashSet<>();
        for (String type : List.of("operation.paused", "operation.interrupted")) {
            log.page(new EventLog.Filter(shop).applied(true).type(type), page)
                    .entries()
                    .forEach(entry -> broken.add(task(entry)));
        }
        Map<TaskId, ObjectNode> starts = new HashMap<>();
        Map<TaskId, ObjectNode> ends = new HashMap<>();
        for (ObjectNode entry :
                log.page(new EventLog.Filter(shop).reports(), page).entries()) {
            boolean start = entry.at("/event/type").asText().equals("operation.started");
            if (!entry.has("retractedBy") && (start ? starts : ends).put(task(entry), entry) != null) {
                broken.add(task(entry));
            }
        }
        List<Run> runs = new ArrayList<>();
        ends.forEach((task, end) -> {
            ObjectNode start = starts.get(task);
            if (start != null && !broken.contains(task) && time(start) < time(end)) {
                runs.add(new Run(
                        task,
                        start.at("/event/data/machine").textValue(),
                        new Span(time(start), time(end)),
                        end.path("revision").asLong()));
            }
        });
        runs.sort(Comparator.comparingLong(Run::revision)
                .reversed()
                .thenComparing(run -> run.task().toString()));
        return runs;
    }

    private static TaskId task(JsonNode entry) {
        JsonNode data = entry.at("/event/data");
        return new TaskId(
                data.path("order").asText(),
                data.path("operation").asText(),
                data.path("batch").asInt(1));
    }

    private static long time(JsonNode entry) {
        return Objects.requireNonNull(Iso.parseInstant(entry.at("/event/time").asText(), null));
    }
}

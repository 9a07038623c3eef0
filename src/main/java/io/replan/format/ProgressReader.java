package io.replan.format;

import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskNotes;
import io.replan.shop.TaskStaffing;
import io.replan.shop.TaskState;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads an order's {@code progress}: what has happened to it since it arrived. */
record ProgressReader(Times times, Names names, Order order) {
    static final String WAITING = "waiting";
    static final String SETTING_UP = "setting-up";
    static final String RUNNING = "running";
    static final String DONE = "done";

    static final List<String> FIELDS = List.of("tasks", "batches", "held", "setAt");
    static final List<String> TASK_FIELDS = List.of(
            "operation",
            "batch",
            "state",
            "machine",
            "setupStart",
            "setupEnd",
            "setupDuration",
            "start",
            "end",
            "remaining",
            "since",
            "shareLeft",
            "good",
            "scrap",
            "pin",
            "reportedAt",
            "inferred",
            "goodAtLeast",
            "lastMachine",
            "pausedAt",
            "pausedUntil",
            "uses",
            "waits");

    private static final List<String> STATES = List.of(WAITING, SETTING_UP, RUNNING, DONE);

    /** The fields that mean something in some states only. */
    private static final Map<String, Set<String>> STATES_OF_FIELD = Map.of(
            "machine", Set.of(SETTING_UP, RUNNING, DONE),
            "setupStart", Set.of(SETTING_UP, RUNNING, DONE),
            "setupEnd", Set.of(RUNNING, DONE),
            "setupDuration", Set.of(SETTING_UP),
            "start", Set.of(RUNNING, DONE),
            "end", Set.of(DONE),
            "remaining", Set.of(RUNNING),
            "since", Set.of(RUNNING),
            "shareLeft", Set.of(WAITING, SETTING_UP));

    Progress read(Field progress) {
        progress.object(FIELDS);
        Field sizes = progress.get("batches");
        Map<Integer, Quantity> batches = batches(sizes);
        Set<String> operations =
                order.operations().stream().map(Operation::id).collect(Collectors.toCollection(LinkedHashSet::new));
        Map<Progress.Step, TaskState> tasks = new LinkedHashMap<>();
        for (Field task : progress.get("tasks").items()) {
            task.object(TASK_FIELDS);
            Field operation = task.get("operation");
            Progress.Step step = new Progress.Step(
                    names.strict() ? operation.reference("operation", operations) : operation.id(), batchNumber(task));
            if (!sizes.given() && step.batch() == 1) {
                batches.put(1, order.pieces());
            } else if (!batches.containsKey(step.batch())) {
                task.get("batch").refuse("Batch " + step.batch() + " has no size. List it under \"batches\".");
            }
            if (tasks.put(step, state(task)) != null) {
                task.fault("This operation and batch are listed twice. Keep one entry.");
            }
        }
        return new Progress(
                progress.get("held").or(false, Field::flag),
                Collections.unmodifiableMap(batches),
                Collections.unmodifiableMap(tasks),
                progress.get("setAt").or(Map.of(), times::instants));
    }

    static int batchNumber(Field task) {
        return task.get("batch").or(1, Field::batchNumber);
    }

    private Map<Integer, Quantity> batches(Field list) {
        Map<Integer, Quantity> batches = new TreeMap<>();
        for (Field batch : list.items()) {
            batch.object(List.of("batch", "quantity"));
            if (batches.put(batchNumber(batch), batch.get("quantity").quantity()) != null) {
                batch.fault("This batch is listed twice. Keep one entry.");
            }
        }
        Quantity pieces = Quantity.sum(batches.values());
        // In a live state the order may have been cut after its batches began.
        Quantity most = names.strict() ? order.pieces() : Quantity.of(Limits.CURRENT.quantity());
        if (pieces.isAbove(most)) {
            list.refuse("The batches hold %s pieces, which is more than %s. Make them smaller."
                    .formatted(Words.count(pieces), Words.count(most)));
        }
        return batches;
    }

    private TaskState state(Field task) {
        return new TaskState(
                stage(task),
                task.get("good").optional(Field::count),
                task.get("scrap").or(Quantity.ZERO, Field::count),
                task.get("pin").optional(this::pin),
                task.get("reportedAt").optional(times::instant),
                notes(task));
    }

    private TaskNotes notes(Field task) {
        Field until = task.get("pausedUntil");
        return new TaskNotes(
                task.get("inferred").or(false, Field::flag),
                task.get("goodAtLeast").or(false, Field::flag),
                task.get("lastMachine").optional(names::machine),
                task.get("pausedAt")
                        .optional(from -> until.given() ? times.span(from, until) : new Span(past(from), Span.FOREVER)),
                new TaskStaffing(
                        task.get("uses").or(Map.of(), uses -> uses.map((skill, resource) -> resource.id())),
                        task.get("waits")
                                .list(wait -> times.span(
                                        wait.object(List.of("from", "until")).get("from"), wait.get("until")))));
    }

    private Pin pin(Field pin) {
        pin.object(List.of("machine", "start"));
        return new Pin(
                pin.get("machine").optional(names::machine), pin.get("start").optional(times::reachable));
    }

    private Stage stage(Field task) {
        Field named = task.get("state");
        String state = named.or(WAITING, field -> field.choice("state", STATES, label -> label));
        for (String field : TASK_FIELDS) {
            if (named.sound()
                    && task.get(field).given()
                    && !STATES_OF_FIELD.getOrDefault(field, Set.of(state)).contains(state)) {
                task.get(field)
                        .refuse("A task that is " + state + " has no such field. Remove it, or change \"state\".");
            }
        }
        String machine = task.get("machine").optional(names::machine);
        return switch (state) {
            case SETTING_UP ->
                new Stage.SettingUp(
                        machine, past(task.get("setupStart")), times.seconds(task.get("setupDuration")), waiting(task));
            case RUNNING -> {
                long start = past(task.get("start"));
                yield new Stage.Running(
                        machine,
                        setup(task),
                        start,
                        task.get("since").or(start, task.get("pausedUntil").given() ? times::reachable : this::past),
                        times.seconds(task.get("remaining")));
            }
            case DONE -> {
                Span work = pastSpan(task.get("start"), task.get("end"));
                yield new Stage.Done(machine, setup(task), work.from(), work.until());
            }
            default -> waiting(task);
        };
    }

    private static Stage.Waiting waiting(Field task) {
        return task.get("shareLeft").or(Stage.Waiting.WHOLE, share -> {
            share.object(List.of("part", "of"));
            long most = Limits.CURRENT.horizonSeconds() * Limits.CURRENT.quantity();
            return new Stage.Waiting(
                    share.get("part").wholeLong(0, most), share.get("of").wholeLong(1, most));
        });
    }

    private @Nullable Span setup(Field task) {
        Field from = task.get("setupStart");
        Field until = task.get("setupEnd");
        return from.given() || until.given() ? pastSpan(from, until) : null;
    }

    private Span pastSpan(Field from, Field until) {
        past(until);
        return times.span(from, until);
    }

    private long past(Field field) {
        long instant = times.instant(field);
        if (instant > times.now()) {
            field.refuse("%s is after the shop's clock, %s. Progress holds only what has happened; pin what is to come."
                    .formatted(field.shown(), Iso.instant(times.now())));
        }
        return instant;
    }
}

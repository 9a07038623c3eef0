package io.replan.schedule;

import static java.util.Objects.requireNonNull;

import io.replan.shop.MachineSpec;
import io.replan.shop.Stage;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tasks that are listed with the same times in one oven, and what holds for them as a load. */
final class Loads {
    /** Only for tasks in ovens. */
    private final IdentityHashMap<Listed, List<Listed>> loads = new IdentityHashMap<>();

    private final Inspection inspection;

    /** For tasks in the schedule's order. */
    Loads(Inspection inspection, List<Listed> tasks) {
        this.inspection = inspection;
        Map<List<Object>, List<Listed>> byTimes = new LinkedHashMap<>();
        for (Listed listed : tasks) {
            Task task = listed.task();
            if (task.machine() != null
                    && MachineSpec.of(inspection.machine(task)).isOven()) {
                List<Object> key = listed.isFact()
                        ? List.of(task.machine(), task.end())
                        : task.begin() == task.end()
                                ? List.of(task.id())
                                : List.of(
                                        task.machine(),
                                        task.state(),
                                        Optional.ofNullable(task.setup()),
                                        task.start(),
                                        task.end());
                List<Listed> load = byTimes.computeIfAbsent(key, unused -> new ArrayList<>());
                load.add(listed);
                loads.put(listed, load);
            }
        }
        byTimes.values().stream().filter(load -> !load.get(0).isFact()).forEach(this::check);
    }

    /** A task's load; itself alone on any other machine. */
    List<Listed> of(Listed listed) {
        List<Listed> load = loads.isEmpty() ? null : loads.get(listed);
        return load == null ? List.of(listed) : load;
    }

    /** Whether it stands for its load, where something counts once. */
    boolean leads(Listed listed) {
        return loads.isEmpty()
                || of(listed).get(0).task().id().equals(listed.task().id());
    }

    /** The seconds of processing of a task that has not begun it: those of the longest in its load. */
    long work(Listed listed) {
        long longest = 0;
        for (Listed member : of(listed)) {
            Stage stage = member.known().stage();
            Stage.Waiting rest = stage instanceof Stage.SettingUp setting ? setting.rest() : (Stage.Waiting) stage;
            longest = Math.max(
                    longest,
                    rest.secondsLeft(member.operation()
                            .secondsOn(
                                    inspection.machine(member.task()),
                                    member.task().pieces())));
        }
        return longest;
    }

    private void check(List<Listed> load) {
        Listed first = load.get(0);
        BigDecimal space = BigDecimal.ZERO;
        for (Listed member : load) {
            space = space.add(member.operation()
                    .usage()
                    .space()
                    .multiply(member.task().pieces().decimal()));
            if (!member.family().equals(first.family()) || !calendars(member).equals(calendars(first))) {
                inspection.fault(member.task(), "shares a load with another family or other calendars");
            } else if (!member.task().pauses().equals(first.task().pauses())) {
                inspection.fault(member.task(), "does not pause with its load");
            }
        }
        if (space.compareTo(requireNonNull(
                        MachineSpec.of(inspection.machine(first.task())).capacity()))
                > 0) {
            inspection.fault(first.task(), "is in a load that is larger than its oven");
        }
    }

    private static Set<String> calendars(Listed listed) {
        return Stream.of(listed.order().calendar(), listed.operation().calendar())
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }
}

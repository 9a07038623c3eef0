package io.replan.format;

import io.replan.schedule.Blocked;
import io.replan.schedule.Cause;
import io.replan.schedule.Changes;
import io.replan.schedule.Delay;
import io.replan.schedule.Figures;
import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.SolverRun;
import io.replan.schedule.Task;
import io.replan.shop.Quantity;
import io.replan.shop.TaskId;
import io.replan.shop.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads a schedule document that this program wrote. */
final class ScheduleReader {
    private static final Times TIMES = new Times(Unit.SECOND, ZoneOffset.UTC, 0, 0, 0);
    private static final Map<String, Task.State> STATES =
            Arrays.stream(Task.State.values()).collect(Collectors.toMap(Task.State::label, state -> state));

    private ScheduleReader() {}

    static Schedule read(Field schedule) {
        if (!schedule.value().isObject()) {
            schedule.expected("a schedule");
        }
        Unit unit = ShopReader.unit(schedule.get("timeUnit"));
        return new Schedule(
                schedule.get("shop").id(),
                whole(schedule.get("revision")),
                TIMES.instant(schedule.get("asOf")),
                unit,
                schedule.get("causes")
                        .list(cause -> new Cause(
                                cause.get("source").id(), cause.get("id").id())),
                score(schedule.get("objective")),
                solver(schedule.get("solver")),
                schedule.get("tasks").list(ScheduleReader::task),
                schedule.get("orders").list(order -> order(order, unit)),
                schedule.get("blocked").list(ScheduleReader::blocked),
                changes(schedule.get("changes")),
                schedule.get("warnings").list(Field::text),
                schedule.get("figures").optional(ScheduleReader::figures));
    }

    private static Figures figures(Field figures) {
        return new Figures(
                present(figures).get("lateOrders").whole(0, Integer.MAX_VALUE),
                figures.get("blockedOrders").whole(0, Integer.MAX_VALUE),
                decimal(figures.get("tardiness")),
                decimal(figures.get("setupTime")),
                decimal(figures.get("makespan")));
    }

    private static Score score(Field score) {
        return new Score(
                ShopReader.objective(present(score).get("name")),
                decimal(score.get("value")),
                decimal(score.get("lowerBound")),
                score.get("optimal").flag());
    }

    private static SolverRun solver(Field run) {
        return new SolverRun(
                present(run).get("name").text(),
                run.get("reason").text(),
                run.get("warmStart").flag(),
                whole(run.get("millis")),
                whole(run.get("seed")));
    }

    static Task task(Field task) {
        return new Task(
                taskId(task),
                task.get("quantity").count(),
                task.get("machine").optional(Field::id),
                state(task.get("state")),
                task.get("setupStart").optional(from -> TIMES.span(from, task.get("setupEnd"))),
                TIMES.instant(task.get("start")),
                TIMES.instant(task.get("end")),
                task.get("pinned").or(false, Field::flag),
                task.get("inferred").or(false, Field::flag),
                task.get("uses").or(Map.of(), uses -> uses.map((skill, resource) -> resource.id())),
                task.get("pauses").list(pause -> TIMES.span(present(pause).get("from"), pause.get("until"))));
    }

    private static Task.State state(Field field) {
        Task.State state = STATES.get(field.value().asText());
        return state != null ? state : field.choice("state", List.of(Task.State.values()), Task.State::label);
    }

    private static TaskId taskId(Field task) {
        return new TaskId(
                present(task).get("order").id(),
                task.get("operation").id(),
                task.get("batch").batchNumber());
    }

    private static OrderOutcome order(Field order, Unit unit) {
        long late = seconds(present(order).get("tardiness"), unit);
        return new OrderOutcome(
                order.get("id").id(),
                TIMES.instant(order.get("end")),
                late,
                order.get("shortfall").or(Quantity.ZERO, Field::count),
                order.get("why").optional(why -> delay(why, unit)));
    }

    private static long seconds(Field length, Unit unit) {
        return decimal(length)
                .multiply(BigDecimal.valueOf(unit.seconds()))
                .setScale(0, RoundingMode.HALF_UP)
                .longValue();
    }

    private static Delay delay(Field why, Unit unit) {
        return new Delay(
                why.get("kind").choice("kind of delay", List.of(Delay.Kind.values()), Delay.Kind::label),
                why.get("subject").text(),
                why.get("text").text(),
                why.get("gain").optional(gain -> seconds(gain, unit)));
    }

    private static Blocked blocked(Field blocked) {
        return new Blocked(
                present(blocked).get("order").id(),
                blocked.get("operation").id(),
                blocked.get("reason").text());
    }

    private static Changes changes(Field changes) {
        return new Changes(
                changes.get("added").list(ScheduleReader::taskId),
                changes.get("removed").list(ScheduleReader::taskId),
                changes.get("moved").list(ScheduleReader::taskId),
                changes.get("shifted").list(ScheduleReader::taskId));
    }

    private static Field present(Field object) {
        if (!object.value().isObject()) {
            object.expected("an object");
        }
        return object;
    }

    private static long whole(Field field) {
        return field.wholeLong(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private static BigDecimal decimal(Field field) {
        return field.decimal(0, Long.MAX_VALUE, Score.DECIMALS);
    }
}

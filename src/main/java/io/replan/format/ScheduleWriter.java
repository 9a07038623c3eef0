package io.replan.format;

import io.replan.schedule.Changes;
import io.replan.schedule.Figures;
import io.replan.schedule.OrderOutcome;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.SolverRun;
import io.replan.schedule.Task;
import io.replan.shop.Quantity;
import io.replan.shop.TaskId;
import io.replan.shop.Unit;
import java.io.IOException;
import java.util.Map;

/** Writes a schedule document. */
record ScheduleWriter(Output out, Unit unit) {
    void schedule(Schedule schedule) throws IOException {
        out.text("shop", schedule.shop());
        out.json().writeNumberField("revision", schedule.revision());
        out.instant("asOf", schedule.asOf());
        out.text("timeUnit", unit.label());
        out.objects("causes", schedule.causes(), cause -> {
            out.text("source", cause.source());
            out.text("id", cause.id());
        });
        out.object("objective", schedule.objective(), this::score);
        out.object("figures", schedule.figures(), this::figures);
        out.object("solver", schedule.solver(), this::solver);
        out.objects("tasks", schedule.tasks(), this::task);
        out.objects("orders", schedule.orders(), this::order);
        out.objects("blocked", schedule.blocked(), blocked -> {
            out.text("order", blocked.order());
            out.text("operation", blocked.operation());
            out.text("reason", blocked.reason());
        });
        out.object("changes", schedule.changes(), this::changes);
        out.texts("warnings", schedule.warnings());
    }

    private void score(Score score) throws IOException {
        out.text("name", score.name().label());
        out.decimal("value", score.value());
        out.decimal("lowerBound", score.lowerBound());
        out.json().writeBooleanField("optimal", score.optimal());
    }

    private void figures(Figures figures) throws IOException {
        out.whole("lateOrders", figures.lateOrders());
        out.whole("blockedOrders", figures.blockedOrders());
        out.decimal("tardiness", figures.tardiness());
        out.decimal("setupTime", figures.setupTime());
        out.decimal("makespan", figures.makespan());
    }

    private void solver(SolverRun run) throws IOException {
        out.text("name", run.name());
        out.json().writeBooleanField("warmStart", run.warmStart());
        out.json().writeNumberField("millis", run.millis());
        out.text("reason", run.reason());
        out.json().writeNumberField("seed", run.seed());
    }

    private void task(Task task) throws IOException {
        taskId(task.id());
        out.quantity("quantity", task.pieces());
        out.text("machine", task.machine());
        out.text("state", task.state().label());
        out.span("setupStart", "setupEnd", task.setup());
        out.instant("start", task.start());
        out.instant("end", task.end());
        out.flag("pinned", task.pinned());
        out.flag("inferred", task.inferred());
        out.object("uses", task.uses().isEmpty() ? null : task.uses(), uses -> {
            for (Map.Entry<String, String> use : uses.entrySet()) {
                out.text(use.getKey(), use.getValue());
            }
        });
        out.objectsIfAny("pauses", task.pauses(), pause -> out.span("from", "until", pause));
    }

    private void taskId(TaskId id) throws IOException {
        out.text("order", id.order());
        out.text("operation", id.operation());
        out.whole("batch", id.batch());
    }

    private void order(OrderOutcome order) throws IOException {
        out.text("id", order.id());
        out.instant("end", order.end());
        out.decimal("tardiness", ScheduleJson.inUnits(order.tardiness(), unit));
        out.quantityUnless(Quantity.ZERO, "shortfall", order.missing());
        out.object("why", order.why(), why -> {
            out.text("kind", why.kind().label());
            out.text("subject", why.subject());
            out.text("text", why.text());
            Long gain = why.gain();
            if (gain != null) {
                out.decimal("gain", ScheduleJson.inUnits(gain, unit));
            }
        });
    }

    private void changes(Changes changes) throws IOException {
        out.objects("added", changes.added(), this::taskId);
        out.objects("removed", changes.removed(), this::taskId);
        out.objects("moved", changes.moved(), this::taskId);
        out.objects("shifted", changes.shifted(), this::taskId);
    }
}

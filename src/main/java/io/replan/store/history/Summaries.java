package io.replan.store.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Link;
import io.replan.audit.ProgramVersion;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.live.ShopState;
import io.replan.live.internal.WallClock;
import io.replan.schedule.Changes;
import io.replan.schedule.Schedule;
import io.replan.schedule.Score;
import io.replan.schedule.SolverRun;
import io.replan.shop.Shop;
import java.time.Instant;

/** What lists show of a revision, kept beside it so that they need not unpack it. */
public final class Summaries {
    private Summaries() {}

    static byte[] of(ShopState state, Instant publishedAt, Link link) {
        Schedule schedule = state.schedule();
        Shop shop = state.shop();
        ObjectNode summary = Json.object()
                .put("revision", schedule.revision())
                .put("asOf", Iso.instant(schedule.asOf()))
                .put("publishedAt", publishedAt.toString())
                .put("version", ProgramVersion.CURRENT)
                .put("timeZone", shop.zone().getId())
                .put("timeUnit", shop.unit().label());
        if (shop.name() != null) {
            summary.put("name", shop.name());
        }
        Long tickAfter = WallClock.tickAfter(state);
        if (tickAfter != null) {
            summary.put("tickAfter", Iso.instant(tickAfter));
        }
        if (state.closed()) {
            summary.put("closed", true);
        }
        summary.putObject("chain").put("position", link.position()).put("hash", link.hash());
        summary.set("objective", objective(schedule.objective()));
        SolverRun solver = schedule.solver();
        summary.putObject("solver")
                .put("name", solver.name())
                .put("warmStart", solver.warmStart())
                .put("millis", solver.millis())
                .put("seed", solver.seed());
        Changes changes = schedule.changes();
        summary.putObject("changes")
                .put("added", changes.added().size())
                .put("removed", changes.removed().size())
                .put("moved", changes.moved().size())
                .put("shifted", changes.shifted().size());
        summary.put("machines", shop.machines().size())
                .put("orders", shop.orders().size())
                .put("tasks", schedule.tasks().size())
                .put(
                        "late",
                        schedule.orders().stream()
                                .filter(order -> order.tardiness() > 0)
                                .count())
                .put("blocked", schedule.blocked().size())
                .put("warnings", schedule.warnings().size())
                .put("causeCount", schedule.causes().size());
        return Json.bytes(summary);
    }

    /** As in a schedule document. */
    public static ObjectNode objective(Score score) {
        return Json.object()
                .put("name", score.name().label())
                .put("value", score.value())
                .put("lowerBound", score.lowerBound())
                .put("optimal", score.optimal());
    }
}

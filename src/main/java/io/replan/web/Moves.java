package io.replan.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.ScheduleJson;
import io.replan.schedule.Schedule;
import io.replan.store.history.EventLog;
import io.replan.store.history.History;
import io.replan.store.history.Page;
import io.replan.store.history.Slice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Every time that one order moved, and why. One instance answers one request. */
final class Moves {
    private final History history;
    private final EventLog log;
    private final String shop;
    private final String order;
    private final long first;

    /** Neighbouring revisions share a schedule, which is then read once. */
    private final Map<Long, Schedule> recent = new HashMap<>();

    Moves(History history, EventLog log, String shop, String order) {
        this.history = history;
        this.log = log;
        this.shop = shop;
        this.order = order;
        this.first = history.firstRevision(shop);
    }

    Slice<ObjectNode> page(Page page) {
        Slice<ObjectNode> candidates = history.changing(shop, order, page);
        return new Slice<>(
                candidates.entries().stream()
                        .map(this::move)
                        .flatMap(Optional::stream)
                        .toList(),
                candidates.next());
    }

    private Optional<ObjectNode> move(ObjectNode summary) {
        long revision = summary.path("revision").asLong();
        recent.keySet().retainAll(Set.of(revision - 1, revision));
        if (revision > 1 && revision == first) {
            // What it changed cannot be told without the one before, which is archived.
            return Optional.empty();
        }
        Schedule before = revision == 1 ? null : schedule(revision - 1);
        Schedule after = schedule(revision);
        ObjectNode move = summary.retain("revision", "asOf", "publishedAt", "causeCount");
        move.set("causes", log.causes(shop, revision - 1, revision, HistoryRoutes.CAUSES_IN_LISTS));
        ObjectNode end = move.putObject("end");
        putEnd(end, "before", before);
        putEnd(end, "after", after);
        int changed = new Difference(before == null ? List.of() : before.tasks(), after.tasks())
                .addTo(move, task -> task.order().equals(order));
        return changed == 0 ? Optional.empty() : Optional.of(move);
    }

    private void putEnd(ObjectNode end, String side, @Nullable Schedule schedule) {
        if (schedule != null) {
            schedule.orders().stream()
                    .filter(outcome -> outcome.id().equals(order))
                    .forEach(outcome -> end.put(side, Iso.instant(outcome.end())));
        }
    }

    private Schedule schedule(long revision) {
        return recent.computeIfAbsent(
                revision, unused -> ScheduleJson.read(Objects.requireNonNull(history.published(shop, revision))));
    }
}

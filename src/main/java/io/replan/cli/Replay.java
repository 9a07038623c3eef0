package io.replan.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
import io.replan.live.internal.Journal;
import io.replan.schedule.Cause;
import io.replan.shop.BadInputException;
import io.replan.shop.Policy;
import io.replan.solver.model.Budget;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes events one at a time, as the service would, and keeps their shops in memory. */
final class Replay {
    /**
     * What became of one event.
     *
     * @param event null where not even its envelope could be read
     * @param before its shop before it; null where there was none
     * @param after its shop after it: the same for a repeat, and null where it was rejected or waits
     * @param rejection why it was rejected; otherwise empty
     * @param waitsUntil how long it waits for an order; null where it does not
     */
    record Result(
            @Nullable CloudEvent event,
            @Nullable ShopState before,
            @Nullable ShopState after,
            String rejection,
            @Nullable Long waitsUntil) {
        boolean isRejected() {
            return after == null && waitsUntil == null;
        }
    }

    private record Seen(
            byte[] digest,
            @Nullable String rejection,
            @Nullable Long waitsUntil) {}

    private final Reviser reviser;
    private final Function<Policy, Budget> budget;
    private final Map<String, Journal> shops = new HashMap<>();
    private final Map<Cause, Seen> seen = new HashMap<>();

    Replay(Reviser reviser, Function<Policy, Budget> budget) {
        this.reviser = reviser;
        this.budget = budget;
    }

    Result take(Supplier<JsonNode> entry) {
        JsonNode json;
        CloudEvent event;
        try {
            json = entry.get();
            event = CloudEvents.fromJson(json, defaultTime(json));
        } catch (BadInputException e) {
            return new Result(null, null, null, String.valueOf(e.getMessage()), null);
        }
        Journal shop = shops.computeIfAbsent(event.subject(), id -> new Journal());
        ShopState before = shop.state();
        byte[] digest = digest(event, json.hasNonNull("time"));
        if (!seen.containsKey(event.cause())) {
            for (Step.Outcome outcome :
                    shop.revise(reviser, List.of(event), budget).log()) {
                Seen earlier = seen.get(outcome.event().cause());
                seen.put(
                        outcome.event().cause(),
                        new Seen(
                                earlier == null ? digest : earlier.digest(),
                                outcome.rejection(),
                                outcome.waitsUntil()));
            }
        }
        Seen first = requireNonNull(seen.get(event.cause()));
        if (!Arrays.equals(first.digest(), digest)) {
            return new Result(
                    event,
                    before,
                    null,
                    "An earlier event has the same source and id, and other content. Give each event its own id.",
                    null);
        }
        boolean applied = first.rejection() == null && first.waitsUntil() == null;
        return new Result(
                event,
                before,
                applied ? shop.state() : null,
                Objects.requireNonNullElse(first.rejection(), ""),
                first.waitsUntil());
    }

    /** How many events still wait for an order. */
    long waiting() {
        return seen.values().stream()
                .filter(event -> event.waitsUntil() != null)
                .count();
    }

    /** A file has no record timestamps. The wall clock is read only for a new shop that names no time at all. */
    private long defaultTime(JsonNode event) {
        Journal shop = shops.get(event.path("subject").asText());
        ShopState state = shop == null ? null : shop.state();
        if (state != null) {
            return state.shop().asOf();
        }
        return event.path("data").hasNonNull("start") ? 0 : Instant.now().getEpochSecond();
    }

    private static byte[] digest(CloudEvent event, boolean timed) {
        try {
            return MessageDigest.getInstance("SHA-256")
                    .digest(Json.bytes(CloudEvents.toJson(event).without(timed ? "" : "time")));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256.", e);
        }
    }
}

package io.replan.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.event.Closure;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.live.Step;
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
     * @param after its shop after it: the same for a repeat, and null where it was rejected
     * @param rejection why it was rejected; otherwise empty
     */
    record Result(
            @Nullable CloudEvent event,
            @Nullable ShopState before,
            @Nullable ShopState after,
            String rejection) {}

    private record Seen(byte[] digest, @Nullable String rejection) {}

    private final Reviser reviser;
    private final Function<Policy, Budget> budget;
    private final Map<String, ShopState> shops = new HashMap<>();
    private final Map<String, Map<String, Closure>> closedOrders = new HashMap<>();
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
            return new Result(null, null, null, String.valueOf(e.getMessage()));
        }
        ShopState before = shops.get(event.subject());
        byte[] digest = digest(event, json.hasNonNull("time"));
        Seen first = seen.get(event.cause());
        if (first == null) {
            first = new Seen(digest, apply(event, before));
            seen.put(event.cause(), first);
        }
        String rejection = Arrays.equals(first.digest(), digest)
                ? first.rejection()
                : "An earlier event has the same source and id, and other content. Give each event its own id.";
        return rejection == null
                ? new Result(event, before, shops.get(event.subject()), "")
                : new Result(event, before, null, rejection);
    }

    /** A file has no record timestamps. The wall clock is read only for a new shop that names no time at all. */
    private long defaultTime(JsonNode event) {
        ShopState state = shops.get(event.path("subject").asText());
        if (state != null) {
            return state.shop().asOf();
        }
        return event.path("data").hasNonNull("start") ? 0 : Instant.now().getEpochSecond();
    }

    private @Nullable String apply(CloudEvent event, @Nullable ShopState before) {
        Map<String, Closure> closed = closedOrders.computeIfAbsent(event.subject(), shop -> new HashMap<>());
        Step step = reviser.revise(before, List.of(event), closed::get, budget);
        closed.putAll(step.closed());
        if (step.revised() != null) {
            shops.put(event.subject(), step.revised());
        }
        return step.outcomes().get(0).rejection();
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

package io.replan.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.format.file.internal.Habits;
import io.replan.format.file.internal.OrderSync;
import io.replan.format.report.internal.ClosedTimes;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.schedule.Schedule;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import io.replan.shop.Shop;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.store.ShopStore;
import io.replan.store.history.History;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.multipart.FileUpload;
import org.jspecify.annotations.Nullable;

/**
 * Routes that plan and store nothing. They share no lock, queue or thread with the live loop, and between them use one
 * thread at most, however many people ask.
 */
@Path("/api/shops")
@Produces(MediaType.APPLICATION_JSON)
public final class PreviewRoutes {
    private static final Duration LONGEST_SEARCH = Duration.ofSeconds(10);

    /** A shop whose clock is further behind than this is an example or a replay, and does not live by the wall clock. */
    private static final Duration LIVE_CLOCK_LAG = Duration.ofDays(14);

    private final OneAtATime previews = new OneAtATime("Other previews are being planned.");
    private final History history;
    private final Moments moments;
    private final ShopStore store;
    private final Planner planner;

    PreviewRoutes(History history, Moments moments, ShopStore store, Planner planner) {
        this.history = history;
        this.moments = moments;
        this.store = store;
        this.planner = planner;
    }

    @POST
    @Path("{shop}/what-if")
    public byte[] whatIf(@PathParam("shop") String shop, UriInfo request, InputStream body) throws IOException {
        Query query = new Query(request, List.of("timeBudget", "workingTime"));
        Duration asked = timeBudget(query);
        boolean drawn = "true".equals(query.oneOf("workingTime", "true", "false"));
        ShopState base = moments.state(shop, moments.latest(shop));
        List<CloudEvent> events = PostedEvents.supposed(body, shop, base.shop().asOf());
        return previews.answer(() -> {
            WhatIf whatIf = suppose(base, events, asked);
            return drawn ? withWorkingTime(whatIf.answer(), whatIf.state()) : whatIf.answer();
        });
    }

    @POST
    @Path("{shop}/promise")
    public byte[] promise(@PathParam("shop") String shop, UriInfo request, InputStream body) throws IOException {
        Query query = new Query(request, List.of("timeBudget", "time"));
        Duration asked = timeBudget(query);
        ShopState latest = moments.state(shop, moments.latest(shop));
        long asOf = latest.shop().asOf();
        long time = Math.max(
                asOf,
                Objects.requireNonNullElse(query.instant("time", latest.shop().zone()), asOf));
        byte[] bytes = body.readNBytes(Limits.CURRENT.eventBytes() + 1);
        CloudEvents.checkSize(bytes.length);
        JsonNode order = Json.parse(bytes);
        return previews.answer(() -> {
            // What time alone does to the other orders is not the new one's doing.
            ShopState base = time == asOf
                    ? latest
                    : applying(latest, List.of(supposed(shop, "clock.ticked", time, Json.object())), Duration.ZERO)
                            .state();
            Shop with = applying(base, List.of(supposed(shop, "order.arrived", time, order)), Duration.ZERO)
                    .state()
                    .shop();
            String id = order.path("id").asText();
            if (!with.orders().containsKey(id)) {
                throw new BadInputException(
                        "after", "It names an order that has not arrived. Leave it out, or ask when it has.");
            }
            Budget searching = budget(asked == null ? with.policy().timeBudget().multipliedBy(3) : asked);
            return new Promise(planner, searching, base, with, id)
                    .answer()
                    .put("base", latest.schedule().revision());
        });
    }

    @POST
    @Path("{shop}/upload")
    @Consumes(MediaType.MULTIPART_FORM_DATA)
    public byte[] upload(
            @PathParam("shop") String shop,
            UriInfo request,
            @RestForm("file") List<FileUpload> uploads,
            @RestForm("mapping") List<FileUpload> mappings) {
        Query query = new Query(request, FileOptions.NAMES, "missing");
        String missing = Objects.requireNonNullElse(query.text("missing"), "keep");
        if (!OrderSync.MISSING.contains(missing)) {
            throw query.expected("missing", "keep, cancel or complete");
        }
        if (Stream.concat(uploads.stream(), mappings.stream())
                        .mapToLong(FileUpload::size)
                        .sum()
                > PostedEvents.LARGEST_BODY) {
            throw PostedEvents.tooLarge();
        }
        long revision = history.latestRevision(shop);
        ShopState base = revision == 0 ? null : moments.state(shop, revision);
        Habits habits = Habits.of(
                base == null ? null : base.shop().meta(),
                query::text,
                contents(mappings).values().stream()
                        .findFirst()
                        .map(Json::parse)
                        .orElse(null));
        FileOptions options = habits.options(query::text);
        return previews.answer(() -> {
            Map<String, byte[]> files = contents(uploads);
            ObjectNode columns = ShopFiles.survey(files, options);
            try {
                ShopFile file = base == null
                        ? ShopFiles.read(files, options, Instant.now().getEpochSecond() / 60 * 60)
                        : ShopFiles.readOver(files, options, base.shop());
                ObjectNode answer =
                        base == null ? define(shop, file, habits) : update(base, file, habits, missing, query);
                file.notes().forEach(answer.put("exists", base != null).putArray("notes")::add);
                answer.set("document", file.document());
                return columns == null ? answer : answer.set("columns", columns);
            } catch (BadInputException e) {
                throw columns == null ? e : new Errors.Unreadable(e, columns);
            }
        });
    }

    private ObjectNode define(String shop, ShopFile file, Habits habits) {
        habits.keepIn(file.document());
        Schedule plan = planner.plan(
                Request.next(shop, file.shop(), null, false, 1),
                budget(file.shop().policy().timeBudget()));
        ShopState state = new ShopState(file.shop(), plan);
        return withWorkingTime(WhatIf.withDocuments(Json.object(), state), state);
    }

    private ObjectNode update(ShopState base, ShopFile file, Habits habits, String missing, Query query) {
        String shop = base.schedule().shop();
        long time =
                Objects.requireNonNullElse(query.instant("start", file.shop().zone()), present(base.shop()));
        ObjectNode sync =
                new OrderSync(base.shop(), base.schedule(), time).with(file, habits, missing, store.closedOrders(shop));
        List<CloudEvent> events = sync.path("events")
                .valueStream()
                .map(event -> supposed(shop, event.path("type").asText(), time, event.path("data")))
                .toList();
        WhatIf whatIf = applying(base, events, null);
        return withWorkingTime(whatIf.answer(), whatIf.state()).set("sync", sync);
    }

    private static long present(Shop shop) {
        long now = Instant.now().getEpochSecond();
        boolean live = now > shop.asOf() && now - shop.asOf() < LIVE_CLOCK_LAG.toSeconds();
        return live || shop.policy().wallClock() ? now : shop.asOf();
    }

    private static CloudEvent supposed(String shop, String type, long time, JsonNode data) {
        ObjectNode envelope = Json.object().put("specversion", "1.0").put("source", "what-if");
        envelope.put("id", UUID.randomUUID().toString()).put("subject", shop).put("type", type);
        return CloudEvents.fromJson(envelope.set("data", data), time);
    }

    /** Refuses the request unless every event applies. */
    private WhatIf applying(ShopState base, List<CloudEvent> events, @Nullable Duration asked) {
        WhatIf whatIf = suppose(base, events, asked);
        String rejection = whatIf.firstRejection();
        if (rejection != null) {
            throw new BadInputException("", rejection);
        }
        return whatIf;
    }

    private WhatIf suppose(ShopState base, List<CloudEvent> events, @Nullable Duration asked) {
        Budget searching = Budget.of(LONGEST_SEARCH);
        Budget whole = Budget.of(OneAtATime.LONGEST_TURN);
        WhatIf whatIf = new WhatIf(base, store);
        whatIf.run(
                new Reviser(planner),
                events,
                policy -> budget(asked == null ? policy.timeBudget() : asked).atMost(searching.nanosLeft()),
                () -> {
                    if (whole.spent()) {
                        throw new BadInputException("", "These events take too long to preview. Give fewer.");
                    }
                });
        return whatIf;
    }

    private static ObjectNode withWorkingTime(ObjectNode answer, ShopState state) {
        ObjectNode closed = ClosedTimes.around(state.schedule(), state.shop());
        return closed.isEmpty() ? answer : answer.set("workingTime", closed);
    }

    private static Map<String, byte[]> contents(List<FileUpload> uploads) {
        Map<String, byte[]> files = new LinkedHashMap<>();
        for (FileUpload upload : uploads) {
            try {
                String name = Objects.requireNonNullElse(upload.fileName(), "file");
                if (files.put(name, Files.readAllBytes(upload.uploadedFile())) != null) {
                    throw new BadInputException(
                            "file", "Two files are named " + Words.quote(name) + ". Leave one out.");
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return files;
    }

    private static @Nullable Duration timeBudget(Query query) {
        String text = query.text("timeBudget");
        if (text == null) {
            return null;
        }
        BigDecimal seconds = Iso.parseDuration(text);
        if (seconds == null || seconds.compareTo(BigDecimal.valueOf(LONGEST_SEARCH.toSeconds())) > 0) {
            throw query.expected("timeBudget", "a duration such as PT0.5S, of at most " + LONGEST_SEARCH);
        }
        return Duration.ofNanos(seconds.movePointRight(9).longValue());
    }

    private static Budget budget(Duration time) {
        return Budget.of(time).atMost(LONGEST_SEARCH.toNanos()).withThreads(1);
    }
}

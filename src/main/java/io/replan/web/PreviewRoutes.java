package io.replan.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvent;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.format.file.FileOptions;
import io.replan.format.file.ShopFile;
import io.replan.format.file.ShopFiles;
import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.schedule.Schedule;
import io.replan.shop.BadInputException;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import io.replan.store.ShopStore;
import io.replan.store.history.History;
import io.replan.web.access.Refusal;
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
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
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
    private static final Duration LONGEST_TURN = Duration.ofSeconds(20);
    private static final int MOST_WAITING = 8;

    private final Semaphore turn = new Semaphore(1, true);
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
        Duration asked = timeBudget(new Query(request, List.of("timeBudget")));
        ShopState base = moments.state(shop, moments.latest(shop));
        List<CloudEvent> events = PostedEvents.supposed(body, shop, base.shop().asOf());
        return inTurn(() -> {
            Budget searching = Budget.of(LONGEST_SEARCH);
            Budget whole = Budget.of(LONGEST_TURN);
            WhatIf whatIf = new WhatIf(base, store);
            whatIf.run(
                    new Reviser(planner),
                    events,
                    policy ->
                            budget(asked == null ? policy.timeBudget() : asked).atMost(searching.nanosLeft()),
                    () -> {
                        if (whole.spent()) {
                            throw new BadInputException("", "These events take too long to preview. Give fewer.");
                        }
                    });
            return whatIf.answer();
        });
    }

    @POST
    @Path("{shop}/upload")
    @Consumes(MediaType.MULTIPART_FORM_DATA)
    public byte[] upload(@PathParam("shop") String shop, UriInfo request, @RestForm("file") List<FileUpload> uploads) {
        FileOptions options = FileOptions.of(new Query(request, FileOptions.NAMES)::text);
        if (uploads.stream().mapToLong(FileUpload::size).sum() > PostedEvents.LARGEST_BODY) {
            throw PostedEvents.tooLarge();
        }
        boolean exists = history.latestRevision(shop) > 0;
        return inTurn(() -> {
            ShopFile file =
                    ShopFiles.read(contents(uploads), options, Instant.now().getEpochSecond());
            Schedule plan = planner.plan(
                    Request.next(shop, file.shop(), null, false, 1),
                    budget(file.shop().policy().timeBudget()));
            ObjectNode answer = Json.object().put("exists", exists);
            file.notes().forEach(answer.putArray("notes")::add);
            answer.set("document", file.document());
            return WhatIf.withDocuments(answer, new ShopState(file.shop(), plan));
        });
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

    private byte[] inTurn(Supplier<ObjectNode> preview) {
        try {
            if (turn.getQueueLength() >= MOST_WAITING || !turn.tryAcquire(LONGEST_TURN.toSeconds(), TimeUnit.SECONDS)) {
                throw new Refusal(429, "Other previews are being planned. Try again shortly.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Refusal(503, "The service is stopping. Try again shortly.");
        }
        try {
            return Json.bytes(preview.get());
        } finally {
            turn.release();
        }
    }
}

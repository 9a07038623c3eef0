package io.replan.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Link;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.Words;
import io.replan.schedule.Schedule;
import io.replan.shop.BadInputException;
import io.replan.store.history.EventLog;
import io.replan.store.history.Export;
import io.replan.store.history.History;
import io.replan.store.history.Page;
import io.replan.store.history.Slice;
import io.replan.store.history.Summaries;
import io.replan.web.access.Refusal;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Objects;
import org.jdbi.v3.core.Jdbi;

/** An auditor's questions. */
@Path("/api/shops")
@Produces(MediaType.APPLICATION_JSON)
public final class HistoryRoutes {
    static final int CAUSES_IN_LISTS = 20;

    private static final int CAUSES_IN_DIFFERENCES = 1000;
    private static final int LARGEST_PAGE = 1000;

    /** Each move unpacks two schedules. */
    private static final int LARGEST_PAGE_OF_MOVES = 50;

    private final Jdbi database;
    private final History history;
    private final EventLog log;
    private final Moments moments;

    HistoryRoutes(Jdbi database, History history, EventLog log, Moments moments) {
        this.database = database;
        this.history = history;
        this.log = log;
        this.moments = moments;
    }

    @GET
    @Path("{shop}/revisions")
    public byte[] revisions(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, Query.PAGE);
        Page page = query.page(LARGEST_PAGE);
        moments.latest(shop);
        Slice<ObjectNode> slice = history.summaries(shop, page);
        for (ObjectNode summary : slice.entries()) {
            long revision = summary.path("revision").asLong();
            summary.remove(List.of("name", "timeZone", "timeUnit"))
                    .set("causes", log.causes(shop, revision - 1, revision, CAUSES_IN_LISTS));
        }
        return query.answer(Json.object(), "revisions", slice);
    }

    @GET
    @Path("{shop}/revisions/{n}")
    public Response revision(@PathParam("shop") String shop, @PathParam("n") String number) {
        if (!number.matches("[0-9]{1,18}")) {
            throw new BadInputException(
                    "revision", "It is " + Words.quote(number) + ". Give a whole number from 1 up.");
        }
        long revision = moments.existing(shop, Long.parseLong(number));
        return ShopRoutes.of(revision, history.published(shop, revision)).build();
    }

    @GET
    @Path("{shop}/events")
    public byte[] events(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, Query.PAGE, "outcome", "revision", "source", "id", "type", "order");
        EventLog.Filter filter = new EventLog.Filter(shop)
                .revision(query.number("revision", 1, Long.MAX_VALUE))
                .source(query.text("source"))
                .id(query.text("id"))
                .type(query.text("type"))
                .order(query.text("order"));
        String outcome = query.oneOf("outcome", "applied", "rejected", "waiting");
        if (outcome != null) {
            filter = outcome.equals("waiting") ? filter.waiting() : filter.applied(outcome.equals("applied"));
        }
        Page page = query.page(LARGEST_PAGE);
        // Whoever has just sent a shop's first event asks for it by id before the shop has a history.
        if (query.text("id") == null) {
            moments.head(shop);
        }
        return query.answer(Json.object(), "events", log.page(filter, page));
    }

    @GET
    @Path("{shop}/diff")
    public byte[] diff(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, List.of("from", "to"));
        long to = moments.existing(shop, query.numberOr(moments.latest(shop), "to", 0));
        long from = moments.existing(shop, query.numberOr(Math.max(moments.first(shop), to - 1), "from", 0));
        Schedule before = schedule(shop, from);
        Schedule after = schedule(shop, to);
        ObjectNode answer = Json.object().put("from", from).put("to", to);
        Comparison.countBlocked(answer, before, after);
        ObjectNode objective = answer.putObject("objective");
        objective.set("before", Summaries.objective(before.objective()));
        objective.set("after", Summaries.objective(after.objective()));
        answer.put("causeCount", log.countCauses(shop, Math.min(from, to), Math.max(from, to)));
        answer.set("causes", log.causes(shop, Math.min(from, to), Math.max(from, to), CAUSES_IN_DIFFERENCES));
        new Difference(before.tasks(), after.tasks()).addTo(answer, task -> true);
        return Json.bytes(answer);
    }

    @GET
    @Path("{shop}/moves")
    public byte[] moves(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, Query.PAGE, "order");
        String order = query.text("order");
        if (order == null) {
            throw new BadInputException("order", "It is missing. Give the id of an order.");
        }
        Page page = query.page(LARGEST_PAGE_OF_MOVES);
        firstPlanning(shop, order);
        return query.answer(
                Json.object().put("order", order), "moves", new Moves(history, log, shop, order).page(page));
    }

    @GET
    @Path("{shop}/actuals")
    public Response actuals(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, Query.MOMENT, "order");
        String order = query.text("order");
        long first = order == null ? moments.existing(shop, moments.first(shop)) : firstPlanning(shop, order);
        boolean named = Query.MOMENT.stream().anyMatch(name -> query.text(name) != null);
        long revision = named ? moments.revision(shop, query) : first;
        return ShopRoutes.of(revision, Json.bytes(Actuals.of(schedule(shop, revision), order, log)))
                .build();
    }

    @GET
    @Path("{shop}/audit")
    @Produces("application/x-ndjson")
    public Response audit(@PathParam("shop") String shop) {
        Link head = moments.head(shop);
        StreamingOutput lines = out -> new Export(database, shop).write(head, out);
        return Response.ok(lines)
                .header("Content-Disposition", Downloads.attachment(shop + "-audit.jsonl"))
                .build();
    }

    private long firstPlanning(String shop, String order) {
        moments.latest(shop);
        for (Page page = Page.first(1); page != null; ) {
            Slice<ObjectNode> slice = history.changing(shop, order, page);
            for (ObjectNode summary : slice.entries()) {
                Schedule schedule = schedule(shop, summary.path("revision").asLong());
                if (schedule.tasks().stream().anyMatch(task -> task.id().order().equals(order))) {
                    return schedule.revision();
                }
            }
            page = slice.next();
        }
        long first = moments.first(shop);
        if (schedule(shop, first).tasks().stream()
                .anyMatch(task -> task.id().order().equals(order))) {
            return first;
        }
        throw new Refusal(
                404,
                "No schedule of %s has planned an order %s. Check its id."
                        .formatted(Words.quote(shop), Words.quote(order)));
    }

    private Schedule schedule(String shop, long revision) {
        return ScheduleJson.read(Objects.requireNonNull(history.published(shop, revision)));
    }
}

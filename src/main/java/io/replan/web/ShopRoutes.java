package io.replan.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.format.report.TaskCsv;
import io.replan.format.report.internal.ClosedTimes;
import io.replan.live.ShopState;
import io.replan.schedule.Task;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.store.Inbox;
import io.replan.store.history.History;
import io.replan.web.access.Caller;
import io.replan.web.access.Refusal;
import io.replan.web.access.Role;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The shops, and what holds for one of them at one revision. */
@Path("/api/shops")
@Produces(MediaType.APPLICATION_JSON)
public final class ShopRoutes {
    private static final long DAY = 86_400;

    /** Thousands of machines with years of shifts would make an answer of hundreds of megabytes. */
    private static final int MOST_SPANS = 500_000;

    private final History history;
    private final Moments moments;
    private final Inbox inbox;

    ShopRoutes(History history, Moments moments, Inbox inbox) {
        this.history = history;
        this.moments = moments;
        this.inbox = inbox;
    }

    @GET
    public byte[] shops(RoutingContext request) {
        Caller caller = Caller.of(request);
        Map<String, Integer> waiting = inbox.waitingByShop();
        ObjectNode answer = Json.object();
        ArrayNode shops = answer.putArray("shops");
        history.shops().forEach((shop, summary) -> {
            if (caller.may(Role.READ, shop)) {
                ObjectNode entry = shops.addObject().put("id", shop);
                entry.setAll(
                        summary.remove(List.of("version", "chain", "solver", "changes", "causeCount", "tickAfter")));
                entry.put("waitingEvents", waiting.getOrDefault(shop, 0))
                        .put("health", health(summary))
                        .put("role", (caller.may(Role.DISPATCH, shop) ? Role.DISPATCH : Role.READ).label());
            }
        });
        return Json.bytes(answer);
    }

    @GET
    @Path("{shop}")
    public Response state(@PathParam("shop") String shop, UriInfo request) {
        long revision = moments.revision(shop, new Query(request, Query.MOMENT));
        return of(revision, history.state(shop, revision)).build();
    }

    @GET
    @Path("{shop}/schedule")
    public Response schedule(@PathParam("shop") String shop, UriInfo request) {
        long revision = moments.revision(shop, new Query(request, Query.MOMENT));
        return of(revision, history.published(shop, revision)).build();
    }

    @GET
    @Path("{shop}/working-time")
    public Response workingTime(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, Query.MOMENT, "from", "until");
        long revision = moments.revision(shop, query);
        ShopState state = moments.state(shop, revision);
        ObjectNode closed = ClosedTimes.within(state.shop(), window(state, query), MOST_SPANS);
        if (closed == null) {
            throw new BadInputException(
                    "until",
                    "The window holds more than " + Words.count(MOST_SPANS) + " closed stretches. Give a shorter one.");
        }
        return of(revision, Json.bytes(closed)).build();
    }

    private static Span window(ShopState state, Query query) {
        Shop shop = state.shop();
        List<Task> tasks = state.schedule().tasks();
        long first = tasks.stream().mapToLong(Task::begin).reduce(shop.asOf(), Math::min);
        long from = Objects.requireNonNullElse(query.instant("from", shop.zone()), first);
        long last = tasks.stream()
                .mapToLong(Task::end)
                .filter(end -> end > from)
                .max()
                .orElse(from + DAY);
        long until = Objects.requireNonNullElse(query.instant("until", shop.zone()), last);
        if (until <= from) {
            throw query.expected("until", "an instant after " + Iso.instant(from));
        }
        return new Span(from, until);
    }

    @GET
    @Path("{shop}/dispatch-list")
    @Produces("text/csv;charset=UTF-8")
    public Response dispatchList(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, Query.MOMENT, "machine");
        long revision = moments.revision(shop, query);
        ShopState state = moments.state(shop, revision);
        String machine = query.text("machine");
        List<String> machines = List.copyOf(state.shop().machines().keySet());
        if (machine != null && !machines.contains(machine)) {
            throw new Refusal(
                    404, "There is no machine " + Words.quote(machine) + ". " + Words.suggest(machine, machines));
        }
        Map<String, List<Task>> work = state.schedule().tasks().stream()
                .filter(task -> task.state() != Task.State.DONE && task.machine() != null)
                .collect(Collectors.groupingBy(task -> String.valueOf(task.machine())));
        List<Task> tasks = (machine == null ? machines : List.of(machine))
                .stream()
                        .flatMap(each -> work.getOrDefault(each, List.of()).stream())
                        .toList();
        String name = shop + "-" + (machine == null ? "dispatch" : machine) + "-" + revision + ".csv";
        return of(revision, TaskCsv.dispatchList(tasks, shop, state.shop()))
                .header("Content-Disposition", Downloads.attachment(name))
                .build();
    }

    static Response.ResponseBuilder of(long revision, byte @Nullable [] document) {
        return Response.ok(Objects.requireNonNull(document)).header("Replan-Revision", revision);
    }

    private static String health(JsonNode summary) {
        if (summary.path("blocked").asInt() > 0) {
            return "blocked";
        }
        if (summary.path("late").asInt() > 0) {
            return "late";
        }
        return summary.path("warnings").asInt() > 0 ? "warning" : "ok";
    }
}

package io.replan.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.live.ShopState;
import io.replan.risk.internal.Risk;
import io.replan.risk.internal.Variation;
import io.replan.store.history.ClosedOrderSearch;
import io.replan.store.history.EventLog;
import io.replan.store.history.History;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import org.jdbi.v3.core.Jdbi;

/** What will become of a shop's orders, and what has. */
@Path("/api/shops")
@Produces(MediaType.APPLICATION_JSON)
public final class OrderRoutes {
    private static final int ENOUGH_ACTUALS = 30;
    private static final double USUAL_SPREAD = 0.15;
    private static final long USUAL_RUNS = 1000;
    private static final long MOST_RUNS = 10_000;

    /** Runs times tasks: a few seconds of work. */
    private static final long MOST_REPLAYED = 10_000_000;

    private final OneAtATime replays = new OneAtATime("Other plans are being replayed.");
    private final History history;
    private final Moments moments;
    private final EventLog log;
    private final ClosedOrderSearch closed;

    OrderRoutes(History history, Moments moments, EventLog log, Jdbi database) {
        this.history = history;
        this.moments = moments;
        this.log = log;
        closed = new ClosedOrderSearch(database);
    }

    @GET
    @Path("{shop}/risk")
    public Response risk(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, Query.MOMENT, "runs", "seed", "variation", "source");
        long runs = Objects.requireNonNullElse(query.number("runs", 1, MOST_RUNS), USUAL_RUNS);
        long seed = query.numberOr(1, "seed", 0);
        double spread = spread(query);
        boolean learns = !"parameter".equals(query.oneOf("source", "actuals", "parameter"));
        long revision = moments.revision(shop, query);
        byte[] answer = replays.answer(() -> {
            ShopState state = moments.state(shop, revision);
            return replay(state, learns ? Overruns.of(state, history, log) : new double[0], spread, runs, seed);
        });
        return ShopRoutes.of(revision, answer).build();
    }

    @GET
    @Path("{shop}/closed-orders")
    public byte[] closedOrders(@PathParam("shop") String shop, UriInfo request) {
        Query query = new Query(request, List.of("search"));
        moments.latest(shop);
        return Json.bytes(closed.find(shop, Objects.requireNonNullElse(query.text("search"), "")));
    }

    private static double spread(Query query) {
        String text = query.text("variation");
        if (text != null && !text.matches("0(\\.\\d{1,9})?|1(\\.0{1,9})?")) {
            throw query.expected("variation", "a share from 0 to 1, such as 0.2");
        }
        return text == null ? USUAL_SPREAD : Double.parseDouble(text);
    }

    private static ObjectNode replay(ShopState state, double[] ratios, double spread, long wanted, long seed) {
        boolean observed = ratios.length >= ENOUGH_ACTUALS;
        Variation variation = observed ? Variation.observed(ratios) : Variation.assumed(spread);
        int runs = (int) Math.min(
                wanted,
                Math.max(
                        10, MOST_REPLAYED / Math.max(1, state.schedule().tasks().size())));
        ObjectNode answer = Json.object()
                .put("revision", state.schedule().revision())
                .put("runs", runs)
                .put("seed", seed);
        answer.putObject("variation")
                .put("source", observed ? "actuals" : "parameter")
                .put("samples", ratios.length)
                .put("mean", rounded(observed ? variation.mean() : 1))
                .put("spread", rounded(observed ? variation.spread() : spread));
        Comparison.blockedOrders(state.schedule()).forEach(answer.putArray("blocked")::add);
        ArrayNode orders = answer.putArray("orders");
        for (Risk risk : Risk.of(state.shop(), state.schedule(), variation, runs, seed)) {
            ObjectNode entry = orders.addObject().put("id", risk.order()).put("end", Iso.instant(risk.end()));
            if (risk.onTime() != null) {
                entry.put("onTime", rounded(risk.onTime()));
            }
            entry.put("p50", Iso.instant(risk.p50())).put("p90", Iso.instant(risk.p90()));
        }
        return answer;
    }

    private static BigDecimal rounded(double share) {
        return BigDecimal.valueOf(share).setScale(4, RoundingMode.HALF_UP).stripTrailingZeros();
    }
}

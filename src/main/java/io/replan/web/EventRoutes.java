package io.replan.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.kafka.EventSender;
import io.replan.service.Backlog;
import io.replan.web.access.Caller;
import io.replan.web.access.Refusal;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jboss.logging.Logger;

/** Puts posted events on the topic, where they take the way of any other event. */
@Path("/api/shops")
@Produces(MediaType.APPLICATION_JSON)
public final class EventRoutes {
    private static final Logger LOG = Logger.getLogger(EventRoutes.class);

    private final EventSender sender;
    private final Backlog backlog;

    EventRoutes(EventSender sender, Backlog backlog) {
        this.sender = sender;
        this.backlog = backlog;
    }

    @POST
    @Path("{shop}/events")
    public Response post(@PathParam("shop") String shop, RoutingContext request, InputStream body) throws IOException {
        if (backlog.isFull(shop)) {
            throw new Refusal(
                    429,
                    "Too many events of this shop are waiting. Try again shortly, or raise REPLAN_LIMITS_BACKLOG.");
        }
        List<PostedEvents.Posted> events = PostedEvents.toSend(request.request().headers(), body, shop);
        send(shop, events, Caller.of(request).name());
        ObjectNode answer = Json.object();
        ArrayNode accepted = answer.putArray("accepted");
        events.forEach(posted -> accepted.addObject()
                .put("source", posted.event().source())
                .put("id", posted.event().id()));
        return Response.accepted(Json.bytes(answer)).build();
    }

    private void send(String shop, List<PostedEvents.Posted> events, String poster) {
        List<CompletableFuture<Void>> sent = new ArrayList<>();
        for (PostedEvents.Posted posted : events) {
            CompletableFuture<Void> one =
                    sender.send(shop, posted.bytes(), poster).toCompletableFuture();
            sent.add(one);
            // Each further send would block as long again, and overtake the one that failed.
            if (one.isCompletedExceptionally()) {
                break;
            }
        }
        try {
            sent.forEach(CompletableFuture::join);
        } catch (CompletionException e) {
            LOG.warnf("shop=%s: posted events did not reach Kafka: %s", Words.quote(shop), e.getMessage());
            if (e.getCause() instanceof RecordTooLargeException) {
                throw new Refusal(
                        413,
                        "Kafka refused an event as too large. Send its orders one by one, or raise the topic's max.message.bytes.");
            }
            throw new Refusal(503, "Kafka has not confirmed the events. Send them again: a repeat has no effect.");
        }
    }
}

package io.replan.web;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.replan.service.Revisions;
import io.replan.store.history.History;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.smallrye.mutiny.subscription.MultiEmitter;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.ResponseHeader;

/** Tells watchers of each new revision: at once of this instance's, and within a second of another's. */
@Path("/api/shops")
public final class UpdateRoutes {
    private static final Logger LOG = Logger.getLogger(UpdateRoutes.class);
    private static final int PING_SECONDS = 15;

    /** One open stream. */
    private static final class Watcher {
        private final String shop;
        private final Sse events;
        private final MultiEmitter<? super OutboundSseEvent> stream;
        private long told;
        private int quietSeconds;

        Watcher(String shop, Sse events, MultiEmitter<? super OutboundSseEvent> stream) {
            this.shop = shop;
            this.events = events;
            this.stream = stream;
        }

        synchronized void tell(long revision) {
            if (revision > told) {
                told = revision;
                quietSeconds = 0;
                stream.emit(events.newEventBuilder()
                        .name("revision")
                        .id(String.valueOf(revision))
                        .data("{\"revision\":" + revision + "}")
                        .build());
            }
        }

        /** Keeps proxies from closing a quiet stream. */
        synchronized void secondPassed() {
            // A stream holds only its newest unsent event, and a ping must not push a revision out.
            if (++quietSeconds >= PING_SECONDS && stream.requested() > 0) {
                quietSeconds = 0;
                stream.emit(events.newEvent("ping", "{}"));
            }
        }
    }

    private final Set<Watcher> watchers = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService clock =
            Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "replan-updates"));
    private final History history;
    private final Moments moments;

    UpdateRoutes(History history, Moments moments) {
        this.history = history;
        this.moments = moments;
    }

    void start(@Observes StartupEvent event, Revisions revisions) {
        var unusedStop = revisions.listen(this::tell);
        var unusedPolling = clock.scheduleWithFixedDelay(this::poll, 1, 1, TimeUnit.SECONDS);
    }

    void stop(@Observes ShutdownEvent event) {
        clock.shutdownNow();
        watchers.forEach(watcher -> watcher.stream.complete());
    }

    @GET
    @Path("{shop}/updates")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    @ResponseHeader(name = "X-Accel-Buffering", value = "no") // Else nginx holds the events back.
    @Blocking
    public Multi<OutboundSseEvent> updates(@PathParam("shop") String shop, Sse events) {
        long latest = moments.latest(shop);
        return Multi.createFrom()
                .emitter(
                        stream -> {
                            Watcher watcher = new Watcher(shop, events, stream);
                            watchers.add(watcher);
                            stream.onTermination(() -> watchers.remove(watcher));
                            watcher.tell(latest);
                        },
                        BackPressureStrategy.LATEST);
    }

    private void tell(String shop, long revision) {
        watchers.stream().filter(watcher -> watcher.shop.equals(shop)).forEach(watcher -> watcher.tell(revision));
    }

    private void poll() {
        try {
            watchers.forEach(Watcher::secondPassed);
            watchers.stream()
                    .map(watcher -> watcher.shop)
                    .distinct()
                    .forEach(shop -> tell(shop, history.latestRevision(shop)));
        } catch (RuntimeException e) {
            // Health reports an outage of the database. The next poll catches up.
            LOG.debug("Polling for revisions failed", e);
        }
    }
}

package io.replan.web;

import io.replan.format.Words;
import io.replan.store.Database;
import io.replan.store.Erasure;
import io.replan.web.access.Caller;
import io.replan.web.access.Refusal;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import org.jboss.logging.Logger;

/** What only an admin may do. */
@Path("/api/shops")
public final class AdminRoutes {
    private static final Logger LOG = Logger.getLogger(AdminRoutes.class);

    private final Erasure erasure;

    AdminRoutes(Database database) {
        this.erasure = new Erasure(database);
    }

    @DELETE
    @Path("{shop}")
    public Response erase(@PathParam("shop") String shop, RoutingContext request) {
        return switch (erasure.erase(shop)) {
            case UNKNOWN ->
                throw new Refusal(404, "There is no shop " + Words.quote(shop) + ". Check its id in /api/shops.");
            case STILL_OPEN ->
                throw new Refusal(409, "The shop " + Words.quote(shop) + " is open. Send it shop.closed first.");
            case ERASED -> {
                LOG.infof(
                        "shop=%s erased by %s",
                        Words.quote(shop), Words.quote(Caller.of(request).name()));
                yield Response.noContent().build();
            }
        };
    }
}

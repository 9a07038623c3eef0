package io.replan.web.access;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ResourceInfo;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;

/**
 * Guards every route but those of signing in, before its body is read. The rule needs no annotation, so a new route
 * cannot forget it: reading needs the role read in the shop that the path names, deleting needs admin, and all else
 * needs dispatch.
 */
public final class Authorization {
    @ServerRequestFilter(nonBlocking = true)
    public void check(ContainerRequestContext request, ResourceInfo route, RoutingContext context) {
        context.response().putHeader("Cache-Control", "no-store");
        if (SessionRoutes.class.equals(route.getResourceClass())) {
            return;
        }
        Caller caller = Caller.find(context);
        if (caller == null) {
            throw RefusalLog.signedOut(context);
        }
        Role needed = switch (request.getMethod()) {
            case "GET", "HEAD" -> Role.READ;
            case "DELETE" -> Role.ADMIN;
            default -> Role.DISPATCH;
        };
        String shop = request.getUriInfo().getPathParameters().getFirst("shop");
        // The list of shops shows each caller only their own.
        boolean listing =
                shop == null && needed == Role.READ && !caller.grants().isEmpty();
        if (!listing && !caller.may(needed, shop)) {
            throw RefusalLog.tooWeak(context, caller, needed, shop);
        }
        if (shop != null && shop.indexOf(0) >= 0) {
            throw new Refusal(404, "No shop's id holds the character U+0000.");
        }
    }
}

package io.replan.web.access;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.security.Authenticated;
import io.replan.format.Json;
import io.replan.shop.BadInputException;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Signs browsers in and out. */
@Path("/api/session")
@Produces(MediaType.APPLICATION_JSON)
public final class SessionRoutes {
    private static final int LONGEST_BODY = 4096;
    private static final String PROVIDER_COOKIES = "q_session";

    private final AccessSettings settings;

    SessionRoutes(AccessSettings settings) {
        this.settings = settings;
    }

    @GET
    public byte[] whoAmI(RoutingContext request) {
        return describe(Caller.find(request));
    }

    @POST
    public byte[] signIn(RoutingContext request, InputStream body) throws IOException {
        String secret = secret(body.readNBytes(LONGEST_BODY));
        Caller caller = settings.tokens().bySecret(secret);
        if (caller == null) {
            throw RefusalLog.logged(
                    request,
                    new Refusal(401, "This token is not known. Check it, or ask whoever runs this service for one."),
                    "the token is not known");
        }
        String session = Tokens.session(secret, Instant.now().plus(Tokens.SESSION));
        setCookie(request, Authentication.COOKIE, session, Tokens.SESSION);
        return describe(caller);
    }

    @DELETE
    public byte[] signOut(RoutingContext request) {
        request.request().cookies().stream()
                .map(Cookie::getName)
                .filter(name -> name.equals(Authentication.COOKIE) || name.startsWith(PROVIDER_COOKIES))
                .toList()
                .forEach(name -> setCookie(request, name, "", Duration.ZERO));
        return describe(settings.isOpen() ? Caller.LOCAL : null);
    }

    @GET
    @Path("login")
    @Authenticated
    public Response login() {
        return Response.status(Response.Status.SEE_OTHER)
                .header("Location", "/")
                .build();
    }

    @GET
    @Path("callback")
    @Authenticated
    public Response callback() {
        return login();
    }

    /** The parser's own message could quote the secret. */
    private static String secret(byte[] body) {
        try {
            return Json.parse(body).path("token").asText().strip();
        } catch (BadInputException e) {
            throw new Refusal(400, "The body is not JSON. Send {\"token\": \"...\"}.");
        }
    }

    private static void setCookie(RoutingContext request, String name, String value, Duration life) {
        boolean tls = request.request().isSSL()
                || AccessBeans.isBehindTls(request)
                || String.valueOf(request.request().getHeader("Origin")).startsWith("https:");
        request.response()
                .addCookie(Cookie.cookie(name, value)
                        .setPath("/")
                        .setHttpOnly(true)
                        .setSameSite(CookieSameSite.STRICT)
                        .setSecure(tls)
                        .setMaxAge(life.toSeconds()));
    }

    private byte[] describe(@Nullable Caller caller) {
        ObjectNode session = Json.object().put("signedIn", caller != null);
        ArrayNode methods = session.putArray("methods");
        if (!settings.tokens().isEmpty()) {
            methods.add("token");
        }
        if (settings.usesOidc()) {
            methods.add("oidc");
        }
        ArrayNode grants = session.putArray("grants");
        if (caller != null) {
            session.put("name", caller.name());
            caller.grants()
                    .forEach(grant -> grants.addObject()
                            .put("role", grant.role().label())
                            .put("shop", Objects.requireNonNullElse(grant.shop(), "*")));
        }
        return Json.bytes(session);
    }
}

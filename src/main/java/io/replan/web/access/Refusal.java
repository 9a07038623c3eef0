package io.replan.web.access;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Words;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request is not served. The message is written for the caller. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public Refusal(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    static Refusal signedOut() {
        return new Refusal(
                401,
                "The credentials are missing, wrong or expired. Sign in, or send \"Authorization: Bearer TOKEN\".");
    }

    static Refusal tooWeak(Caller caller, Role role, @Nullable String shop) {
        return new Refusal(
                403,
                "%s lacks the role %s in %s. Ask whoever runs this service for it."
                        .formatted(
                                Words.quote(caller.name()),
                                role.label(),
                                shop == null ? "every shop" : Words.quote(shop)));
    }

    public int status() {
        return status;
    }

    public ObjectNode body() {
        return Json.object().put("status", status).put("error", getMessage());
    }

    public Map<String, String> headers() {
        return switch (status) {
            case 401 -> Map.of("WWW-Authenticate", "Bearer realm=\"replan\"");
            case 429, 503 -> Map.of("Retry-After", "2");
            default -> Map.of();
        };
    }

    /** Answers a request that has not reached a route. */
    void send(RoutingContext request) {
        request.response().headers().addAll(headers());
        var unused = request.response()
                .setStatusCode(status)
                .putHeader("Content-Type", "application/json")
                .end(Buffer.buffer(Json.bytes(body())));
    }
}

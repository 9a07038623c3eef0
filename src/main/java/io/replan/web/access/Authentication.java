package io.replan.web.access;

import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.quarkus.vertx.http.runtime.security.QuarkusHttpUser;
import io.replan.format.Words;
import io.replan.service.Failures;
import io.vertx.core.http.Cookie;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a request's caller, by API token, session cookie or OpenID Connect. {@link Authorization} then judges routes. */
@Singleton
final class Authentication {
    static final String COOKIE = "replan_session";

    /** Behind the filter with which Quarkus prepares its own, lazy, authentication. */
    private static final int PRIORITY = 120;

    private static final String BEARER = "Bearer ";
    private static final String ROLE_PREFIX = "replan-";
    private static final Pattern OPEN_TOOLS = Pattern.compile("/q/(health(/.*)?|openapi(\\.json|\\.ya?ml)?)");

    /** Quarkus redirects these to the provider and back. */
    private static final Set<String> CODE_FLOW = Set.of("/api/session/login", "/api/session/callback");

    private final AccessSettings settings;

    Authentication(AccessSettings settings) {
        this.settings = settings;
    }

    void register(@Observes Filters filters) {
        filters.register(this::identify, PRIORITY);
    }

    private void identify(RoutingContext request) {
        String path = request.normalizedPath();
        if (CODE_FLOW.contains(path) && !settings.usesOidc()) {
            new Refusal(404, "No OpenID Connect provider is set up. See docs/access.md.").send(request);
            return;
        }
        Caller caller = settings.isOpen() ? Caller.LOCAL : byToken(request);
        if (caller == null && request.request().getHeader("Authorization") != null) {
            RefusalLog.noteCause(request, "its Authorization header holds no known bearer token");
        } else if (caller == null && request.request().getCookie(COOKIE) != null) {
            RefusalLog.noteCause(request, "its session has expired, or its token is taken away");
        }
        if (CODE_FLOW.contains(path)) {
            var unused = request.addEndHandler(ended -> reportFailedSignIn(request));
        }
        boolean needed = (path.startsWith("/api/") && !CODE_FLOW.contains(path)) || isGuardedTool(path);
        if (caller != null || !settings.usesOidc() || !needed) {
            proceed(request, caller);
            return;
        }
        // Quarkus would answer a failure with a redirect, which is of no use to a program or to a page's script.
        BiConsumer<RoutingContext, Throwable> answerLater = (context, failure) -> {};
        request.put(QuarkusHttpUser.AUTH_FAILURE_HANDLER, answerLater);
        var unused = QuarkusHttpUser.getSecurityIdentity(request, null)
                .subscribe()
                .with(identity -> proceed(request, byProvider(request, identity)), failure -> {
                    if (request.request().getHeader("Authorization") != null
                            || request.request().cookieCount() > 0) {
                        RefusalLog.noteCause(request, "the provider's token does not hold: " + explain(failure));
                    }
                    proceed(request, null);
                });
    }

    private static void reportFailedSignIn(RoutingContext request) {
        if (request.response().getStatusCode() == 401) {
            Throwable failure = request.failure();
            String cause = failure != null && failure.getCause() != null
                    ? explain(failure)
                    : "the provider refused, or the browser came back without its cookie. Check the client's secret, and"
                            + " that sign-in begins and ends at the same address";
            RefusalLog.logged(request, Refusal.signedOut(), cause);
        }
    }

    /** The message about a token begins with all its claims, and ends with what is wrong. */
    private static String explain(Throwable failure) {
        return Failures.rootMessage(failure).replaceFirst("^JWT \\(claims->.*Additional details: ", "");
    }

    private @Nullable Caller byToken(RoutingContext request) {
        String header = request.request().getHeader("Authorization");
        if (header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return settings.tokens().bySecret(header.substring(BEARER.length()).strip());
        }
        Cookie cookie = request.request().getCookie(COOKIE);
        return cookie == null ? null : settings.tokens().bySession(cookie.getValue(), Instant.now());
    }

    private static @Nullable Caller byProvider(RoutingContext request, @Nullable SecurityIdentity identity) {
        if (identity == null
                || identity.isAnonymous()
                || identity.getPrincipal().getName() == null) {
            return null;
        }
        List<Grant> grants = identity.getRoles().stream()
                // Keycloak gives a group as its path.
                .map(role -> role.startsWith("/") ? role.substring(1) : role)
                .filter(role -> role.startsWith(ROLE_PREFIX))
                .sorted()
                .map(role -> Grant.parse(role.substring(ROLE_PREFIX.length())))
                .filter(Objects::nonNull)
                .toList();
        if (grants.isEmpty()) {
            RefusalLog.noteCause(
                    request, "no role with the prefix " + ROLE_PREFIX + " among " + new TreeSet<>(identity.getRoles()));
        }
        return new Caller(Words.printable(identity.getPrincipal().getName()), grants);
    }

    /** Metrics, and whatever else Quarkus serves beside the routes, tell of every shop. */
    private static boolean isGuardedTool(String path) {
        return path.startsWith("/q/") && !OPEN_TOOLS.matcher(path).matches();
    }

    private static void proceed(RoutingContext request, @Nullable Caller caller) {
        if (isGuardedTool(request.normalizedPath()) && (caller == null || !caller.may(Role.READ, null))) {
            (caller == null ? RefusalLog.signedOut(request) : RefusalLog.tooWeak(request, caller, Role.READ, null))
                    .send(request);
            return;
        }
        if (caller != null) {
            caller.attachTo(request);
        }
        request.next();
    }
}

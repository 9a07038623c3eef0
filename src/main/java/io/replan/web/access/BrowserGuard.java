package io.replan.web.access;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps other sites' pages from using a visitor's browser to read or to post. */
@Singleton
final class BrowserGuard {
    /** Ahead of all of Quarkus's own filters. */
    private static final int PRIORITY = 1000;

    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none';"
                    + " base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
            "X-Content-Type-Options",
            "nosniff",
            "X-Frame-Options",
            "DENY",
            "Referrer-Policy",
            "same-origin",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Cross-Origin-Opener-Policy",
            "same-origin");

    private final AccessSettings settings;

    BrowserGuard(AccessSettings settings) {
        this.settings = settings;
    }

    void register(@Observes Filters filters) {
        filters.register(this::guard, PRIORITY);
    }

    private void guard(RoutingContext context) {
        context.response().headers().addAll(HEADERS);
        HttpServerRequest request = context.request();
        HostAndPort authority = request.authority();
        // A page can point its own host name at loopback. It cannot bring credentials along, so those are guard enough.
        if (settings.isOpen() && (authority == null || !AccessSettings.isLoopback(authority.host()))) {
            Refusal refusal = new Refusal(
                    403, "With no authentication set up, this service answers only as localhost, 127.0.0.1 or [::1].");
            RefusalLog.logged(context, refusal, "no authentication is set up, and its host is " + authority)
                    .send(context);
        } else if (isForeign(request, authority)) {
            Refusal refusal = new Refusal(
                    403,
                    "A page of another origin may not use this service. Behind a proxy, name the public"
                            + " origin in REPLAN_ACCESS_ORIGINS.");
            String origin = Objects.requireNonNullElse(request.getHeader("Origin"), "another site");
            RefusalLog.logged(context, refusal, "it comes from %s, and its host is %s".formatted(origin, authority))
                    .send(context);
        } else {
            context.next();
        }
    }

    private boolean isForeign(HttpServerRequest request, @Nullable HostAndPort authority) {
        String origin = request.getHeader("Origin");
        if (origin != null) {
            String given = origin.toLowerCase(Locale.ROOT);
            String own =
                    authority == null ? "" : authority.host() + (authority.port() < 0 ? "" : ":" + authority.port());
            return !settings.origins().contains(given)
                    && !given.equalsIgnoreCase("http://" + own)
                    && !given.equalsIgnoreCase("https://" + own);
        }
        // Images and scripts are fetched with no Origin. A link may be followed from anywhere.
        String site = request.getHeader("Sec-Fetch-Site");
        boolean link =
                request.method().equals(HttpMethod.GET) && "navigate".equals(request.getHeader("Sec-Fetch-Mode"));
        return !link && ("cross-site".equals(site) || "same-site".equals(site));
    }
}

package io.replan.web.access;

import io.quarkus.arc.Unremovable;
import io.quarkus.oidc.OidcTenantConfig;
import io.quarkus.oidc.TenantConfigResolver;
import io.quarkus.oidc.runtime.OidcConfig;
import io.smallrye.config.Expressions;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Locale;
import org.eclipse.microprofile.config.Config;

/** Makes the settings of access from the service's configuration. */
@Singleton
final class AccessBeans {
    @Produces
    @Singleton
    AccessSettings settings(Config config) {
        // The raw value, because a secret may hold "${".
        return new AccessSettings(name -> name.equals("replan.access.tokens")
                ? Expressions.withoutExpansion(() -> config.getConfigValue(name).getValue())
                : config.getConfigValue(name).getValue());
    }

    /**
     * Behind a proxy's TLS, the provider is the same, but addresses and cookies are for https. Quarkus's own reading of
     * X-Forwarded-Proto would drop the port. With a resolver at hand, Quarkus also starts where no provider is configured.
     */
    @Produces
    @Singleton
    @Unremovable
    TenantConfigResolver provider(AccessSettings settings, OidcConfig configured) {
        OidcTenantConfig behindTls = OidcTenantConfig.builder(OidcConfig.getDefaultTenant(configured))
                .tenantId("tls")
                .authentication()
                .forceRedirectHttpsScheme()
                .cookieForceSecure()
                .end()
                .build();
        return (request, context) -> settings.usesOidc() && isBehindTls(request)
                ? Uni.createFrom().item(behindTls)
                : Uni.createFrom().nullItem();
    }

    /** Anyone can say so, and gains only stricter cookies. */
    static boolean isBehindTls(RoutingContext request) {
        return String.valueOf(request.request().getHeader("X-Forwarded-Proto"))
                .toLowerCase(Locale.ROOT)
                .startsWith("https");
    }
}

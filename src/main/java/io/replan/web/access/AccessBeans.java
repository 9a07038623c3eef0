package io.replan.web.access;

import io.quarkus.arc.Unremovable;
import io.quarkus.oidc.TenantConfigResolver;
import io.smallrye.config.Expressions;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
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

    /** It names no tenant. With a resolver at hand, Quarkus starts even where no provider is configured. */
    @Produces
    @Singleton
    @Unremovable
    TenantConfigResolver configuredProviderOnly() {
        return (request, context) -> Uni.createFrom().nullItem();
    }
}

package io.replan.service;

import io.quarkus.arc.Unremovable;
import io.replan.kafka.EventConsumer;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** An outage ends readiness, and mends by itself. Only a dead consumer ends liveness, since only a restart mends that. */
@Singleton
@Unremovable
public final class Health {
    private final Lifecycle lifecycle;

    Health(Lifecycle lifecycle) {
        this.lifecycle = lifecycle;
    }

    public boolean isReady() {
        return !lifecycle.conditions().containsValue(false);
    }

    @Produces
    @Singleton
    @Readiness
    HealthCheck readiness() {
        return () -> {
            Map<String, Boolean> conditions = new TreeMap<>(lifecycle.conditions());
            HealthCheckResponseBuilder response = HealthCheckResponse.named("loop");
            conditions.forEach(response::withData);
            return response.status(!conditions.containsValue(false)).build();
        };
    }

    @Produces
    @Singleton
    @Liveness
    HealthCheck liveness(EventConsumer consumer) {
        return () ->
                HealthCheckResponse.named("consumer").status(!consumer.isDead()).build();
    }
}

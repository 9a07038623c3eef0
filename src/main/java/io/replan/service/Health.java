package io.replan.service;

import io.quarkus.arc.Unremovable;
import io.replan.kafka.EventConsumer;
import io.replan.store.Outgoing;
import io.smallrye.health.api.Wellness;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/**
 * An outage ends readiness, and mends by itself. Only a dead consumer ends liveness, since only a restart mends that.
 * What holds up one shop or one topic shows as wellness: it is the same on every instance, and the rest still works.
 */
@Singleton
@Unremovable
public final class Health {
    private static final int LONGEST_WAIT_SECONDS = 60;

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

    /** Anyone may ask, so it names no shop. */
    @Produces
    @Singleton
    @Wellness
    HealthCheck wellness(Backlog backlog, Metrics metrics) {
        return () -> {
            Map<String, Double> waits = new TreeMap<>(Map.of(
                    "oldestEventSeconds", backlog.longestWait(),
                    "oldestScheduleSeconds",
                            metrics.unsent(Outgoing.Kind.SCHEDULE).oldestSeconds(),
                    "oldestRejectionSeconds",
                            metrics.unsent(Outgoing.Kind.REJECTION).oldestSeconds()));
            HealthCheckResponseBuilder response = HealthCheckResponse.named("flow");
            waits.forEach((name, seconds) -> response.withData(name, Math.round(seconds)));
            return response.status(Collections.max(waits.values()) < LONGEST_WAIT_SECONDS)
                    .build();
        };
    }
}

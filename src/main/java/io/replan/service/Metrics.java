package io.replan.service;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.replan.schedule.Schedule;
import io.replan.store.Outbox;
import io.replan.store.Outgoing;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;

/** What Prometheus gets. Only a few series name a shop: senders choose the ids, and could make any number of them. */
@Singleton
final class Metrics {
    private static final Duration[] TIMES = LongStream.of(10, 25, 50, 100, 150, 250, 500, 1000, 2500, 10_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private static final int NAMED_SHOPS = 50;

    private final Counter applied;
    private final Counter rejected;
    private final Counter waiting;
    private final Counter repeated;
    private final Counter conflicts;
    private final Counter solverFailures;
    private final Timer lag;
    private final Timer solving;
    private final DistributionSummary gap;
    private final Backlog backlog;
    private final MultiGauge waits;
    private volatile Map<Outgoing.Kind, Outbox.Unsent> unsent = Map.of();
    private volatile long missed;
    private volatile long unread;

    Metrics(MeterRegistry registry, Backlog backlog) {
        applied = registry.counter("replan.events", "outcome", "applied");
        rejected = registry.counter("replan.events", "outcome", "rejected");
        waiting = registry.counter("replan.events", "outcome", "waiting");
        repeated = registry.counter("replan.events", "outcome", "repeated");
        conflicts = registry.counter("replan.commit.conflicts");
        solverFailures = registry.counter("replan.solver.failures");
        lag = Timer.builder("replan.event.lag").serviceLevelObjectives(TIMES).register(registry);
        solving = Timer.builder("replan.solve").serviceLevelObjectives(TIMES).register(registry);
        gap = DistributionSummary.builder("replan.gap")
                .serviceLevelObjectives(0.001, 0.01, 0.05, 0.1, 0.25, 0.5)
                .register(registry);
        Gauge.builder("replan.backlog", backlog::size).register(registry);
        this.backlog = backlog;
        Gauge.builder("replan.oldest.waiting", backlog::longestWait)
                .baseUnit("seconds")
                .register(registry);
        waits = MultiGauge.builder("replan.shop.oldest.waiting")
                .baseUnit("seconds")
                .register(registry);
        Gauge.builder("replan.unread.records", () -> unread).register(registry);
        Gauge.builder("replan.missed.records", () -> missed).register(registry);
        Gauge.builder(
                        "replan.outbox.age",
                        () -> unsent.values().stream()
                                .mapToDouble(Outbox.Unsent::oldestSeconds)
                                .max()
                                .orElse(0))
                .baseUnit("seconds")
                .register(registry);
        for (Outgoing.Kind kind : Outgoing.Kind.values()) {
            Tags tags = Tags.of("kind", kind.name().toLowerCase(Locale.ROOT));
            Gauge.builder("replan.unpublished.messages", () -> unsent(kind).messages())
                    .tags(tags)
                    .register(registry);
            Gauge.builder("replan.unpublished.age", () -> unsent(kind).oldestSeconds())
                    .tags(tags)
                    .baseUnit("seconds")
                    .register(registry);
        }
    }

    void committed(ShopStore.Commit commit) {
        Instant now = Instant.now();
        for (ShopStore.Verdict verdict : commit.verdicts()) {
            (verdict.waitsUntil() != null ? waiting : verdict.rejection() == null ? applied : rejected).increment();
            if (!verdict.hasWaited()) {
                lag.record(Duration.between(verdict.waiting().receivedAt(), now));
            }
        }
        if (commit.revised() != null) {
            Schedule schedule = commit.revised().schedule();
            gap.record(schedule.objective().gap());
            if (!commit.verdicts().isEmpty()) {
                solving.record(Duration.ofMillis(schedule.solver().millis()));
            }
        }
    }

    void repeated(int events) {
        repeated.increment(events);
    }

    void conflict() {
        conflicts.increment();
    }

    void solverFailed() {
        solverFailures.increment();
    }

    /** The backlog has just been counted too. */
    void counted(Map<Outgoing.Kind, Outbox.Unsent> messages) {
        unsent = messages;
        waits.register(
                backlog.longestWaits(NAMED_SHOPS).stream()
                        .<MultiGauge.Row<?>>map(
                                wait -> MultiGauge.Row.of(Tags.of("shop", wait.getKey()), wait.getValue()))
                        .toList(),
                true);
    }

    Outbox.Unsent unsent(Outgoing.Kind kind) {
        return unsent.getOrDefault(kind, Outbox.Unsent.NONE);
    }

    void missed(long records) {
        missed = records;
    }

    void unread(long records) {
        unread = records;
    }
}

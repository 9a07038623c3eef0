package io.replan.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.replan.kafka.EventConsumer;
import io.replan.store.Schema;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/** Starts the loop, says whether it is ready, and stops it in the order in which events flow. */
@Singleton
final class Lifecycle {
    private static final Logger LOG = Logger.getLogger(Lifecycle.class);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** A process that was paused finds its consumer silent for a moment. */
    private static final int LOOKS_BEFORE_DEAD = 5;

    private final Intake intake;
    private final Workers workers;
    private final Relay relay;
    private final Recovery recovery;
    private final TopicWatch watch;
    private final EventConsumer consumer;
    private final Jdbi database;
    private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(5, Threads.named("recovery"));
    private volatile boolean started;
    private int looksDead;

    Lifecycle(
            Intake intake,
            Workers workers,
            Relay relay,
            Recovery recovery,
            TopicWatch watch,
            EventConsumer consumer,
            Jdbi database) {
        this.intake = intake;
        this.workers = workers;
        this.relay = relay;
        this.recovery = recovery;
        this.watch = watch;
        this.consumer = consumer;
        this.database = database;
    }

    void start(@Observes StartupEvent event, WarmUp warmUp, Ticker ticker, MeterRegistry registry) {
        Gauge.builder("replan.consuming", () -> watch.isConsuming() && !intake.isFailing() ? 1 : 0)
                .register(registry);
        recovery.renewLease();
        intake.markWhatPiledUp();
        every(1000, recovery::renewLease);
        every(1000, recovery::sweep);
        every(50, recovery::releaseWorkers);
        every(50, workers::wakeGathered);
        every(2000, watch::look);
        // While events are unread, a tick would overtake them.
        every(1000, () -> {
            if (started && watch.isConsuming() && !workers.areHeld()) {
                ticker.look();
            }
        });
        every(1000, this::endIfUnfit);
        warmUp.run();
        started = true;
    }

    /** What is not finished by then stays in the database or on the topic, for the next instance. */
    void stop(@Observes ShutdownEvent event) {
        started = false;
        timer.shutdown();
        watch.stop();
        intake.stop();
        workers.stop(PATIENCE);
        relay.stop(PATIENCE);
        if (recovery.reachesDatabase()) {
            recovery.stop();
        }
    }

    /** What readiness needs, and whether each holds. */
    Map<String, Boolean> conditions() {
        return Map.of(
                "started", started,
                "consuming", watch.isConsuming(),
                "storing", !intake.isFailing(),
                "postgresql", recovery.reachesDatabase(),
                "kafka", watch.reachesKafka());
    }

    /** An executor would drop a task for good at its first failure. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void every(long millis, Runnable task) {
        timer.scheduleWithFixedDelay(
                () -> {
                    try {
                        task.run();
                    } catch (RuntimeException | Error e) {
                        LOG.error("A periodic task failed, and is run again.", e);
                    }
                },
                0,
                millis,
                TimeUnit.MILLISECONDS);
    }

    private void endIfUnfit() {
        looksDead = consumer.isDead() ? looksDead + 1 : 0;
        Optional<String> reason = looksDead >= LOOKS_BEFORE_DEAD
                ? Optional.of("The consumer of events is dead, and only a restart mends that.")
                : schemaFault();
        if (reason.isPresent() && started) {
            started = false;
            LOG.errorf("Replan ends. %s", reason.get());
            Quarkus.asyncExit(1);
        }
    }

    private Optional<String> schemaFault() {
        try {
            return recovery.reachesDatabase() ? database.withHandle(Schema::tooNew) : Optional.empty();
        } catch (JdbiException e) {
            return Optional.empty();
        }
    }
}

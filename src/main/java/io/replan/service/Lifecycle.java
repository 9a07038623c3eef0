package io.replan.service;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.replan.kafka.EventConsumer;
import io.replan.kafka.KafkaClients;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;

/** Starts the loop, says whether it is ready, and stops it in the order in which events flow. */
@Singleton
final class Lifecycle {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Intake intake;
    private final Workers workers;
    private final Relay relay;
    private final Recovery recovery;
    private final EventConsumer consumer;
    private final Admin admin;
    private final Trouble kafka = new Trouble("Reaching Kafka");
    private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2, Threads.named("recovery"));
    private volatile boolean started;

    Lifecycle(
            Intake intake,
            Workers workers,
            Relay relay,
            Recovery recovery,
            EventConsumer consumer,
            KafkaClients clients) {
        this.intake = intake;
        this.workers = workers;
        this.relay = relay;
        this.recovery = recovery;
        this.consumer = consumer;
        this.admin = clients.admin(PATIENCE);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Both report their own failures.
    void start(@Observes StartupEvent event, WarmUp warmUp) {
        recovery.sweep();
        timer.scheduleWithFixedDelay(recovery::sweep, 1, 1, TimeUnit.SECONDS);
        timer.scheduleWithFixedDelay(this::probeKafka, 0, 2, TimeUnit.SECONDS);
        warmUp.run();
        started = true;
    }

    /** What is not finished by then stays in the database or on the topic, for the next instance. */
    void stop(@Observes ShutdownEvent event) {
        started = false;
        timer.shutdown();
        intake.stop();
        workers.stop(PATIENCE);
        relay.stop(PATIENCE);
        if (recovery.reachesDatabase()) {
            recovery.stop();
        }
        admin.close(Duration.ZERO);
    }

    /** What readiness needs, and whether each holds. */
    Map<String, Boolean> conditions() {
        return Map.of(
                "started",
                started,
                "consuming",
                consumer.hasJoined() && !consumer.isDead(),
                "storing",
                !intake.isFailing(),
                "postgresql",
                recovery.reachesDatabase(),
                "kafka",
                !kafka.isOn());
    }

    private void probeKafka() {
        try {
            admin.describeCluster().clusterId().get();
            kafka.succeeded();
        } catch (ExecutionException e) {
            if (!timer.isShutdown()) {
                kafka.failed(e);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package io.replan.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.replan.store.Archives;
import io.replan.store.Database;
import io.replan.store.Leases;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;

/** Archives old history, where that is turned on. One instance does it at a time, though more would do no harm. */
@Singleton
final class Retention {
    private static final Logger LOG = Logger.getLogger(Retention.class);

    private final Database database;
    private final Leases leases;
    private final Trouble trouble = new Trouble("Archiving");
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("retention"));

    Retention(Database database, Leases leases) {
        this.database = database;
        this.leases = leases;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It reports its own failures.
    void start(@Observes StartupEvent event, Config config, MeterRegistry registry) {
        Gauge.builder("replan.archiving.failing", () -> trouble.isOn() ? 1 : 0).register(registry);
        RetentionSettings.from(config).ifPresent(settings -> {
            long pause = settings.pause().toSeconds();
            thread.scheduleWithFixedDelay(() -> archive(settings), Math.min(pause, 30), pause, TimeUnit.SECONDS);
        });
    }

    void stop(@Observes ShutdownEvent event) {
        thread.shutdown();
    }

    /** In rounds, so that neither one shop's failure nor its years of history hold up the others. */
    private void archive(RetentionSettings settings) {
        Archives archives = new Archives(database, settings.folder());
        Instant before = Instant.now().minus(settings.age());
        try {
            boolean failed = false;
            Deque<String> shops = new ArrayDeque<>(leases.isFirst() ? archives.shops() : List.of());
            while (!shops.isEmpty() && !thread.isShutdown()) {
                String shop = shops.remove();
                try {
                    archives.archiveNext(shop, before).ifPresent(file -> {
                        LOG.infof("%s archived in %s", Committer.names(shop, null), file);
                        shops.add(shop);
                    });
                } catch (IOException | RuntimeException e) {
                    trouble.failed(e);
                    failed = true;
                }
            }
            if (!failed) {
                trouble.succeeded();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            trouble.failed(e);
        }
    }
}

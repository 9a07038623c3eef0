package io.replan.service;

import io.replan.store.Inbox;
import io.replan.store.Leases;
import io.replan.store.Outbox;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Every second: renews the lease, adopts what dead instances left, and wakes whatever a failure left undone. */
@Singleton
final class Recovery {
    private static final Logger LOG = Logger.getLogger(Recovery.class);

    private final Leases leases;
    private final Inbox inbox;
    private final Outbox outbox;
    private final Workers workers;
    private final Relay relay;
    private final Backlog backlog;
    private final Metrics metrics;
    private final Trouble trouble = new Trouble("Reaching PostgreSQL");
    private volatile long sweptAt = System.nanoTime();

    Recovery(
            Leases leases, Inbox inbox, Outbox outbox, Workers workers, Relay relay, Backlog backlog, Metrics metrics) {
        this.leases = leases;
        this.inbox = inbox;
        this.outbox = outbox;
        this.workers = workers;
        this.relay = relay;
        this.backlog = backlog;
        this.metrics = metrics;
    }

    void sweep() {
        try {
            leases.renew();
            int adopted = leases.adoptOrphans();
            if (adopted > 0) {
                LOG.infof("Took over %d events and messages from an instance that has gone.", adopted);
            }
            backlog.counted(inbox.waitingByShop().values().stream()
                    .mapToInt(Integer::intValue)
                    .sum());
            inbox.ownShops().forEach(shop -> workers.wake(shop, 0));
            relay.wake();
            metrics.outboxAge(outbox.ageSeconds());
            sweptAt = System.nanoTime();
            trouble.succeeded();
        } catch (RuntimeException | OutOfMemoryError e) {
            trouble.failed(e);
        }
    }

    /** A database that has fallen silent fails no call until the socket's timeout, so the time counts too. */
    boolean reachesDatabase() {
        return !trouble.isOn() && System.nanoTime() - sweptAt < TimeUnit.SECONDS.toNanos(15);
    }

    void stop() {
        try {
            leases.giveUp();
        } catch (RuntimeException e) {
            LOG.debug("The lease is left to lapse.", e);
        }
    }
}

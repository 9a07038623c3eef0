package io.replan.service;

import io.replan.store.Inbox;
import io.replan.store.Leases;
import io.replan.store.Offsets;
import io.replan.store.Outbox;
import io.replan.store.Outgoing;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Every second: renews the lease, adopts what dead instances left, and wakes whatever a failure left undone. */
@Singleton
final class Recovery {
    private static final Logger LOG = Logger.getLogger(Recovery.class);

    private final Leases leases;
    private final Inbox inbox;
    private final Outbox outbox;
    private final Offsets offsets;
    private final Workers workers;
    private final Relay relay;
    private final Backlog backlog;
    private final Metrics metrics;
    private final Trouble trouble = new Trouble("Reaching PostgreSQL");
    private final Trouble counting = new Trouble("Counting what waits");
    private final AtomicBoolean leaseLapsed = new AtomicBoolean();
    private volatile long renewedAt = System.nanoTime();
    private long countAt = System.nanoTime();

    Recovery(
            Leases leases,
            Inbox inbox,
            Outbox outbox,
            Offsets offsets,
            Workers workers,
            Relay relay,
            Backlog backlog,
            Metrics metrics) {
        this.leases = leases;
        this.inbox = inbox;
        this.outbox = outbox;
        this.offsets = offsets;
        this.workers = workers;
        this.relay = relay;
        this.backlog = backlog;
        this.metrics = metrics;
    }

    /** Apart from the sweep, which a long backlog slows down. */
    void renewLease() {
        try {
            leases.renew();
            if (leases.endLapsed()) {
                leaseLapsed.set(true);
            }
            renewedAt = System.nanoTime();
            trouble.succeeded();
        } catch (RuntimeException | OutOfMemoryError e) {
            trouble.failed(e);
        }
    }

    void sweep() {
        try {
            relay.wake();
            if (!trouble.isOn() && (leaseLapsed.getAndSet(false) || System.nanoTime() - countAt >= 0)) {
                count();
                counting.succeeded();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            counting.failed(e);
        }
    }

    /** Lets workers go on soon after intake has caught up, whichever instance that was. */
    void releaseWorkers() {
        try {
            if (workers.areHeld() && !trouble.isOn() && !offsets.isCatchingUp()) {
                workers.release();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.debug("Workers wait on.", e);
        }
    }

    /** It reads every waiting row, so it takes at most a tenth of the time. */
    private void count() {
        long began = System.nanoTime();
        Map<String, Inbox.Pile> piles = inbox.piles();
        Map<Outgoing.Kind, Outbox.Unsent> unsent = outbox.unsent();
        countAt = began + 10 * Math.min(System.nanoTime() - began, TimeUnit.SECONDS.toNanos(1));
        backlog.counted(piles);
        metrics.counted(unsent);
        if (piles.values().stream().anyMatch(Inbox.Pile::orphaned)
                || unsent.values().stream().anyMatch(Outbox.Unsent::orphaned)) {
            int adopted = leases.adoptOrphans();
            if (adopted > 0) {
                LOG.infof("Took over %d events and messages from an instance that has gone.", adopted);
                leaseLapsed.set(true);
                relay.wake();
            }
        }
        piles.forEach((shop, pile) -> {
            if (pile.own() || pile.orphaned()) {
                workers.wake(shop, 0);
            }
        });
    }

    /** A database that has fallen silent fails no call until the socket's timeout, so the time counts too. */
    boolean reachesDatabase() {
        return !trouble.isOn() && System.nanoTime() - renewedAt < TimeUnit.SECONDS.toNanos(15);
    }

    void stop() {
        try {
            leases.giveUp();
        } catch (RuntimeException e) {
            LOG.debug("The lease is left to lapse.", e);
        }
    }
}

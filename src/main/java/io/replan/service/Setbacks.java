package io.replan.service;

import io.replan.store.Inbox;
import io.replan.store.ShopStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;

/**
 * What follows when a shop's turn fails. An outage is waited out. Otherwise the turns shrink until one event is left, and
 * if that fails again and again it is rejected, so that the shop goes on.
 */
final class Setbacks {
    private static final Logger LOG = Logger.getLogger(Setbacks.class);

    /** The tries of a single event, a second or so apart. */
    private static final int TRIES = 3;

    private static final Duration PAUSE = Duration.ofMillis(700);
    private static final String REASON =
            "Replan failed on this event again and again, and changed nothing. Its log has the details."
                    + " Send it again with a new id once that is mended.";

    /** Only the shop's own turn touches it. */
    private static final class Setback {
        final Trouble trouble;
        int most = Inbox.MOST_EVENTS_A_TURN;
        int tries;
        long triedAt;

        Setback(String shop) {
            trouble = new Trouble(Committer.names(shop, null) + ": revising");
        }
    }

    private final ShopStore store;
    private final Committer committer;
    private final Map<String, Setback> shops = new ConcurrentHashMap<>();

    Setbacks(ShopStore store, Committer committer) {
        this.store = store;
        this.committer = committer;
    }

    /** How many events the shop's next turn may take. */
    int mostEvents(String shop) {
        Setback setback = shops.get(shop);
        return setback == null ? Inbox.MOST_EVENTS_A_TURN : setback.most;
    }

    void succeeded(String shop) {
        Optional.ofNullable(shops.remove(shop)).ifPresent(setback -> setback.trouble.succeeded());
    }

    /**
     * Returns whether to try again at once. Otherwise the events still wait, and recovery wakes the shop.
     *
     * @param events how many the turn had
     */
    boolean failed(String shop, int events, Throwable failure) {
        Setback setback = shops.computeIfAbsent(shop, Setback::new);
        setback.trouble.failed(failure);
        try {
            store.survived(shop);
            if (Failures.isOutage(failure)) {
                setback.tries = 0;
                return false;
            }
            setback.most = Math.max(1, events / 2);
            if (events == 1 && (setback.tries == 0 || System.nanoTime() - setback.triedAt > PAUSE.toNanos())) {
                setback.triedAt = System.nanoTime();
                if (++setback.tries >= TRIES) {
                    rejectFirst(shop);
                    LOG.errorf(
                            Failures.isOutside(failure) ? null : failure,
                            "%s: an event was rejected after %d tries: %s",
                            Committer.names(shop, null),
                            TRIES,
                            Failures.rootMessage(failure));
                    succeeded(shop);
                    return true;
                }
            }
            return events > 1;
        } catch (RuntimeException | Error e) {
            LOG.debug("No event is given up while this fails too.", e);
            return false;
        }
    }

    /** Throws, and gives nothing up, where the shop cannot be loaded or stored even without the event. */
    void rejectFirst(String shop) {
        ShopStore.Work abridged = store.first(shop, REASON);
        ShopVersion from = committer.load(shop, abridged.version());
        if (from.state() != null) {
            store.rehearse(from.state());
        }
        try {
            reject(from, store.first(shop, null), abridged);
        } catch (RuntimeException | Error e) {
            if (Failures.isOutage(e)) {
                throw e;
            }
            reject(from, abridged, abridged);
        }
    }

    private void reject(ShopVersion from, ShopStore.Work work, ShopStore.Work meant) {
        List<ShopStore.Verdict> verdicts = work.waiting().stream()
                .filter(one -> meant.waiting().stream().anyMatch(other -> other.position() == one.position()))
                .map(one -> new ShopStore.Verdict(
                        one, Objects.requireNonNullElse(one.received().rejection(), REASON)))
                .toList();
        if (!verdicts.isEmpty()) {
            committer.commit(from, new ShopStore.Commit(from.shop(), from.version(), verdicts, null, Map.of()));
        }
    }
}

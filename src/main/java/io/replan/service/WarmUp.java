package io.replan.service;

import io.replan.kafka.EventSender;
import io.replan.kafka.Publisher;
import io.replan.live.Reviser;
import io.replan.live.internal.Rehearsal;
import io.replan.shop.Policy;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.jboss.logging.Logger;

/** Loads the classes and opens the connections that the first event would otherwise wait seconds for. Stores nothing. */
@Singleton
final class WarmUp {
    private static final Logger LOG = Logger.getLogger(WarmUp.class);

    /** Enough, at the default budget, for the compiler to be done with the search before the first event. */
    private static final int REVISIONS = 16;

    private static final Duration BRIEF = Duration.ofMillis(30);

    private final Reviser reviser;
    private final ShopStore store;
    private final Publisher publisher;
    private final EventSender sender;

    WarmUp(Reviser reviser, ShopStore store, Publisher publisher, EventSender sender) {
        this.reviser = reviser;
        this.store = store;
        this.publisher = publisher;
        this.sender = sender;
    }

    void run() {
        try {
            publisher.connect();
            sender.connect();
            store.work(Rehearsal.SHOP);
            new Rehearsal(reviser, BRIEF).everyKind();
            store.rehearse(new Rehearsal(reviser, Policy.DEFAULT.timeBudget()).plant(REVISIONS));
        } catch (RuntimeException e) {
            LOG.warnf("Warming up failed, so the first events may be slow: %s", Failures.rootMessage(e));
        }
    }
}

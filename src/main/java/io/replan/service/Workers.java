package io.replan.service;

import io.replan.event.ClosedOrders;
import io.replan.live.Reviser;
import io.replan.shop.Policy;
import io.replan.solver.model.Budget;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Each shop's worker: takes all that waits, solves outside any transaction, and commits if nobody came first. */
@Singleton
final class Workers {
    private final ShopStore store;
    private final Reviser reviser;
    private final Committer committer;
    private final Turns turns;
    private final Improver improver;
    private final Map<String, Trouble> troubles = new ConcurrentHashMap<>();

    Workers(ShopStore store, Reviser reviser, Committer committer) {
        this.store = store;
        this.reviser = reviser;
        this.committer = committer;
        this.turns = new Turns(Runtime.getRuntime().availableProcessors(), this::turn);
        this.improver = new Improver(reviser, committer, turns::isIdle);
    }

    void wake(String shop, int newEvents) {
        if (newEvents > 0) {
            improver.cancel(shop);
        }
        turns.ask(shop, newEvents);
    }

    void stop(Duration patience) {
        improver.stop();
        turns.stop(patience);
    }

    /** After a failure the events still wait, and recovery wakes the shop again. */
    private boolean turn(String shop, Function<Policy, Budget> budget) {
        try {
            boolean more = settle(shop, budget);
            Optional.ofNullable(troubles.remove(shop)).ifPresent(Trouble::succeeded);
            return more;
        } catch (RuntimeException | OutOfMemoryError e) {
            troubles.computeIfAbsent(shop, id -> new Trouble(Committer.names(id, null) + ": revising"))
                    .failed(e);
            return false;
        }
    }

    private boolean settle(String shop, Function<Policy, Budget> budget) {
        ShopStore.Work work = store.work(shop);
        if (work.waiting().isEmpty()) {
            return false;
        }
        improver.cancel(shop);
        ShopVersion from = committer.load(shop, work.version());
        ClosedOrders closed = from.state() == null ? ClosedOrders.NONE : store.closedOrders(shop);
        ShopStore.Commit commit = new Settlement(reviser, from, closed, budget).of(work.waiting());
        ShopVersion next = committer.commit(from, commit);
        if (next == null
                || !work.isAll()
                || commit.verdicts().size() < work.waiting().size()) {
            return true;
        }
        improver.offer(next);
        return false;
    }
}

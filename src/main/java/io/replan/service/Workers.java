package io.replan.service;

import io.replan.live.Reviser;
import io.replan.shop.Policy;
import io.replan.solver.model.Budget;
import io.replan.store.ShopStore;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Set;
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
    private final Setbacks setbacks;
    private final Gathering gathering = new Gathering();

    /** The shops that wait until intake has caught up. */
    private final Set<String> held = ConcurrentHashMap.newKeySet();

    Workers(ShopStore store, Reviser reviser, Committer committer) {
        this.store = store;
        this.reviser = reviser;
        this.committer = committer;
        this.setbacks = new Setbacks(store, committer);
        this.turns = new Turns(Runtime.getRuntime().availableProcessors(), this::turn);
        this.improver = new Improver(reviser, committer, turns::isIdle);
    }

    void wake(String shop, int newEvents) {
        if (newEvents > 0) {
            improver.cancel(shop);
        }
        if (!held.contains(shop) && !gathering.has(shop)) {
            turns.ask(shop, newEvents);
        }
    }

    /** For a shop of which more events are about to be stored. */
    void wakeSoon(String shop, int newEvents) {
        improver.cancel(shop);
        gathering.add(shop, newEvents, System.nanoTime());
    }

    /** Called often. */
    void wakeGathered() {
        gathering.takeDue(System.nanoTime()).forEach(this::wake);
    }

    boolean areHeld() {
        return !held.isEmpty();
    }

    /** Intake has caught up. */
    void release() {
        for (String shop : List.copyOf(held)) {
            held.remove(shop);
            turns.ask(shop, 0);
        }
    }

    void stop(Duration patience) {
        improver.stop();
        turns.stop(patience);
    }

    private boolean turn(String shop, Function<Policy, Budget> budget) {
        int events = setbacks.mostEvents(shop);
        try {
            ShopStore.Work work = store.work(shop, events);
            if (work.hindrance() == ShopStore.Hindrance.CATCHING_UP) {
                held.add(shop);
                return false;
            }
            if (work.hindrance() == ShopStore.Hindrance.FATAL_EVENT) {
                setbacks.rejectFirst(shop);
                return true;
            }
            events = work.waiting().size();
            boolean more = settle(shop, work, budget);
            setbacks.succeeded(shop);
            return more;
        } catch (RuntimeException | Error e) {
            return setbacks.failed(shop, events, e);
        }
    }

    private boolean settle(String shop, ShopStore.Work work, Function<Policy, Budget> budget) {
        if (work.waiting().isEmpty()) {
            return false;
        }
        improver.cancel(shop);
        ShopVersion from = committer.load(shop, work.version());

        ShopStore.Commit commit = new Settlement(reviser, from, store, budget).of(work.waiting(), turns.isCrowded());
        ShopVersion next = committer.commit(from, commit);
        if (next == null
                || !work.isAll()
                || commit.taken().size() < work.waiting().size()) {
            return true;
        }
        improver.offer(next);
        return false;
    }
}

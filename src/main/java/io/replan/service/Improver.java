package io.replan.service;

import io.replan.live.Reviser;
import io.replan.live.ShopState;
import io.replan.solver.model.Budget;
import io.replan.store.ShopStore;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Searches on after a revision, for the shop's {@code improveFor}, one shop at a time and only while no event needs
 * the cores. A search that has to give way goes on later with the time that it has left.
 */
final class Improver {
    /** Events often come close together, and each start costs a repair. */
    private static final Duration LULL = Duration.ofMillis(50);

    /** A shop searches for this long before another that waits gets its go. */
    private static final Duration SLICE = Duration.ofSeconds(2);

    private record Wish(ShopVersion from, ShopState state, Duration left, AtomicBoolean cancelled) {}

    private final Reviser reviser;
    private final Committer committer;
    private final BooleanSupplier coresAreFree;
    private final Trouble trouble = new Trouble("Improving in the background");
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("improver"));
    private final Map<String, Wish> wishes = new LinkedHashMap<>();
    private volatile boolean othersWait;
    private boolean wereFree;

    @SuppressWarnings("FutureReturnValueIgnored") // It reports its own failures.
    Improver(Reviser reviser, Committer committer, BooleanSupplier coresAreFree) {
        this.reviser = reviser;
        this.committer = committer;
        this.coresAreFree = coresAreFree;
        thread.scheduleWithFixedDelay(this::look, 0, LULL.toMillis(), TimeUnit.MILLISECONDS);
    }

    synchronized void offer(ShopVersion version) {
        cancel(version.shop());
        if (version.state() != null) {
            queue(version, version.state().shop().policy().improveFor());
        }
    }

    synchronized void cancel(String shop) {
        Wish wish = wishes.remove(shop);
        if (wish != null) {
            wish.cancelled().set(true);
        }
        othersWait = wishes.size() > 1;
    }

    synchronized void stop() {
        thread.shutdown();
        List.copyOf(wishes.keySet()).forEach(this::cancel);
    }

    private void queue(ShopVersion version, Duration left) {
        ShopState state = version.state();
        if (state != null
                && left.compareTo(LULL) > 0
                && !state.schedule().objective().optimal()) {
            wishes.put(version.shop(), new Wish(version, state, left, new AtomicBoolean()));
        }
        othersWait = wishes.size() > 1;
    }

    private synchronized @Nullable Wish first() {
        return wishes.values().stream().findFirst().orElse(null);
    }

    private void look() {
        boolean free = coresAreFree.getAsBoolean();
        Wish wish = free && wereFree ? first() : null;
        wereFree = free && wish == null;
        if (wish != null) {
            try {
                search(wish);
                trouble.succeeded();
            } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
                trouble.failed(e);
                goOn(wish, null, Duration.ZERO);
            }
        }
    }

    private void search(Wish wish) {
        long began = System.nanoTime();
        // Once it has given way it stays so: a budget that came back to life would confuse the search.
        AtomicBoolean gaveWay = new AtomicBoolean();
        // A search that is cut off has nothing to show, so one that is known to get only a slice is fitted into it.
        boolean sliced = othersWait && wish.left().compareTo(SLICE) > 0;
        Budget budget = Budget.of(sliced ? SLICE : wish.left()).until(() -> {
            if (!coresAreFree.getAsBoolean()
                    || (!sliced && othersWait && System.nanoTime() - began > SLICE.toNanos())) {
                gaveWay.set(true);
            }
            return gaveWay.get() || wish.cancelled().get();
        });
        ShopState better = reviser.improve(wish.state(), budget);
        ShopVersion from = wish.from();
        ShopVersion next = better == null || wish.cancelled().get()
                ? from
                : committer.commit(
                        from, new ShopStore.Commit(from.shop(), from.version(), List.of(), better, Map.of()));
        goOn(wish, next, sliced || gaveWay.get() ? wish.left().minusNanos(System.nanoTime() - began) : Duration.ZERO);
    }

    private synchronized void goOn(Wish wish, @Nullable ShopVersion next, Duration left) {
        if (!wish.cancelled().get()) {
            cancel(wish.from().shop());
            if (next != null) {
                queue(next, left);
            }
        }
    }
}

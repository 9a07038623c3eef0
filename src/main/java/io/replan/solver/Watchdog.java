package io.replan.solver;

import io.replan.solver.model.Budget;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Runs a search on a thread of its own, so that one which never returns costs its shop only the improvement. */
final class Watchdog {
    private static final long LOOK_MILLIS = 200;

    private static final ExecutorService SEARCHES = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "replan-planner");
        thread.setDaemon(true);
        return thread;
    });

    /** Long enough that a pause of a busy machine is not taken for a hang. */
    private static final Duration GRACE = Duration.ofSeconds(3);

    /** The shops with a search that has not returned. They get no other until it does, so hung threads do not pile up. */
    private final Set<String> hung = ConcurrentHashMap.newKeySet();

    /** The search's result; {@code meanwhile} runs a few times a second. Throws where the search fails or hangs. */
    <T> T run(String shop, Budget budget, Supplier<T> search, Runnable meanwhile)
            throws ExecutionException, TimeoutException {
        if (hung.contains(shop)) {
            throw new TimeoutException("an earlier search of this shop has not returned");
        }
        AtomicBoolean over = new AtomicBoolean();
        FutureTask<T> task = new FutureTask<>(() -> {
            try {
                return search.get();
            } finally {
                if (over.getAndSet(true)) {
                    hung.remove(shop);
                }
            }
        });
        if (!budget.repeatable()) {
            SEARCHES.execute(task);
        } else {
            task.run();
        }
        // Counting looks, and not reading a clock, keeps a process that was suspended from raising a false alarm.
        for (long looksLeft = GRACE.toMillis() / LOOK_MILLIS; looksLeft > 0; looksLeft -= budget.spent() ? 1 : 0) {
            try {
                return task.get(LOOK_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillSearching) {
                meanwhile.run();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("the planner was interrupted");
            }
        }
        hung.add(shop);
        if (over.getAndSet(true)) {
            hung.remove(shop);
        }
        task.cancel(true);
        throw new TimeoutException("the search did not return within " + GRACE.toSeconds() + " s of its deadline");
    }
}

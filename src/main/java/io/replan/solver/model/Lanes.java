package io.replan.solver.model;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs a search on all the threads that a budget grants. */
public final class Lanes {
    private static final ExecutorService HELPERS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "replan-search");
        thread.setDaemon(true);
        return thread;
    });

    /** One thread's part of a search. */
    public interface Lane {
        /** Lanes count from 0. The budget grants one thread. */
        void run(int lane, Budget budget);
    }

    private Lanes() {}

    /** Runs lane 0 on this thread and the others beside it, and waits for all. A failure ends them and is thrown. */
    public static void run(Budget budget, Lane lane) {
        AtomicBoolean failed = new AtomicBoolean();
        Budget each = budget.withThreads(1).until(failed::get);
        IntConsumer guarded = number -> {
            try {
                lane.run(number, each);
            } catch (RuntimeException | Error e) {
                failed.set(true);
                throw e;
            }
        };
        List<Future<?>> others = IntStream.range(1, budget.threads())
                .<Future<?>>mapToObj(number -> HELPERS.submit(() -> guarded.accept(number)))
                .toList();
        guarded.accept(0);
        try {
            for (Future<?> other : others) {
                other.get();
            }
        } catch (InterruptedException e) {
            failed.set(true);
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            throw new IllegalStateException("a search thread failed", e.getCause());
        }
    }
}

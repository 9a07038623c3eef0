package io.replan.solver.model;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * How long a search may run, and on how many threads. A search asks {@link #spent} or {@link #progress} at least every
 * millisecond or so; each question reads a clock, so hot loops ask once in many steps.
 */
public final class Budget {
    /** What one question costs in a budget of steps. */
    private static final long NANOS_A_STEP = 50_000;

    private final LongSupplier clock;
    private final long from;
    private final long until;
    private final int threads;
    private final boolean repeatable;
    private final BooleanSupplier cancelled;

    private Budget(LongSupplier clock, long nanos, int threads, boolean repeatable, BooleanSupplier cancelled) {
        this.clock = clock;
        this.from = clock.getAsLong();
        this.until = from + Math.max(0, nanos);
        this.threads = threads;
        this.repeatable = repeatable;
        this.cancelled = cancelled;
    }

    /** Wall-clock time from now, on every core. */
    public static Budget of(Duration time) {
        return new Budget(
                System::nanoTime, time.toNanos(), Runtime.getRuntime().availableProcessors(), false, () -> false);
    }

    /** So many questions, on one thread: the same seed then gives the same plan on any machine. */
    public static Budget ofSteps(long steps) {
        AtomicLong asked = new AtomicLong();
        return new Budget(() -> asked.getAndIncrement() * NANOS_A_STEP, steps * NANOS_A_STEP, 1, true, () -> false);
    }

    /** What is left of this budget, on at most so many threads. */
    public Budget withThreads(int most) {
        return new Budget(clock, nanosLeft(), Math.max(1, Math.min(threads, most)), repeatable, cancelled);
    }

    /** What is left of this budget, ending early once {@code signal} is true. Any thread may read the signal. */
    public Budget until(BooleanSupplier signal) {
        return new Budget(
                clock, nanosLeft(), threads, repeatable, () -> cancelled.getAsBoolean() || signal.getAsBoolean());
    }

    /** A share of what is left, from now. */
    public Budget share(double part) {
        return atMost((long) (nanosLeft() * part));
    }

    /** What is left, but no more than so many nanoseconds. */
    public Budget atMost(long nanos) {
        return new Budget(clock, Math.min(nanos, nanosLeft()), threads, repeatable, cancelled);
    }

    /** What is left, but no less than so many nanoseconds. */
    public Budget atLeast(long nanos) {
        return new Budget(clock, Math.max(nanos, nanosLeft()), threads, repeatable, cancelled);
    }

    public boolean spent() {
        return clock.getAsLong() - until >= 0 || cancelled.getAsBoolean();
    }

    /** From 0 at the start to 1 when spent. */
    public double progress() {
        long now = clock.getAsLong();
        return now - until >= 0 || cancelled.getAsBoolean() ? 1 : (double) (now - from) / (until - from);
    }

    public long nanosLeft() {
        return cancelled.getAsBoolean() ? 0 : Math.max(0, until - clock.getAsLong());
    }

    public int threads() {
        return threads;
    }

    /** Whether this is a budget of steps, so that a native solver must count work and not time, and no other thread may ask it. */
    public boolean repeatable() {
        return repeatable;
    }
}

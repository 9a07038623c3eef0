package io.replan.bench;

import io.replan.schedule.Schedule;
import io.replan.shop.Shop;
import io.replan.solver.Planner;
import io.replan.solver.Request;
import io.replan.solver.model.Budget;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** What the benchmarks of the planner share. */
final class Runs {
    /** It verifies every plan, and here a failure ends the benchmark. */
    static final Planner PLANNER = new Planner((shop, failure) -> {
        throw new AssertionError("A solver failed on " + shop, failure);
    });

    private Runs() {}

    static Schedule solve(Shop shop, double seconds) {
        return PLANNER.plan(Request.fresh("bench", shop, 1), budget(seconds));
    }

    static Budget budget(double seconds) {
        return Budget.of(Duration.ofNanos((long) (seconds * 1e9)));
    }

    /** Lets the compiler see the code that such a shop needs. */
    static void warmUp(Shop shop) {
        for (int round = 0; round < 10; round++) {
            solve(shop, round < 2 ? 0.5 : 0.05);
        }
    }

    static double value(Schedule schedule) {
        return schedule.objective().value().doubleValue();
    }

    /** How far the bound is below the value, in percent of it. */
    static double provenGap(Schedule schedule) {
        return value(schedule) == 0
                ? 0
                : 100 * (1 - schedule.objective().lowerBound().doubleValue() / value(schedule));
    }

    static double millis(Runnable work) {
        long began = System.nanoTime();
        work.run();
        return (System.nanoTime() - began) / 1e6;
    }

    static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
    }

    static double mean(DoubleStream values) {
        return values.average().orElse(Double.NaN);
    }

    /** The heap that is in use after a collection, in MiB. */
    static double liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0;
    }

    static void report(String what, String measured, String target) {
        System.out.printf("%-62s %14s   %s%n", what, measured, target);
    }

    static void report(String what, double measured, String target) {
        report(what, String.format(Locale.ROOT, Math.abs(measured) < 10 ? "%.3f" : "%.1f", measured), target);
    }
}

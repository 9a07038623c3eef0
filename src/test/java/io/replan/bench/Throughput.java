package io.replan.bench;

import io.replan.faults.Ledger;
import io.replan.faults.Senders;
import io.replan.shop.Policy;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.Traffic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One instance with nothing configured takes a steady stream over 100 shops of 100 tasks, beside a shop of 1,000 tasks
 * whose time budget is 30 s. Arguments: the seconds (300), and the events a second (2000).
 */
public final class Throughput {
    private static final int SHOPS = 100;
    private static final int WINDOWS = 10;
    private static final String ROW = "%-48s %10s   %s%n";

    /** One tenth of the run. */
    private record Window(int backlog, double heapMiB, double medianWait, double p99Wait) {}

    private Throughput() {}

    public static void main(String... arguments) throws Exception {
        int seconds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 300;
        int rate = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 2000;
        OwnServers.quietClients();
        try (RunningService service = RunningService.launch(Map.of()).awaitReady();
                Senders senders = new Senders(service)) {
            List<Traffic> shops = IntStream.range(0, SHOPS)
                    .mapToObj(shop -> new Traffic("shop-" + shop, 20, 5, 8, shop))
                    .toList();
            shops.forEach(shop -> senders.send(shop.defined(Policy.DEFAULT.timeBudget(), Policy.DEFAULT.improveFor())));
            senders.settle(RunningService.PATIENCE);
            senders.ledger().takeWaits();
            Traffic slow = new Traffic("slow", 200, 5, 20, 1);
            service.send(slow.defined(Duration.ofSeconds(30), Duration.ZERO).json());
            long began = System.nanoTime();
            Future<?> flow = CompletableFuture.runAsync(() -> flow(senders, shops, began, (long) seconds * rate, rate));
            List<Window> windows = new ArrayList<>();
            for (int window = 1; window <= WINDOWS; window++) {
                windows.add(
                        watch(service, senders.ledger(), began + TimeUnit.SECONDS.toNanos(seconds) * window / WINDOWS));
                service.send(slow.turnover().json());
                System.err.printf("%4d s  %s%n", seconds * window / WINDOWS, windows.get(window - 1));
            }
            flow.get();
            int breaches = senders.settle(RunningService.PATIENCE).values().stream()
                    .mapToInt(List::size)
                    .sum();
            report(windows, (double) seconds * rate, seconds, (System.nanoTime() - began) / 1e9, breaches);
        }
    }

    private static void flow(Senders senders, List<Traffic> shops, long began, long events, int rate) {
        Random random = new Random(1);
        for (long sent = 0; sent < events; sent++) {
            while (System.nanoTime() - began < sent * 1_000_000_000 / rate) {
                LockSupport.parkNanos(5_000_000);
            }
            senders.send(shops.get(random.nextInt(shops.size())).next());
        }
    }

    /** The backlog is all that was sent and has not come out. The heap is what a full collection leaves. */
    private static Window watch(RunningService service, Ledger ledger, long until)
            throws InterruptedException, IOException {
        int backlog = 0;
        while (System.nanoTime() - until < 0) {
            backlog = Math.max(backlog, ledger.unsettled());
            Thread.sleep(100);
        }
        long[] waits = ledger.takeWaits();
        new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        String.valueOf(service.program().pid()),
                        "GC.run")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .waitFor();
        return new Window(
                backlog,
                Math.rint(service.metric("jvm_gc_live_data_size_bytes") / (1 << 20)),
                seconds(waits, 0.5),
                seconds(waits, 0.99));
    }

    private static double seconds(long[] sorted, double share) {
        return sorted.length == 0
                ? Double.NaN
                : Math.rint(sorted[(int) Math.ceil(share * sorted.length) - 1] / 1e7) / 100;
    }

    private static void report(List<Window> windows, double events, int seconds, double took, int breaches) {
        List<Window> early = windows.subList(0, WINDOWS / 2);
        List<Window> late = windows.subList(WINDOWS / 2, WINDOWS);
        System.out.printf(ROW, "", "measured", "target");
        row("events sent a second, for " + seconds + " s", events / seconds, "2000 for 300 s");
        row("seconds after the last until all had come out", took - seconds, "a few");
        row("largest backlog, first half", most(early, Window::backlog), "");
        row("largest backlog, second half", most(late, Window::backlog), "bounded");
        row("live heap after a fifth of the run, MiB", windows.get(1).heapMiB(), "");
        row("live heap at the end, MiB", windows.get(WINDOWS - 1).heapMiB(), "flat");
        row("median wait in the second half's worst tenth, s", most(late, Window::medianWait), "");
        row(
                "p99 wait in the second half's worst tenth, s",
                most(late, Window::p99Wait),
                "far below the slow shop's 30");
        row("events lost, doubled or out of order", breaches, "0");
    }

    private static double most(List<Window> windows, ToDoubleFunction<Window> figure) {
        return windows.stream().mapToDouble(figure).max().orElseThrow();
    }

    private static void row(String name, double figure, String target) {
        System.out.printf(ROW, name, "%.1f".formatted(figure), target);
    }
}

package io.replan.bench;

import static java.util.Objects.requireNonNull;

import io.replan.shop.Policy;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.TopicReader;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * From producing an event to consuming its schedule, through {@code replan serve} with nothing configured. Each event
 * adds or cancels an order, so each needs a search. Argument: how many events to time on the small shop (300).
 */
public final class Latency {
    private static final Duration BUDGET = Policy.DEFAULT.timeBudget();
    private static final int FIRST_EVENTS = 30;
    private static final String ROW = "%-34s %10s   %s%n";

    private Latency() {}

    public static void main(String... arguments) throws InterruptedException {
        int events = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 300;
        OwnServers.quietClients();
        BlockingQueue<TopicReader.Message> schedules = new LinkedBlockingQueue<>();
        try (RunningService service = RunningService.launch(Map.of()).awaitReady();
                TopicReader unused =
                        new TopicReader(service.kafka(), service.topics().schedules(), schedules::add)) {
            double[] first = time(service, schedules, new Traffic("first", 40, 5, 10, 1), 0, FIRST_EVENTS);
            double[] small = time(service, schedules, new Traffic("small", 40, 5, 10, 1), events / 3, events);
            double[] large =
                    time(service, schedules, new Traffic("large", 2000, 5, 100, 1), 5, Math.max(5, events / 10));
            System.out.printf(ROW, "milliseconds", "measured", "target");
            row(
                    "200 tasks, median of the first " + FIRST_EVENTS,
                    quantile(first, 0.5),
                    "at most " + BUDGET.plusMillis(35).toMillis());
            row(
                    "200 tasks, median",
                    quantile(small, 0.5),
                    "at most " + BUDGET.plusMillis(25).toMillis());
            row(
                    "200 tasks, p99",
                    quantile(small, 0.99),
                    "at most " + BUDGET.plusMillis(100).toMillis());
            row("10,000 tasks, median", quantile(large, 0.5), "under 1000");
            row("10,000 tasks, slowest", quantile(large, 1), "under 1000");
            System.out.printf(
                    "The time budget is %d ms. Timed: %d events after %d to warm up, and %d after 5.%n",
                    BUDGET.toMillis(), small.length, events / 3, large.length);
        }
    }

    private static double[] time(
            RunningService service, BlockingQueue<TopicReader.Message> schedules, Traffic shop, int untimed, int timed)
            throws InterruptedException {
        roundTrip(service, schedules, shop.defined(BUDGET, Policy.DEFAULT.improveFor()));
        double[] millis = new double[untimed + timed];
        for (int event = 0; event < millis.length; event++) {
            millis[event] = roundTrip(service, schedules, shop.turnover());
            if (event % Math.max(1, millis.length / 10) == 0) {
                System.err.printf(
                        "%s shop, event %d of %d: %.0f ms%n", shop.shop(), event + 1, millis.length, millis[event]);
            }
        }
        return Arrays.stream(millis).skip(untimed).sorted().toArray();
    }

    private static double roundTrip(RunningService service, BlockingQueue<TopicReader.Message> schedules, Sent event)
            throws InterruptedException {
        long began = System.nanoTime();
        service.send(new ProducerRecord<>(service.topics().events(), event.key(), event.value()));
        while (true) {
            TopicReader.Message message =
                    requireNonNull(schedules.poll(RunningService.PATIENCE.toSeconds(), TimeUnit.SECONDS), service::log);
            if (message.key().equals(event.shop())
                    && message.json().path("causes").findValuesAsText("id").contains(event.id())) {
                return (message.nanos() - began) / 1e6;
            }
        }
    }

    private static double quantile(double[] sorted, double share) {
        return sorted[(int) Math.ceil(share * sorted.length) - 1];
    }

    private static void row(String name, double millis, String target) {
        System.out.printf(ROW, name, "%.1f".formatted(millis), target);
    }
}

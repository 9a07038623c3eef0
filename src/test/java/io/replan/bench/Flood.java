package io.replan.bench;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import io.replan.shop.Policy;
import io.replan.testing.RunningService;
import io.replan.testing.TopicReader;
import io.replan.testing.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** How much one shop's 200,000 waiting events delay another shop. Both have the default budget of 100 ms. */
public final class Flood {
    private static final int WAITING = 200_000;

    /** Some are settled while the rest are being stored and the other shop is timed. */
    private static final int SENT = 400_000;

    private static final int SAMPLES = 41;

    private Flood() {}

    @SuppressWarnings("FutureReturnValueIgnored") // An event that Kafka refused would be missing from the backlog.
    public static void main(String... arguments) {
        BlockingQueue<TopicReader.Message> schedules = new LinkedBlockingQueue<>();
        try (RunningService service = RunningService.launch(Map.of()).awaitReady();
                TopicReader unused =
                        new TopicReader(service.kafka(), service.topics().schedules(), message -> {
                            if (message.key().equals("calm")) {
                                schedules.add(message);
                            }
                        })) {
            Traffic calm = new Traffic("calm", 40, 5, 8, 1);
            Traffic flooded = new Traffic("flooded", 200, 5, 20, 2);
            service.send(
                    flooded.defined(Policy.DEFAULT.timeBudget(), Duration.ZERO).json());
            service.send(
                    calm.defined(Policy.DEFAULT.timeBudget(), Duration.ZERO).json());
            await().atMost(RunningService.PATIENCE).until(() -> schedules.poll() != null);
            Supplier<Double> trip = () -> roundTrip(service, calm, schedules);
            double alone =
                    median(Stream.generate(trip).limit(2 * SAMPLES).toList().subList(SAMPLES, 2 * SAMPLES));

            Stream.generate(flooded::next)
                    .limit(SENT)
                    .forEach(event -> service.producer()
                            .send(new ProducerRecord<>(service.topics().events(), event.key(), event.value())));
            service.producer().flush();
            List<Double> storing = new ArrayList<>();
            do {
                storing.add(trip.get());
            } while (service.metric("replan_unread_records") > 0);
            double beside = median(Stream.generate(trip).limit(SAMPLES).toList());

            Runs.report("median alone, ms", alone, "");
            Runs.report("added while the last of the flood is being stored, ms", median(storing) - alone, "");
            Runs.report("added while it waits and is worked off, ms", beside - alone, "at most 200");
            Runs.report("events still waiting at the end", service.metric("replan_backlog"), "at least " + WAITING);
        }
    }

    private static double roundTrip(
            RunningService service, Traffic shop, BlockingQueue<TopicReader.Message> schedules) {
        long began = System.nanoTime();
        service.send(shop.turnover().json());
        try {
            return (requireNonNull(schedules.poll(RunningService.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                                    .nanos()
                            - began)
                    / 1e6;
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static double median(List<Double> figures) {
        return figures.stream().sorted().toList().get(figures.size() / 2);
    }
}

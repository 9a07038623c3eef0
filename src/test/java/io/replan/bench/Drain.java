package io.replan.bench;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.file.EventFiles;
import io.replan.kafka.Topics;
import io.replan.testing.EventStreams;
import io.replan.testing.RunningService;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A fresh service with nothing configured is sent a stream of events for each of 100 shops, all at once. Arguments: files
 * of events, which the shops take in turn; by default, 400 generated events of a plant.
 */
public final class Drain {
    private static final int SHOPS = 100;

    private Drain() {}

    @SuppressWarnings("FutureReturnValueIgnored") // An event that Kafka refused would never be settled.
    public static void main(String... files) {
        List<List<ObjectNode>> streams = files.length == 0
                ? List.of(EventStreams.of("plant", 1, 400).stream()
                        .map(CloudEvents::toJson)
                        .toList())
                : Stream.of(files)
                        .map(file -> EventFiles.read(Path.of(file), null).stream()
                                .map(entry -> (ObjectNode) entry.json().get())
                                .toList())
                        .toList();
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (int at = 0; at < streams.stream().mapToInt(List::size).min().orElseThrow(); at++) {
            for (int shop = 0; shop < SHOPS; shop++) {
                String id = "shop-" + shop;
                ObjectNode event = streams.get(shop % streams.size())
                        .get(at)
                        .put("subject", id)
                        .put("source", id);
                records.add(new ProducerRecord<>(
                        Topics.DEFAULT.events(), id.getBytes(StandardCharsets.UTF_8), Json.bytes(event)));
            }
        }
        try (RunningService service = RunningService.launch(Map.of()).awaitReady()) {
            service.producer().partitionsFor(Topics.DEFAULT.events());
            long began = System.nanoTime();
            records.forEach(record -> service.producer().send(record));
            await().atMost(RunningService.PATIENCE)
                    .pollInterval(Duration.ofMillis(250))
                    .until(() -> service.metric("replan_events_total") >= records.size()
                            && service.metric("replan_unpublished_messages") == 0);
            double seconds = (System.nanoTime() - began) / 1e9;
            Runs.report("events", records.size(), "");
            Runs.report("of them rejected", service.metric("replan_events_total{outcome=\"rejected\"}"), "");
            Runs.report("revisions", service.metric("replan_solve_seconds_count"), "");
            Runs.report(
                    "events a second, from the first sent to the last published",
                    records.size() / seconds,
                    "at least 2000");
        }
    }
}

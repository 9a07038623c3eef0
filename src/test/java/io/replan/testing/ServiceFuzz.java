package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.Audit;
import io.replan.format.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends the fuzzer's inputs the whole way, through Kafka, intake, storage and a worker. A good event follows each. */
public final class ServiceFuzz {
    /** Mutations that apply wear a shop out, so each gets only so many. */
    private static final int INPUTS_A_SHOP = 100;

    private static final int MOST_UNSETTLED = 5000;
    private static final int MOST_VERIFIED = 12;

    private final RunningService service;
    private final Fuzzer fuzzer;
    private final String name;
    private final ObjectNode definition;
    private final Set<String> unsettled = ConcurrentHashMap.newKeySet();
    private final Set<String> applied = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Exception> refusal = new AtomicReference<>();

    public ServiceFuzz(RunningService service, long seed) throws IOException {
        this.service = service;
        this.fuzzer = new Fuzzer(seed);
        this.name = "fuzz-" + seed + "-";
        definition = (ObjectNode) Json.parse(
                Files.readAllLines(Path.of("examples", "machine-shop.jsonl")).get(0), 1);
        definition
                .withObjectProperty("data")
                .withObjectProperty("policy")
                .put("timeBudget", 0)
                .put("improveFor", 0)
                .put("clock", "events");
    }

    /** Returns how many of the inputs applied. Throws unless every good event did, and the histories verify. */
    public int run(int inputs) throws IOException {
        List<String> shops = new ArrayList<>();
        try (TopicReader unused =
                new TopicReader(service.kafka(), service.topics().schedules(), this::take)) {
            for (int input = 0; input < inputs; input++) {
                String shop = name + (input - input % INPUTS_A_SHOP);
                if (input % INPUTS_A_SHOP == 0) {
                    await().atMost(RunningService.PATIENCE)
                            .pollDelay(Duration.ZERO)
                            .until(() -> unsettled.size() < MOST_UNSETTLED);
                    shops.add(shop);
                    define(shop);
                }
                if (input % INPUTS_A_SHOP == 1) {
                    // Either this defines a shop of its own, or the good definition after it does.
                    shop += "-own";
                    shops.add(shop);
                    send(shop, fuzzer.definition(shop, name + "input-" + input));
                    define(shop);
                } else {
                    send(shop, fuzzer.event(shop, name + "input-" + input));
                }
                String id = name + "good-" + input;
                unsettled.add(id);
                send(
                        shop,
                        Json.bytes(Json.object()
                                .put("specversion", "1.0")
                                .put("source", "good")
                                .put("id", id)
                                .put("type", "clock.ticked")
                                .put("subject", shop)
                                .put("time", "2020-01-01T00:00:00Z")
                                .set("data", Json.object().put("force", true))));
            }
            await().atMost(RunningService.PATIENCE)
                    .untilAsserted(() -> assertThat(unsettled).as(this::errors).isEmpty());
        }
        assertThat(refusal.get()).isNull();
        assertThat(errors()).isEmpty();
        Collections.shuffle(shops, new Random(inputs));
        for (String shop : shops.subList(0, Math.min(shops.size(), MOST_VERIFIED))) {
            byte[] history = service.get("/api/shops/" + shop + "/audit").body().getBytes(StandardCharsets.UTF_8);
            assertThat(Audit.check(new ByteArrayInputStream(history), Set.of(), revision -> {})
                            .revisions())
                    .isPositive();
            assertThat(service.get("/api/shops/" + shop + "/dispatch-list").statusCode())
                    .as("the stored state of " + shop)
                    .isEqualTo(200);
        }
        return applied.size();
    }

    private String errors() {
        return service.log()
                .lines()
                .filter(line -> line.contains(" ERROR ") || line.startsWith("\tat "))
                .limit(60)
                .collect(Collectors.joining("\n"));
    }

    private void take(TopicReader.Message message) {
        if (message.key().startsWith(name)) {
            for (String id : message.json().path("causes").findValuesAsText("id")) {
                if (!unsettled.remove(id) && id.startsWith(name + "input-")) {
                    applied.add(id);
                }
            }
        }
    }

    private void define(String shop) {
        send(shop, Json.bytes(definition.put("subject", shop).put("id", shop)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps a failure.
    private void send(String shop, byte[] value) {
        service.producer()
                .send(
                        new ProducerRecord<>(service.topics().events(), shop.getBytes(StandardCharsets.UTF_8), value),
                        (unused, failure) -> refusal.compareAndSet(null, failure));
    }
}

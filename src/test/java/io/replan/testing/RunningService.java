package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.embedded.EmbeddedPostgres;
import io.replan.format.Json;
import io.replan.kafka.Topics;
import io.replan.testing.TopicReader.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.awaitility.core.ConditionTimeoutException;

/** {@code replan serve} as a real process on free ports, seen from outside through HTTP and plain Kafka clients. */
public final class RunningService implements AutoCloseable {
    /** For anything that should happen soon, on a machine that may be very busy. */
    public static final Duration PATIENCE = Duration.ofMinutes(3);

    /** Makes Java start sooner, at the price of slower code later. */
    public static final Map<String, String> QUICK_START = Map.of("-XX:TieredStopAtLevel", "1", "-XX:+UseSerialGC", "");

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static RunningService shared;

    private final Path folder = Scratch.folder();
    private final int port = TestPorts.next();
    private final int kafkaPort = TestPorts.next();
    private final Map<String, String> settings;
    private final List<Message> schedules = new CopyOnWriteArrayList<>();
    private final List<Message> rejections = new CopyOnWriteArrayList<>();
    private final List<TopicReader> readers = new ArrayList<>();
    private Producer<byte[], byte[]> producer;
    private Program program;

    private RunningService(Map<String, String> settings) {
        OwnServers.quietClients();
        this.settings = settings;
        launch();
    }

    /** One with nothing configured, for all tests that can share it by using shops of their own. Do not close it. */
    public static synchronized RunningService shared() {
        if (shared == null) {
            shared = start(Map.of());
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    /** A ready one. A setting is an environment variable, or an option of Java's such as {@code -Dname}. */
    public static RunningService start(Map<String, String> settings) {
        Map<String, String> all = new HashMap<>(QUICK_START);
        all.putAll(settings);
        return launch(all).awaitReady();
    }

    /** One that is still starting, with Java's standard options. */
    public static RunningService launch(Map<String, String> settings) {
        return new RunningService(settings);
    }

    /** Starts it again on the same folder and ports, once its process has ended. */
    public synchronized void launch() {
        program = new Program(
                folder.resolve("output"),
                settings,
                "serve",
                "--data",
                data().toString(),
                "--port",
                String.valueOf(port),
                "--kafka-port",
                String.valueOf(kafkaPort));
    }

    public RunningService awaitReady() {
        await().atMost(PATIENCE).until(() -> !program().isAlive() || isReady());
        assertThat(program().isAlive()).as(this::log).isTrue();
        return this;
    }

    public boolean isReady() {
        try {
            return get("/q/health/ready").statusCode() == 200;
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    public synchronized Program program() {
        return program;
    }

    /** All that it has printed, over all its starts. */
    public String log() {
        return program().output();
    }

    public Path data() {
        return folder.resolve("data");
    }

    public URI uri(String path) {
        return URI.create("http://127.0.0.1:" + port + path);
    }

    /** The settings with which a plain client reaches its broker. */
    public Properties kafka() {
        Properties kafka = new Properties();
        kafka.put("bootstrap.servers", "127.0.0.1:" + kafkaPort);
        settings.forEach((name, value) -> {
            if (name.startsWith("KAFKA_") && !name.startsWith("KAFKA_GROUP_")) {
                kafka.put(
                        name.substring("KAFKA_".length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        value);
            }
        });
        return kafka;
    }

    public Topics topics() {
        return new Topics(
                settings.getOrDefault("REPLAN_TOPICS_EVENTS", Topics.DEFAULT.events()),
                settings.getOrDefault("REPLAN_TOPICS_SCHEDULES", Topics.DEFAULT.schedules()),
                settings.getOrDefault("REPLAN_TOPICS_REJECTED", Topics.DEFAULT.rejected()),
                Topics.DEFAULT.partitions(),
                0);
    }

    public HttpResponse<String> get(String path) {
        return call(HttpRequest.newBuilder(uri(path)));
    }

    public HttpResponse<String> post(String path, String json) {
        return call(HttpRequest.newBuilder(uri(path))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    public HttpResponse<String> call(HttpRequest.Builder request) {
        try {
            return HTTP.send(request.timeout(PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The sum of the Prometheus series whose name and labels begin so. */
    public double metric(String prefix) {
        return get("/q/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(prefix))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    /** Produces an event in structured mode, keyed by its subject, and waits until Kafka has it. */
    public void send(String event) {
        String shop = Json.parse(event, 1).path("subject").asText();
        send(new ProducerRecord<>(
                topics().events(), shop.getBytes(StandardCharsets.UTF_8), event.getBytes(StandardCharsets.UTF_8)));
    }

    public void send(ProducerRecord<byte[], byte[]> record) {
        try {
            producer().send(record).get();
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public synchronized Producer<byte[], byte[]> producer() {
        if (producer == null) {
            producer = producer(kafka());
        }
        return producer;
    }

    /** One that sends at once, takes large events, and outlasts an outage. */
    public static Producer<byte[], byte[]> producer(Properties kafka) {
        Properties all = new Properties();
        all.putAll(kafka);
        all.putAll(Map.of(
                "linger.ms",
                "0",
                "max.request.size",
                "30000000",
                "delivery.timeout.ms",
                "900000",
                "max.block.ms",
                "900000"));
        return new KafkaProducer<>(all, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Waits for a revision to come on the topic, and gives its schedule. */
    public JsonNode awaitRevision(String shop, long revision) {
        String id = shop + "/" + revision;
        return awaitFirst(
                        () -> schedules(shop),
                        message -> id.equals(message.headers().get("ce_id")))
                .json();
    }

    /** Waits for the schedule that an event caused. */
    public JsonNode awaitScheduleAfter(String shop, String eventId) {
        return awaitFirst(
                        () -> schedules(shop),
                        message -> message.json()
                                .path("causes")
                                .findValuesAsText("id")
                                .contains(eventId))
                .json();
    }

    /** Defines a small shop that is solved quickly, and waits for its schedule. */
    public Traffic define(String name) {
        Traffic shop = Traffic.small(name);
        send(shop.defined(Duration.ofMillis(20), Duration.ZERO).json());
        awaitRevision(name, 1);
        return shop;
    }

    /** Sends the shop one more event, and waits until it has applied. */
    public JsonNode goOn(Traffic shop) {
        Traffic.Sent event = shop.turnover();
        send(event.json());
        return awaitScheduleAfter(shop.shop(), event.id());
    }

    /** Waits for exactly so many rejections of a shop, and gives their data. */
    public List<JsonNode> awaitRejections(String shop, int count) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(rejections(shop)).as(this::log).hasSize(count));
        return rejections(shop).stream().map(Message::json).toList();
    }

    public void awaitLog(String... words) {
        await().atMost(PATIENCE).untilAsserted(() -> assertThat(log()).contains(words));
    }

    /** Makes the lists of schedules and rejections start afresh, as they must once a topic is made anew. */
    public synchronized void readTopicsAgain() {
        readers.forEach(TopicReader::close);
        readers.clear();
        schedules.clear();
        rejections.clear();
    }

    /** What has come so far on the schedules topic for a shop. */
    public List<Message> schedules(String shop) {
        return of(shop, schedules);
    }

    /** What has come so far on the rejected topic for a shop. */
    public List<Message> rejections(String shop) {
        return of(shop, rejections);
    }

    @Override
    public synchronized void close() {
        readers.forEach(TopicReader::close);
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
        program.close();
        if (Files.exists(data().resolve("postgres/postmaster.pid"))) {
            // It was killed and not started again. A start stops the orphan.
            try {
                EmbeddedPostgres.start(data(), TestPorts.next()).close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        Scratch.delete(folder);
    }

    private Message awaitFirst(Supplier<List<Message>> messages, Predicate<Message> wanted) {
        try {
            return await().atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> messages.get().stream().filter(wanted).findFirst(), Optional::isPresent)
                    .orElseThrow();
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("The schedule did not come. The service said:\n" + log(), e);
        }
    }

    private synchronized List<Message> of(String shop, List<Message> messages) {
        if (readers.isEmpty()) {
            readers.add(new TopicReader(kafka(), topics().schedules(), schedules::add));
            readers.add(new TopicReader(kafka(), topics().rejected(), rejections::add));
        }
        return messages.stream().filter(message -> message.key().equals(shop)).toList();
    }
}

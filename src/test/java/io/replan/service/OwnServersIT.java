package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.testing.Certificates;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service on a user's servers: Kafka with TLS, SASL and default size limits, and PostgreSQL with TLS. */
class OwnServersIT {
    private static final String SECRET = "a-broker-secret";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"replan\" password=\"%s\"%s;";

    @TempDir
    static Path folder;

    private static OwnServers servers;
    private static Map<String, String> settings;
    private static RunningService service;

    @BeforeAll
    static void start() throws Exception {
        Path keys = Certificates.make(folder, SECRET);
        servers = new OwnServers(Map.of(
                "listener.security.protocol.map", "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.clients.plain.sasl.jaas.config",
                        LOGIN.formatted(SECRET, " user_replan=\"" + SECRET + "\""),
                "ssl.keystore.type", "PKCS12",
                "ssl.keystore.location", keys.toString(),
                "ssl.keystore.password", SECRET,
                "ssl.truststore.type", "PEM",
                "ssl.truststore.location", folder.resolve("server.crt").toString()));
        servers.sql("alter system set ssl_cert_file = '" + folder.resolve("server.crt") + "'");
        servers.sql("alter system set ssl_key_file = '" + folder.resolve("server.key") + "'");
        servers.sql("alter system set ssl = on");
        servers.sql("select pg_reload_conf()");
        settings = servers.settings();
        settings.merge(
                "QUARKUS_DATASOURCE_JDBC_URL",
                "?sslmode=verify-full&sslrootcert="
                        + URLEncoder.encode(folder.resolve("server.crt").toString(), StandardCharsets.UTF_8),
                String::concat);
        Map<String, String> security = Map.of(
                "security.protocol", "SASL_SSL",
                "sasl.mechanism", "PLAIN",
                "sasl.jaas.config", LOGIN.formatted(SECRET, ""),
                "ssl.truststore.type", "PEM",
                "ssl.truststore.location", folder.resolve("server.crt").toString());
        security.forEach((name, value) ->
                settings.put("KAFKA_" + name.toUpperCase(Locale.ROOT).replace('.', '_'), value));
        settings.putAll(Map.of(
                "REPLAN_TOPICS_EVENTS", "plant.in",
                "REPLAN_TOPICS_SCHEDULES", "plant.plans",
                "REPLAN_TOPICS_PARTITIONS", "2",
                "REPLAN_LIMITS_BACKLOG", "5"));
        Map<String, Object> client = new HashMap<>(security);
        client.put("bootstrap.servers", settings.get("KAFKA_BOOTSTRAP_SERVERS"));
        try (Admin admin = Admin.create(client)) {
            admin.createTopics(List.of(new NewTopic("plant.plans", 1, (short) 1)))
                    .all()
                    .get();
        }
        service = RunningService.start(settings);
    }

    @AfterAll
    static void stop() {
        try (OwnServers unused = servers) {
            if (service != null) {
                service.close();
            }
        }
    }

    @Test
    void itUsesThemOverTlsStartsNoneOfItsOwnAndLogsNoSecret() throws Exception {
        service.define("secure");

        assertThat(service.data()).doesNotExist();
        assertThat(servers.sql("select count(*) from pg_stat_ssl where ssl and pid <> pg_backend_pid()"))
                .isNotEqualTo("0");
        assertThat(service.log()).doesNotContain(SECRET, settings.get("QUARKUS_DATASOURCE_PASSWORD"));
        try (Admin admin = Admin.create(service.kafka())) {
            TopicDescription events = admin.describeTopics(List.of("plant.in"))
                    .allTopicNames()
                    .get()
                    .get("plant.in");
            assertThat(events.partitions()).hasSize(2);
        }
    }

    @Test
    void fiftyThousandTasksReachAConsumerThroughATopicWithDefaultLimits() {
        service.send(new Traffic("huge", 10_000, 5, 500, 1)
                .defined(Duration.ofMillis(1), Duration.ZERO)
                .json());

        assertThat(service.awaitRevision("huge", 1).path("tasks").size()).isEqualTo(50_000);
    }

    @Test
    void aScheduleThatFitsInNoWayIsPublishedAsAReference() {
        Random random = new Random(1);
        String orders = IntStream.range(0, 9000)
                .mapToObj(order -> "{\"id\": \"%s\", \"operations\": [{\"id\": \"%s\", \"duration\": 1}]}"
                        .formatted(noise(random), noise(random)))
                .collect(Collectors.joining(","));
        service.send(Traffic.small("dense")
                .event(
                        "shop.defined",
                        "{\"policy\": {\"timeBudget\": 0, \"improveFor\": 0}, \"machines\": [{\"id\": \"m\"}], \"orders\": ["
                                + orders + "]}")
                .json());

        JsonNode head = service.awaitRevision("dense", 1);

        assertThat(head.has("tasks")).isFalse();
        assertThat(service.schedules("dense").get(0).headers())
                .containsEntry("ce_dataref", head.path("dataref").asText());
        assertThat(Json.parse(service.get(head.path("dataref").asText()).body(), 1)
                        .path("tasks")
                        .size())
                .isEqualTo(9000);
    }

    @Test
    void onAFullDiskItSaysSoIsNotReadyAndAcknowledgesNothing() throws Exception {
        Traffic shop = service.define("disk");
        Runnable free = servers.fillDisk("waiting_event");
        Sent event = shop.turnover();
        try (Admin admin = Admin.create(service.kafka())) {
            RecordMetadata sent = service.producer()
                    .send(new ProducerRecord<>("plant.in", event.key(), event.value()))
                    .get();

            await().atMost(RunningService.PATIENCE)
                    .until(() -> !service.isReady() && service.log().contains("No space left on device"));
            // Offsets are committed every second.
            await().during(Duration.ofMillis(1500))
                    .atMost(RunningService.PATIENCE)
                    .until(
                            () -> admin
                                    .listConsumerGroupOffsets("replan")
                                    .partitionsToOffsetAndMetadata()
                                    .get()
                                    .entrySet()
                                    .stream()
                                    .noneMatch(entry -> entry.getKey().partition() == sent.partition()
                                            && entry.getValue().offset() > sent.offset()));
        } finally {
            free.run();
        }
        service.awaitScheduleAfter("disk", event.id());
        service.awaitReady();
    }

    @Test
    void aStuckShopRefusesItsOwnPostsAndHoldsUpNoOther() {
        Traffic stuck = service.define("stuck");
        Traffic healthy = service.define("healthy");
        Runnable free = servers.trigger(
                "before insert", "outbox", "if new.shop = 'stuck' then raise disk_full; end if; return new;");
        Sent last;
        try {
            Stream.generate(stuck::tick).limit(8).forEach(event -> service.send(event.json()));
            last = stuck.tick();
            service.send(last.json());
            await().atMost(RunningService.PATIENCE)
                    .until(() -> service.metric("replan_backlog") >= 9
                            && service.metric("replan_shop_oldest_waiting_seconds{shop=\"stuck\"}") > 3);

            assertThat(service.post("/api/shops/stuck/events", stuck.tick().json())
                            .statusCode())
                    .isEqualTo(429);
            Sent other = healthy.tick();
            assertThat(service.post("/api/shops/healthy/events", other.json()).statusCode())
                    .isEqualTo(202);
            service.awaitScheduleAfter("healthy", other.id());

            servers.sql("update waiting_event set received_at = now() - interval '5 minutes'");
            await().atMost(RunningService.PATIENCE)
                    .until(() -> service.get("/q/health/well").statusCode() == 503);
            assertThat(service.get("/q/health").body())
                    .contains("oldestEventSeconds")
                    .doesNotContain("stuck");
            assertThat(service.isReady()).isTrue();
        } finally {
            free.run();
        }
        service.awaitScheduleAfter("stuck", last.id());
        assertThat(service.rejections("stuck")).as("an outage costs no event").isEmpty();
    }

    private static String noise(Random random) {
        byte[] bytes = new byte[90];
        random.nextBytes(bytes);
        return Base64.getUrlEncoder().encodeToString(bytes);
    }
}

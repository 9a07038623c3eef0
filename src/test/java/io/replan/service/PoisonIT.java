package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.ServiceFuzz;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** What once stopped a shop, or all of them: single events, and topics that go away. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PoisonIT {
    private static OwnServers servers;
    private static RunningService service;

    @BeforeAll
    static void start() {
        servers = new OwnServers(Map.of("create.topic.policy.class.name", TopicPolicy.class.getName()));
        Map<String, String> settings = servers.settings();
        settings.put("-Xmx600m", "");
        service = RunningService.start(settings);
    }

    @AfterAll
    static void stop() {
        try (OwnServers unused = servers) {
            service.close();
        }
    }

    /** First, since it wants a log with no errors. */
    @Test
    @Order(1)
    void aGoodEventAppliesAfterEachOfTheFuzzersInputs() throws IOException {
        assertThat(new ServiceFuzz(service, 1).run(600))
                .as("inputs that applied")
                .isBetween(10, 590);
    }

    @Test
    void namesThatOnlyOneOfJacksonsParsersTakesApplyAndCanBeReadBack() {
        Traffic shop = service.define("names");
        for (String name : List.of("note \\ud83d", "\u6f22".repeat(17_000))) {
            Sent event = shop.event("shop.changed", "{\"meta\": {\"" + name + "\": 1}}");
            assertThat(service.post("/api/shops/names/events", event.json()).statusCode())
                    .isEqualTo(202);
            service.awaitScheduleAfter("names", event.id());
            // This makes the worker load the state, as after a restart.
            servers.sql("update shop set version = version + 1 where id = 'names'");
            service.goOn(shop);
        }
        assertThat(service.get("/api/shops/names/events").statusCode()).isEqualTo(200);
        assertThat(service.rejections("names")).isEmpty();
    }

    @Test
    void ofARecordOf95MegabytesAHashAndAPrefixAreKept() throws Exception {
        Traffic shop = service.define("heavy");
        byte[] value = shop.event("clock.ticked", "{\"pad\": \"" + "x".repeat(95_000_000) + "\"}")
                .value();
        Properties kafka = service.kafka();
        kafka.putAll(Map.of("max.request.size", "100000000", "buffer.memory", "100000000"));
        try (Producer<byte[], byte[]> producer =
                new KafkaProducer<>(kafka, new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>("shop-events", shop.tick().key(), value))
                    .get();
        }
        service.goOn(shop);

        JsonNode rejection = service.awaitRejections("heavy", 1).get(0);
        assertThat(rejection.path("reason").asText())
                .contains(
                        "REPLAN_LIMITS_EVENT_BYTES",
                        HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256").digest(value)));
        assertThat(Base64.getDecoder().decode(rejection.path("original").asText()))
                .isEqualTo(Arrays.copyOf(value, 4096));
        assertThat(Integer.parseInt(servers.sql("select max(length(record)) from history_event where shop = 'heavy'")))
                .isLessThan(8000);
    }

    @Test
    void anEventThatFailsAgainAndAgainIsRejectedAloneWhereverItFails() {
        Traffic shop = service.define("poisoned");
        List<Sent> events = Stream.generate(shop::tick).limit(30).toList();
        List<Runnable> cures = List.of(
                servers.trigger(
                        "before insert",
                        "waiting_event",
                        "if position('\"e6\"' in new.original) > 0 and new.event is not null then raise data_exception; end if; return new;"),
                servers.trigger(
                        "before insert",
                        "history_event",
                        "if new.id = 'e12' and new.revision is not null or new.id = 'e20' then raise program_limit_exceeded; end if; return new;"));
        try {
            assertThat(service.post(
                                    "/api/shops/poisoned/events",
                                    events.stream().map(Sent::json).toList().toString())
                            .statusCode())
                    .isEqualTo(202);
            service.awaitScheduleAfter("poisoned", "e31");
        } finally {
            cures.forEach(Runnable::run);
        }

        List<JsonNode> rejections = service.awaitRejections("poisoned", 3);
        assertThat(rejections.get(0).path("reason").asText()).contains("The database refuses it");
        assertThat(rejections.get(1).path("id").asText()).isEqualTo("e12");
        assertThat(new String(
                        Base64.getDecoder()
                                .decode(rejections.get(2).path("original").asText()),
                        StandardCharsets.UTF_8))
                .contains("e20");
        assertThat(servers.sql("select count(*) from history_event where shop = 'poisoned' and revision > 1"))
                .isEqualTo("27");
    }

    @Test
    void aFailureThatEveryEventWouldMeetCostsNone() {
        Traffic shop = service.define("innocent");
        Sent event = shop.tick();
        Runnable cure = servers.trigger("before insert", "history_revision", "raise 'no revision can be stored';");
        try {
            service.send(event.json());
            await().atMost(RunningService.PATIENCE)
                    .until(() -> service.metric("replan_shop_oldest_waiting_seconds{shop=\"innocent\"}") > 4);
        } finally {
            cure.run();
        }
        service.awaitScheduleAfter("innocent", event.id());
    }

    @Test
    void anEventOnWhichOneInstanceAfterAnotherHasDiedIsRejected() {
        Traffic shop = service.define("fatal");
        for (int deaths : List.of(3, 4)) {
            servers.sql("""
                    insert into waiting_event (shop, instance, record_topic, record_partition, record_offset, original, event, attempts)
                    values ('fatal', gen_random_uuid(), 'shop-events', 0, 0, '%1$s', '%1$s', %2$d)""".formatted(shop.tick().json(), deaths));
        }
        assertThat(service.awaitRejections("fatal", 1).get(0).path("id").asText())
                .isEqualTo("e3");
        service.awaitScheduleAfter("fatal", "e2");
        service.goOn(shop);
    }

    @Test
    void deletedTopicsHoldUpNothingElseAndComeBackFilled() throws Exception {
        Traffic shop = service.define("topics");
        service.define("quiet");
        try (Admin admin = Admin.create(service.kafka())) {
            TopicPolicy.refusesAll = true;
            admin.deleteTopics(List.of("shop-events-rejected")).all().get();
            service.send(shop.event("machine.up", "{\"machine\": \"none\"}").json());
            service.goOn(shop);
            service.goOn(shop);
            await().atMost(RunningService.PATIENCE)
                    .until(() -> service.metric("replan_unpublished_age_seconds{kind=\"rejection\"}") > 0);
            assertThat(service.metric("replan_unpublished_age_seconds{kind=\"schedule\"}"))
                    .isLessThan(5);

            admin.deleteTopics(List.of("shop-events", "shop-schedules")).all().get();
            TopicPolicy.refusesAll = false;
            await().atMost(RunningService.PATIENCE)
                    .until(() -> admin.listTopics().names().get().size() == 3);
        }
        service.readTopicsAgain();
        service.awaitRevision("quiet", 1);
        service.awaitRejections("topics", 1);
        service.goOn(shop);
        service.awaitLog("is not the one that was read before");
    }
}

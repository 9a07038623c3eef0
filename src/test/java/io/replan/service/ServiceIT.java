package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.replan.format.Json;
import io.replan.testing.RunningService;
import io.replan.testing.TopicReader.Message;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** The main job, on the packaged program with nothing configured. */
class ServiceIT {
    private final RunningService service = RunningService.shared();

    @Test
    void anEventOnKafkaComesBackAsARevisedSchedule() {
        Traffic shop = Traffic.small("main-job");
        service.send(shop.event("shop.defined", """
                {"start": "2027-01-04T07:00:00Z", "machines": [{"id": "lathe"}],
                 "orders": [{"id": "A", "operations": [{"id": "turn", "duration": 30, "machines": ["lathe"]}]}]}""").json());
        assertThat(service.awaitRevision("main-job", 1).at("/tasks/0/end").asText())
                .isEqualTo("2027-01-04T07:30:00Z");

        service.send(shop.event("machine.down", "{\"machine\": \"lathe\", \"until\": \"2027-01-04T09:00:00Z\"}")
                .json());

        JsonNode revised = service.awaitRevision("main-job", 2);
        assertThat(revised.at("/tasks/0/end").asText()).isEqualTo("2027-01-04T09:30:00Z");
        assertThat(revised.path("causes").toString()).isEqualTo("[{\"source\":\"mes/main-job\",\"id\":\"e2\"}]");
        Message message = service.schedules("main-job").get(1);
        assertThat(message.headers())
                .containsAllEntriesOf(Map.of(
                        "ce_specversion",
                        "1.0",
                        "ce_type",
                        "schedule.revised",
                        "ce_subject",
                        "main-job",
                        "content-type",
                        "application/json"));
        assertThat(service.get("/api/shops/main-job/revisions/2").body().getBytes(StandardCharsets.UTF_8))
                .isEqualTo(message.value());
    }

    @Test
    void aBinaryEventWithNoKeyDataOrTimeTakesTheRecordsTimeAndCountsOnce() {
        Traffic shop = service.define("binary");
        for (String time : List.of("2027-01-05T08:00:00Z", "2027-01-05T09:00:00Z")) {
            ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                    service.topics().events(),
                    0,
                    Instant.parse(time).minus(Duration.ofDays(3650)).toEpochMilli(),
                    (byte[]) null,
                    (byte[]) null);
            Map.of("specversion", "1.0", "source", "plc", "id", "tick", "type", "clock.ticked", "subject", "binary")
                    .forEach((name, value) ->
                            record.headers().add("ce_" + name, value.getBytes(StandardCharsets.UTF_8)));
            service.send(record);
        }
        Sent last = shop.tick();
        service.send(new ProducerRecord<>(service.topics().events(), 0, null, last.value()));

        service.awaitScheduleAfter("binary", last.id());
        assertThat(causes("binary")).containsExactly("e1", "tick", last.id());
        JsonNode logged =
                Json.parse(service.get("/api/shops/binary/events?source=plc").body(), 1);
        assertThat(logged.findValuesAsText("time")).containsExactly("2017-01-07T08:00:00Z");
    }

    @Test
    void aRepeatHasNoEffectAndTheSameIdWithOtherContentIsReportedOnce() {
        Traffic shop = service.define("repeats");
        Sent change = shop.event("order.changed", "{\"id\": \"o1\", \"weight\": 2}");
        String reworded = change.json().replace("{\"id\": \"o1\", \"weight\": 2}", "{\"weight\": 2.0, \"id\": \"o1\"}");
        String clash = change.json().replace("\"weight\": 2", "\"weight\": 3");
        Sent refused = shop.event("machine.up", "{\"machine\": \"m9\"}");

        Stream.of(change.json(), change.json(), reworded, clash, clash, refused.json())
                .forEach(service::send);

        List<JsonNode> rejections = service.awaitRejections("repeats", 2);
        assertThat(rejections.get(0).path("reason").asText()).contains("same source and id");
        assertThat(rejections.get(0).at("/event/data/weight").asInt()).isEqualTo(3);
        assertThat(rejections.get(1).path("id").asText()).isEqualTo(refused.id());
        service.awaitScheduleAfter("repeats", change.id());
        assertThat(causes("repeats")).containsExactly("e1", change.id());
        assertThat(service.log())
                .contains("shop=\"repeats\" source=\"mes/repeats\" id=\"" + refused.id() + "\" rejected: ");
    }

    @Test
    void badRecordsAreKeptAndReportedAndTheStreamGoesOn() {
        Traffic shop = service.define("bad");
        List<byte[]> values = Arrays.asList(
                null,
                new byte[0],
                new byte[] {'{', (byte) 0xff, (byte) 0xfe, 0},
                bytes("not JSON"),
                bytes("[".repeat(100_000)),
                bytes(shop.tick().json().replace("mes/", "\\u0000")),
                shop.event("order.cancelled", "{\"id\": \"\\u0000\"}").value(),
                shop.event("order.teleported", "{\"a\\u0000\": \"\\ud800\", \"n\": 1e999999999}")
                        .value(),
                shop.event("clock.ticked", "{\"pad\": \"" + "x".repeat(9 << 20) + "\"}")
                        .value());
        values.forEach(
                value -> service.send(new ProducerRecord<>(service.topics().events(), bytes("bad"), value)));
        Sent good = shop.turnover();
        service.send(good.json());

        service.awaitScheduleAfter("bad", good.id());
        List<JsonNode> rejections = service.awaitRejections("bad", values.size());
        assertThat(rejections.get(0).path("reason").asText()).contains("empty");
        assertThat(rejections.get(2).path("reason").asText()).contains("UTF-8");
        assertThat(Base64.getDecoder().decode(rejections.get(2).path("original").asText()))
                .isEqualTo(values.get(2));
        assertThat(rejections.get(8).path("reason").asText()).contains("REPLAN_LIMITS_EVENT_BYTES");
        assertThat(causes("bad")).containsExactly("e1", good.id());
        assertThat(service.log()).doesNotContain("fault of the program");
    }

    @Test
    void aRecordWithAKeyThatIsNoTextIsReportedWithoutAShop() {
        service.send(new ProducerRecord<>(service.topics().events(), new byte[] {0, (byte) 0xff}, bytes("?")));

        await().atMost(RunningService.PATIENCE)
                .untilAsserted(() -> assertThat(service.rejections(""))
                        .anyMatch(message ->
                                message.json().path("original").asText().equals("Pw==")));
    }

    @Test
    void anOrderThatHasLeftStaysClosed() {
        Traffic shop = service.define("closed");
        Sent cancel = shop.event("order.cancelled", "{\"id\": \"o1\"}");
        service.send(cancel.json());
        service.awaitScheduleAfter("closed", cancel.id());

        service.send(shop.event("order.arrived", "{\"id\": \"o1\", \"operations\": [{\"id\": \"a\", \"duration\": 1}]}")
                .json());

        assertThat(service.awaitRejections("closed", 1).get(0).path("reason").asText())
                .contains("cancelled");
    }

    @Test
    void metricsShowLagSolvingGapRejectionsAndTheOutbox() {
        service.define("metrics");

        await().atMost(RunningService.PATIENCE).until(() -> service.metric("replan_solve_seconds_count") > 0);
        assertThat(service.metric("replan_event_lag_seconds_sum")).isPositive();
        assertThat(service.get("/q/metrics").body())
                .contains(
                        "replan_gap_bucket",
                        "replan_events_total{outcome=\"rejected\"}",
                        "replan_outbox_age_seconds",
                        "replan_backlog");
    }

    @Test
    void theExampleAlertsAndTheManualNameOnlyRealMetrics() throws IOException {
        JsonNode rules =
                new YAMLMapper().readTree(Path.of("examples", "alerts.yml").toFile());
        String text = rules.findValuesAsText("expr") + Files.readString(Path.of("docs", "operations.md"));
        // This one has a series only while a shop waits, as in OwnServersIT.
        List<String> names = Pattern.compile("replan_(?!shop_oldest_waiting_seconds)[a-z_]+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();

        assertThat(names).hasSizeGreaterThan(15);
        assertThat(service.get("/q/metrics").body()).contains(names);
    }

    private List<String> causes(String shop) {
        return service.schedules(shop).stream()
                .flatMap(message -> message.json().path("causes").findValuesAsText("id").stream())
                .toList();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}

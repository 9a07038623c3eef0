package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.embedded.EmbeddedPostgres;
import io.replan.format.Json;
import io.replan.store.Schema;
import io.replan.testing.Outcome;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import io.replan.testing.Scratch;
import io.replan.testing.TopicReader.Message;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens while Replan is stopped: events pile up on two partitions, Kafka deletes some, and a backup is put back. */
class RestoreIT {
    private static final int PARTITIONS = 6;

    @TempDir
    Path folder;

    @Test
    void aBackupOfTheRunningDatabaseCatchesUpInOrderAndReportsWhatKafkaNoLongerHas() throws Exception {
        try (OwnServers servers = new OwnServers(Map.of());
                RunningService service = RunningService.start(Map.of(
                        "KAFKA_BOOTSTRAP_SERVERS",
                        servers.settings().get("KAFKA_BOOTSTRAP_SERVERS"),
                        "KAFKA_GROUP_INSTANCE_ID",
                        "one"));
                Admin admin = Admin.create(service.kafka())) {
            Traffic shop = service.define("plant");
            Traffic split = service.define("split");
            Path backup = folder.resolve("monday");
            Outcome.ofReplan("backup", backup, "--data", service.data()).result();
            assertThat(Outcome.ofReplan("backup", backup, "--data", service.data())
                            .err())
                    .contains("exists already");
            service.goOn(shop);
            service.goOn(shop);
            service.program().close();

            List<String> sent = sendOnTwoPartitions(service, split);
            TopicPartition cut = new TopicPartition("shop-events", unusedPartition());
            for (int lost = 0; lost < 3; lost++) {
                service.send(new ProducerRecord<>(cut.topic(), cut.partition(), null, new byte[1]));
            }
            admin.deleteRecords(Map.of(cut, RecordsToDelete.beforeOffset(3)))
                    .all()
                    .get();
            Scratch.delete(service.data().resolve("postgres"));
            Files.move(backup.resolve("postgres"), service.data().resolve("postgres"));
            service.launch();
            service.awaitReady().awaitScheduleAfter("split", sent.get(sent.size() - 1));

            assertThat(service.schedules("split").stream()
                            .flatMap(message -> message.json().path("causes").findValuesAsText("id").stream())
                            .skip(1))
                    .containsExactlyElementsOf(sent);
            await().atMost(RunningService.PATIENCE)
                    .untilAsserted(() -> assertThat(Json.parse(
                                            service.get("/api/shops/plant/events")
                                                    .body(),
                                            1)
                                    .findValues("event"))
                            .extracting(event -> event.path("id").asText())
                            .containsExactly("e1", "e2", "e3"));
            assertThat(service.log())
                    .contains("as after a restore", "Events are missing: Kafka deleted the offsets 0 to 2")
                    .containsOnlyOnce("partitioner=murmur2_random");
            assertThat(service.metric("replan_missed_records")).isEqualTo(3);
            assertThat(Outcome.ofReplan("doctor", "--data", service.data()).result())
                    .contains("deleted 3 records");

            publishesAgainOnRequest(service);
            endsWhenTheSchemaPassesIt(service);
        }
    }

    /** More than one batch, with each event on the other partition than the one before. */
    private static List<String> sendOnTwoPartitions(RunningService service, Traffic shop) throws Exception {
        int usual = partition(shop.shop());
        long began = System.currentTimeMillis() - 60_000;
        List<String> ids = new ArrayList<>();
        List<Future<?>> sends = new ArrayList<>();
        for (int next = 0; next < 2500; next++) {
            Sent event = shop.event(next % 2 == 0 ? "order.held" : "order.resumed", "{\"id\": \"o1\"}");
            ids.add(event.id());
            sends.add(service.producer()
                    .send(new ProducerRecord<>(
                            "shop-events", (usual + next % 2) % PARTITIONS, began + next, event.key(), event.value())));
        }
        for (Future<?> send : sends) {
            send.get();
        }
        return ids;
    }

    private static void publishesAgainOnRequest(RunningService service) {
        List<Message> before = service.schedules("split");
        assertThat(Outcome.ofReplan("republish", "spilt", "--data", service.data())
                        .err())
                .contains("no shop", "split");
        Outcome.ofReplan("republish", "split", "--data", service.data()).result();
        await().atMost(RunningService.PATIENCE)
                .until(() -> service.schedules("split").size() > before.size());
        assertThat(service.schedules("split").get(before.size()).value())
                .isEqualTo(before.get(before.size() - 1).value());
    }

    private static void endsWhenTheSchemaPassesIt(RunningService service) throws Exception {
        EmbeddedPostgres server = EmbeddedPostgres.running(service.data()).orElseThrow();
        try (Handle database = Jdbi.open(server.jdbcUrl(), EmbeddedPostgres.USER, server.password())) {
            String migrate =
                    "insert into flyway_schema_history values (?, ?, 'later', 'SQL', ?, 0, 'replan', now(), 0, true)";
            database.execute(migrate, 901, "901", "V901__add_a_column_rolling.sql");
            assertThat(Schema.tooNew(database)).isEmpty();
            database.execute(migrate, 902, "902", "V902__change_everything.sql");
        }
        assertThat(service.program().exitCode()).isEqualTo(1);
        service.launch();
        assertThat(service.program().exitCode()).isEqualTo(1);
        assertThat(service.log().lines().filter(line -> line.contains("too new")))
                .hasSize(2)
                .allMatch(line -> line.contains("V902"));
    }

    private static int unusedPartition() {
        Set<Integer> used =
                new HashSet<>(List.of(partition("plant"), partition("split"), (partition("split") + 1) % PARTITIONS));
        return IntStream.range(0, PARTITIONS)
                .filter(one -> !used.contains(one))
                .findFirst()
                .orElseThrow();
    }

    private static int partition(String shop) {
        return Utils.toPositive(Utils.murmur2(shop.getBytes(StandardCharsets.UTF_8))) % PARTITIONS;
    }
}

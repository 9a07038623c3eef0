package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.store.history.ScratchDatabase;
import io.replan.testing.Outcome;
import io.replan.testing.Program;
import io.replan.testing.RunningService;
import io.replan.testing.Traffic;
import io.replan.testing.Traffic.Sent;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The end of a shop, and a service that archives. */
class ClosingIT {
    @TempDir
    Path folder;

    @Test
    void aClosedShopGetsATombstoneKeepsItsHistoryAndCanBeErasedAndDefinedAnew() throws IOException {
        RunningService service = RunningService.shared();
        HttpRequest.Builder erase =
                HttpRequest.newBuilder(service.uri("/api/shops/ending")).DELETE();
        assertThat(service.call(erase).statusCode()).isEqualTo(404);
        Traffic shop = service.define("ending");
        assertThat(service.call(erase).statusCode()).isEqualTo(409);

        Sent closing = shop.event("shop.closed", "{}");
        service.post(
                "/api/shops/ending/events",
                List.of(closing.json(), shop.tick().json()).toString());
        service.awaitRejections("ending", 1);
        service.send(shop.retraction(closing.id()).json());

        assertThat(service.awaitRejections("ending", 2))
                .allMatch(rejection -> rejection.path("reason").asText().contains("is closed"));
        await().atMost(RunningService.PATIENCE)
                .until(() -> service.schedules("ending").size() == 3);
        assertThat(service.schedules("ending").get(1).json().at("/causes/0/id").asText())
                .isEqualTo(closing.id());
        assertThat(service.schedules("ending").get(2).value()).isNull();
        assertThat(service.post("/api/shops/ending/what-if", shop.tick().json()).body())
                .contains("is closed");
        assertThat(service.get("/api/shops").body()).contains("\"closed\":true");
        Path history = Files.writeString(
                folder.resolve("history"),
                service.get("/api/shops/ending/audit").body());
        assertThat(Outcome.ofReplan("verify", history).result()).contains("2 events applied, 2 refused");
        Outcome.ofReplan("republish", "ending", "--data", service.data()).result();
        await().atMost(RunningService.PATIENCE)
                .until(() -> service.schedules("ending").size() == 4);
        assertThat(service.schedules("ending").get(3).value()).isNull();

        assertThat(service.call(erase).statusCode()).isEqualTo(204);
        assertThat(service.get("/api/shops/ending/events").statusCode()).isEqualTo(404);
        service.send(
                Traffic.small("ending").defined(Duration.ZERO, Duration.ZERO).json());
        await().atMost(RunningService.PATIENCE)
                .until(() -> service.schedules("ending").size() == 5);
        assertThat(service.schedules("ending").get(4).json().path("revision").asInt())
                .isOne();
    }

    @Test
    void withRetentionOnOldHistoryGoesToFilesAndTheRoutesSaySo() throws IOException {
        Path archives = Files.createDirectory(folder.resolve("archives"));
        assertThat(Program.run(Map.of("REPLAN_RETENTION_AGE", "P90D"), "serve").out())
                .contains("REPLAN_RETENTION_FOLDER");
        try (ScratchDatabase database = new ScratchDatabase();
                Handle session = database.jdbi().open()) {
            Traffic traffic = Traffic.small("old");
            StoredShop shop = new StoredShop(Jdbi.create(session.getConnection()), "old");
            shop.send(traffic.defined(Duration.ZERO, Duration.ZERO));
            for (int revision = 0; revision < 125; revision++) {
                shop.send(Stream.generate(revision < 24 ? traffic::next : traffic::tick)
                        .limit(100)
                        .toArray(Sent[]::new));
            }
            Map<String, String> settings = new HashMap<>(database.settings());
            settings.putAll(Map.of("REPLAN_RETENTION_AGE", "PT1S", "REPLAN_RETENTION_FOLDER", archives.toString()));

            try (RunningService service = RunningService.start(settings)) {
                service.awaitLog("archived in");
                service.goOn(traffic);
                assertThat(service.get("/api/shops/old/revisions/1").body())
                        .contains("has archived revision 1", "from 25 to");
                String order = "?order=" + traffic.openOrders().iterator().next();
                assertThat(Stream.of(
                                "",
                                "/revisions",
                                "/events",
                                "/diff?to=25",
                                "/actuals",
                                "/actuals" + order,
                                "/moves" + order))
                        .allSatisfy(route -> assertThat(
                                        service.get("/api/shops/old" + route).statusCode())
                                .as(route)
                                .isEqualTo(200));
                Path rest = Files.writeString(
                        folder.resolve("rest"),
                        service.get("/api/shops/old/audit").body());
                try (Stream<Path> files = Files.list(archives.resolve("old"))) {
                    assertThat(Outcome.ofReplan("verify", files.findFirst().orElseThrow(), rest)
                                    .result())
                            .contains("12,502 events applied");
                }
            }
        }
    }
}

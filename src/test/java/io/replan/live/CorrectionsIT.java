package io.replan.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.audit.Audit;
import io.replan.audit.FirstRelease;
import io.replan.cli.Main;
import io.replan.format.CloudEvent;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.store.Database;
import io.replan.store.Ticks;
import io.replan.testing.LiveShop;
import io.replan.testing.OwnServers;
import io.replan.testing.RunningService;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Retractions, waiting events and the wall clock in the real service, which starts on a database of release 0.1.0. */
class CorrectionsIT {
    private static final String ORDER = "{'id':'%s','operations':[{'id':'cut','machines':['saw'],'duration':60}]}";
    private static final String SAW =
            "{'machines':[{'id':'saw'}],'policy':{'improveFor':0%s},'orders':[" + ORDER.formatted("A") + "]}";

    private static OwnServers servers;
    private static RunningService service;

    @BeforeAll
    static void start() {
        servers = new OwnServers(Map.of());
        servers.sql(FirstRelease.read("database.sql.gz"));
        service = RunningService.start(servers.settings());
    }

    @AfterAll
    static void stop() {
        service.close();
        servers.close();
    }

    @Test
    void aShopOfTheFirstReleaseOpensWholeAndGoesOn() {
        String before = FirstRelease.read("history.jsonl.gz");
        assertThat(text("turning/audit")).isEqualTo(before);
        assertThat(text("turning")).isEqualTo(FirstRelease.read("state.json"));

        JsonNode ticked = applied("turning", "n1", 610, "clock.ticked", "{}");
        assertThat(task(ticked, "B", "pack").path("quantity").asInt())
                .as("a count of 0 is not counted")
                .isEqualTo(19);
        JsonNode packed = applied("turning", "n2", 620, "operation.completed", "{'order':'C','operation':'pack'}");
        assertThat(packed.path("tasks").findValuesAsText("order"))
                .as("the order with the missed scan")
                .doesNotContain("C");
        JsonNode back = applied("turning", "n3", 630, "event.retracted", "{'source':'mes','id':'e25'}");

        assertThat(back.path("tasks").findValuesAsText("order"))
                .as("the order that was cancelled")
                .contains("D")
                .doesNotContain("C", "E");

        String after = text("turning/audit");
        assertThat(after).startsWith(before.substring(0, before.indexOf("{\"kind\":\"end")));
        assertThat(FirstRelease.verify(after).applied()).isEqualTo(28);
    }

    @Test
    void theLogShowsWhoTookBackWhatAndTheOrderCanCloseAgain() {
        applied("undo", "1", 0, "shop.defined", SAW.formatted(""));
        applied("undo", "2", 5, "operation.completed", "{'order':'A','operation':'cut'}");
        JsonNode preview = json(service.post(
                        "/api/shops/undo/what-if",
                        event("undo", "w", minute(6), "event.retracted", "{'source':'undo','id':'2'}"))
                .body());
        assertThat(preview.at("/schedule/tasks/0/order").asText()).isEqualTo("A");

        assertThat(applied("undo", "3", 6, "event.retracted", "{'source':'undo','id':'2'}")
                        .path("tasks"))
                .hasSize(1);

        assertThat(outcome("undo", "2").at("/retractedBy/id").asText()).isEqualTo("3");
        assertThat(outcome("undo", "3").at("/retracts/text").asText()).isEqualTo("operation.completed A cut");
        assertThat(get("undo/actuals").at("/tasks/0").has("actual")).isFalse();
        StringWriter printed = new StringWriter();
        Main.run(
                new PrintWriter(printed),
                new PrintWriter(printed),
                "audit",
                "retractions",
                "undo",
                "--url",
                service.uri("").toString());
        assertThat(printed.toString()).contains("undo took back, in revision 3", "operation.completed A cut");
        applied("undo", "4", 7, "order.cancelled", "{'id':'A'}");
        assertThat(send("undo", "5", minute(8), "order.held", "{'id':'A'}")
                        .path("reason")
                        .asText())
                .contains("is cancelled");
        assertThat(send("undo", "6", minute(9), "event.retracted", "{'source':'undo','id':'5'}")
                        .path("reason")
                        .asText())
                .contains("was rejected");
    }

    /** The service replays from the database and the audit from memory, and every state's hash must agree. */
    @Test
    void disobedientFloorsLeaveHistoriesThatVerify() {
        long retractions = 0;
        for (int seed = 1; seed <= 6; seed++) {
            String name = "floor-" + seed;
            DisobedientFloor floor = new DisobedientFloor(seed);
            LiveShop model = new LiveShop(5);
            CloudEvent next = model.event(
                    0,
                    "shop.defined",
                    floor.shop().replace("'policy':{", "'policy':{'improveFor':0,'timeBudget':'PT0.005S',"));
            for (int turn = 1; turn <= 90; turn++) {
                model.take(List.of(next));
                service.send(event(
                        name,
                        next.id(),
                        Instant.ofEpochSecond(next.time()),
                        next.type(),
                        next.data().toString().replace("\"source\":\"test\"", "\"source\":\"" + name + "\"")));
                if (turn % 3 == 0) {
                    outcome(name, next.id());
                }
                DisobedientFloor.Happening happening = floor.next(model.state());
                next = model.event(happening.minute(), happening.type(), happening.data());
            }
            FirstRelease.verify(text(name + "/audit"));
            retractions += get(name + "/events?outcome=applied&type=event.retracted")
                    .path("events")
                    .size();
        }
        assertThat(retractions).isGreaterThan(5);
    }

    @Test
    void aWaitingEventSurvivesACrashAndTakesEffectOnceOrIsRejected() {
        applied("early", "1", 0, "shop.defined", SAW.formatted(",'waitForOrders':30"));
        assertThat(send("early", "2", minute(1), "operation.started", "{'order':'B','operation':'cut'}")
                        .path("outcome")
                        .asText())
                .isEqualTo("waiting");
        send("early", "3", minute(2), "order.held", "{'id':'never'}");
        assertThat(get("early/events?outcome=waiting").path("events")).hasSize(2);
        assertThat(get("early/events?outcome=rejected").path("events")).isEmpty();

        service.program().kill();
        service.launch();
        service.awaitReady();
        service.send(event("early", "2", minute(1), "operation.started", "{'order':'B','operation':'cut'}"));
        JsonNode arrived = applied("early", "4", 10, "order.arrived", ORDER.formatted("B"));

        assertThat(arrived.path("causes").findValuesAsText("id")).containsExactly("4", "2");
        assertThat(task(arrived, "B", "cut").path("start").asText())
                .isEqualTo(minute(1).toString());
        applied("early", "5", 40, "clock.ticked", "{}");
        await().atMost(RunningService.PATIENCE)
                .until(() -> !service.rejections("early").isEmpty());
        assertThat(service.rejections("early").get(0).json().path("id").asText())
                .isEqualTo("3");
        assertThat(get("early/events").path("events").findValuesAsText("outcome"))
                .containsExactly("applied", "applied", "applied", "applied", "rejected");
        Audit.Report report = FirstRelease.verify(text("early/audit"));
        assertThat(List.of(report.applied(), report.rejected())).containsExactly(4L, 1L);
    }

    @Test
    void aWallClockTicksOnceAMinuteWhereThatChangesThePlanAndRefusesTheFuture() {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MINUTES);
        send("idle", "1", now.minusSeconds(600), "shop.defined", "{'policy':{'clock':'wall'}}");
        send("wall", "1", now.minusSeconds(600), "shop.defined", SAW.formatted(",'clock':'wall'"));
        assertThat(send("wall", "2", now.plusSeconds(3600), "order.held", "{'id':'A'}")
                        .path("reason")
                        .asText())
                .contains("after the event arrived");

        // Two more instances look at the same minute as the service does.
        Map<String, String> settings = servers.settings();
        Jdbi jdbi = Jdbi.create(
                settings.get("QUARKUS_DATASOURCE_JDBC_URL"),
                settings.get("QUARKUS_DATASOURCE_USERNAME"),
                settings.get("QUARKUS_DATASOURCE_PASSWORD"));
        long stored = Stream.of(1, 2)
                .parallel()
                .flatMap(
                        unused -> new Ticks(new Database(jdbi, UUID.randomUUID())).store(now.getEpochSecond()).stream())
                .count();
        assertThat(stored).isLessThanOrEqualTo(1);

        await().atMost(RunningService.PATIENCE)
                .until(() -> !Instant.parse(
                                get("wall/schedule").at("/tasks/0/start").asText())
                        .isBefore(now));
        assertThat(get("wall/events?type=clock.ticked").path("events").findValuesAsText("time"))
                .isNotEmpty()
                .doesNotHaveDuplicates();
        assertThat(get("idle/events").path("events")).hasSize(1);
        FirstRelease.verify(text("wall/audit"));
    }

    private static JsonNode applied(String shop, String id, long minute, String type, String data) {
        JsonNode entry = send(shop, id, minute(minute), type, data);
        assertThat(entry.path("outcome").asText()).as(entry::toString).isEqualTo("applied");
        return get(shop + "/revisions/" + entry.path("revision"));
    }

    private static JsonNode send(String shop, String id, Instant time, String type, String data) {
        service.send(event(shop, id, time, type, data));
        return outcome(shop, id);
    }

    private static JsonNode outcome(String shop, String id) {
        return await().atMost(RunningService.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> get(shop + "/events?id=" + id).at("/events/0"), entry -> !entry.isMissingNode());
    }

    private static String event(String shop, String id, Instant time, String type, String data) {
        return Json.text(CloudEvents.toJson(
                new CloudEvent(shop, id, type, shop, time.getEpochSecond(), json(data.replace('\'', '"')))));
    }

    private static JsonNode task(JsonNode schedule, String order, String operation) {
        return schedule.path("tasks")
                .valueStream()
                .filter(task -> task.path("order").asText().equals(order)
                        && task.path("operation").asText().equals(operation)
                        && task.path("batch").asInt() == 1)
                .findFirst()
                .orElseThrow();
    }

    private static Instant minute(long minute) {
        return Instant.ofEpochSecond(LiveShop.START + 60 * minute);
    }

    private static JsonNode get(String path) {
        return json(text(path));
    }

    private static String text(String path) {
        return service.get("/api/shops/" + path).body();
    }

    private static JsonNode json(String text) {
        return Json.parse(text, 1);
    }
}

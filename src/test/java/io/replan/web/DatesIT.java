package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.testing.Outcome;
import io.replan.testing.RunningService;
import io.replan.testing.Story;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The routes that a planner uses: promises, risk, and the next day's export. */
class DatesIT {
    @Test
    void aPromiseGivesBothDatesAndStoresNothing() {
        Api api = defined("dates-promise");
        String order =
                "{\"id\": \"R\", \"operations\": [{\"id\": \"turn\", \"duration\": 60, \"machines\": [\"lathe\"]}]}";
        JsonNode answer = api.post("/promise?timeBudget=PT2S", order, 200);
        assertThat(answer.at("/earliest/end").asText()).isEqualTo("2027-01-04T07:00:00Z");
        assertThat(answer.at("/earliest/harms/0/tardiness").asInt()).isEqualTo(30);
        assertThat(answer.at("/harmless/end").asText()).isEqualTo("2027-01-04T08:00:00Z");
        assertThat(api.post("/promise?time=2027-01-04T09:00:00Z", order, 200)
                        .at("/harmless/end")
                        .asText())
                .isEqualTo("2027-01-04T11:00:00Z");
        assertThat(api.post("/promise", order.replace("lathe", "lath"), 400)
                        .path("error")
                        .asText())
                .contains("Did you mean \"lathe\"");
        assertThat(api.post("/promise", order.replace("\"R\"", "\"A\""), 400)
                        .path("error")
                        .asText())
                .contains("open already");
        api.post("/promise", "[1]", 400);
        assertThat(api.get("/events").path("events")).hasSize(1);
    }

    @Test
    void aPreviewNamesWhatGetsLaterAndAPinThatCannotHold() {
        JsonNode answer = defined("dates-preview").post("/what-if?workingTime=true", """
                [{"type": "operation.pinned", "data": {"order": "A", "operation": "cut", "start": "2027-01-04T06:15:00Z"}},
                 {"type": "machine.down", "time": "2027-01-04T06:05:00Z", "data": {"machine": "lathe", "until": "2027-01-04T06:20:00Z"}}]""", 200);
        assertThat(answer.path("later").toString())
                .isEqualTo("[{\"id\":\"A\",\"end\":\"2027-01-04T07:50:00Z\",\"tardiness\":0,\"by\":20}]");
        assertThat(answer.path("brokenPins").findValuesAsText("operation")).containsExactly("cut");
        assertThat(answer.path("asOfBefore").asText()).isEqualTo("2027-01-04T06:00:00Z");
        assertThat(answer.at("/workingTime/calendars/0/closed")).isNotEmpty();
    }

    @Test
    void riskLearnsFromActualsOnceThereAreEnoughAndFinishedOrdersAreFound() {
        Api api = new Api(RunningService.shared(), "dates-risk");
        String orders = IntStream.rangeClosed(0, 30)
                .mapToObj(at ->
                        "{\"id\": \"wo-%d\", \"due\": 610, \"operations\": [{\"id\": \"a\", \"duration\": 10, \"machines\": [\"m\"]}]}"
                                .formatted(at))
                .collect(Collectors.joining(","));
        api.post("/events", Story.event(api.shop(), "d", "shop.defined", "06:00", """
                {"policy": {"improveFor": 0, "timeBudget": 0}, "machines": [{"id": "m"}], "orders": [%s]}""".formatted(orders)), 202);
        api.awaitOutcome("d");
        assertThat(api.get("/risk?variation=0.3").path("variation").toString())
                .isEqualTo("{\"source\":\"parameter\",\"samples\":0,\"mean\":1,\"spread\":0.3}");
        List<String> reports = new ArrayList<>();
        for (int at = 0; at < 30; at++) {
            String task = "{\"order\": \"wo-%d\", \"operation\": \"a\", \"machine\": \"m\"}".formatted(at);
            LocalTime start = LocalTime.of(6, 0).plusMinutes(20L * at);
            reports.add(Story.event(api.shop(), "s" + at, "operation.started", start.toString(), task));
            reports.add(Story.event(
                    api.shop(),
                    "c" + at,
                    "operation.completed",
                    start.plusMinutes(20).toString(),
                    task));
        }
        api.post("/events", reports.toString(), 202);
        api.awaitOutcome("c29");
        JsonNode risk = api.get("/risk");
        assertThat(risk.path("variation").toString())
                .isEqualTo("{\"source\":\"actuals\",\"samples\":30,\"mean\":2,\"spread\":0}");
        assertThat(risk.path("orders").toString()).isEqualTo("""
                [{"id":"wo-30","end":"2027-01-04T16:10:00Z","onTime":0,"p50":"2027-01-04T16:20:00Z","p90":"2027-01-04T16:20:00Z"}]""");
        assertThat(api.get("/risk?source=parameter&variation=0")
                        .at("/orders/0/onTime")
                        .asInt())
                .isEqualTo(1);
        assertThat(api.get("/risk?revision=1").at("/variation/samples").asInt()).isZero();
        assertThat(api.error("/risk?variation=20", 400)).contains("from 0 to 1");

        JsonNode closed = api.get("/closed-orders?search=WO-2").path("orders");
        assertThat(closed).hasSize(11);
        assertThat(closed.path(0).toString()).contains("\"wo-2\"", "finished", "revision");
    }

    @Test
    void anUploadNamesItsColumnsAlsoWhereItFails() {
        JsonNode refusal = new Api(RunningService.shared(), "dates-columns")
                .upload("", "a.csv", "Ref,machine,duration\nA,saw,5\n", 400);
        assertThat(refusal.at("/columns/missing").toString()).isEqualTo("[\"order\"]");
        assertThat(refusal.at("/columns/headings/0/likely/0").asText()).isEqualTo("order");
    }

    @Test
    void sendBringsAShopUpToDateAndRemembersItsMapping(@TempDir Path folder) throws IOException {
        Api api = defined("dates-send");
        Path mapping = Files.writeString(folder.resolve("map.json"), "{\"Réf\": \"order\"}");
        Path export = Files.writeString(folder.resolve("export.csv"), "Réf,machine,duration\nB,mill,5\n");
        assertThat(api.upload("?missing=cancel", "a.csv", "order,machine,duration\nB,mill,5\n", 200)
                        .at("/sync/missing/0")
                        .asText())
                .isEqualTo("A");
        assertThat(send(api, export, "--mapping", mapping, "--missing=complete"))
                .contains("new (1): B", "missing, to complete (1): A", "orders.synced");
        Files.writeString(export, "Réf,machine,duration\nB,mill,7\n");
        assertThat(send(api, export, "--dry-run")).contains("changed (1): B (operations)");
        assertThat(api.get("").path("orders").toString())
                .contains("\"duration\":5")
                .doesNotContain("\"A\"");
    }

    private static String send(Api api, Path file, Object... flags) {
        List<Object> arguments = new ArrayList<>(List.of(
                "send", file, "--shop", api.shop(), "--url", api.service().uri("")));
        arguments.addAll(List.of(flags));
        return Outcome.ofReplan(arguments.toArray()).result();
    }

    private static Api defined(String shop) {
        Api api = new Api(RunningService.shared(), shop);
        api.post("/events", Story.events(shop).get(0), 202);
        api.awaitOutcome("e1");
        return api;
    }
}

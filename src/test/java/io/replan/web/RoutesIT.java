package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.format.ScheduleJson;
import io.replan.format.ShopJson;
import io.replan.schedule.Schedule;
import io.replan.schedule.Verifier;
import io.replan.shop.Shop;
import io.replan.testing.Story;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The routes that a dispatcher uses. */
class RoutesIT {
    private static Api api;

    @BeforeAll
    static void liveTheStory() {
        api = Api.withStory("routes/Süd 1+;%");
    }

    @Test
    void listsAShopWithItsHealth() {
        JsonNode shop = api.get("/api/shops")
                .path("shops")
                .valueStream()
                .filter(each -> each.path("id").asText().equals(api.shop()))
                .findFirst()
                .orElseThrow();
        assertThat(shop.toString())
                .contains("\"revision\":5", "\"orders\":2", "\"tasks\":3", "\"late\":0", "Europe/Berlin");
        assertThat(api.get("/api/session").path("signedIn").asBoolean()).isTrue();
    }

    @Test
    void theStateAndTheScheduleFitEachOther() {
        Shop shop = ShopJson.read(api.get(""), 0);
        Schedule schedule = ScheduleJson.read(api.text("/schedule").getBytes(StandardCharsets.UTF_8));
        assertThat(schedule.revision()).isEqualTo(5);
        assertThat(Verifier.faults(shop, schedule)).isEmpty();
    }

    @Test
    void givesOffShiftTimeAndDowntime() {
        assertThat(api.get("/working-time?from=2027-01-04T07:00&until=2027-01-05T12:00")
                        .path("machines"))
                .isEqualTo(Json.parse("""
                [{"id": "lathe", "closed": [{"from": "2027-01-04T18:00:00Z", "until": "2027-01-05T06:00:00Z"}],
                  "downtime": [{"from": "2027-01-04T07:15:00Z", "until": "2027-01-04T09:00:00Z", "reason": "Spindel überhitzt"}]},
                 {"id": "mill", "closed": [], "downtime": []}]""", 1));
        assertThat(api.get("/working-time").path("from").asText()).isEqualTo("2027-01-04T06:10:00Z");
        assertThat(api.error("/working-time?from=2027-01-05&until=2027-01-04", 400))
                .startsWith("until:");
    }

    @Test
    void theDispatchListHasOpenWorkAndNoFormula() {
        assertThat(api.text("/dispatch-list?machine=mill").lines()).hasSize(3).anyMatch(row -> row.contains("'=B"));
        assertThat(api.text("/dispatch-list?machine=lathe").lines()).hasSize(1);
        assertThat(api.text("/dispatch-list?revision=1").lines()).hasSize(3);
        assertThat(api.error("/dispatch-list?machine=mil", 404)).contains("\"mill\"");
    }

    @Test
    void whatIfNamesTheOrdersThatBecomeLateAndStoresNothing() {
        String before = api.text("/audit");
        JsonNode answer = api.post("/what-if?timeBudget=PT0.1S", """
                [{"type": "order.cancelled", "data": {"id": "nothing"}},
                 {"type": "machine.down", "data": {"machine": "mill", "until": "2027-01-04T09:00:00Z"}}]""", 200);
        assertThat(answer.path("becomeLate").toString())
                .isEqualTo("[{\"id\":\"A\",\"end\":\"2027-01-04T09:30:00Z\",\"tardiness\":90}]");
        assertThat(answer.at("/schedule/changes/shifted").findValuesAsText("order"))
                .containsExactly("A");
        assertThat(answer.path("rejected").findValuesAsText("index")).containsExactly("0");
        assertThat(api.post("/what-if", "{\"type\":\"machine.down\",\"data\":{\"machine\":\"mill\"}}", 200)
                        .path("becomeBlocked"))
                .hasSize(2);
        assertThat(api.text("/audit")).isEqualTo(before);
        assertThat(api.post("/what-if?timeBudget=PT1H", "{}", 400).path("error").asText())
                .contains("PT10S");
    }

    @Test
    void anUploadIsPreviewedAndCanThenDefineTheShop() {
        Api fresh = new Api(api.service(), "routes-upload");
        JsonNode preview = fresh.upload(
                "?start=2027-01-04T06:00:00Z",
                "orders.csv",
                "order;operation;machine;duration\nA;turn;lathe;1,5\n",
                200);
        assertThat(preview.at("/schedule/tasks/0/end").asText()).isEqualTo("2027-01-04T06:01:30Z");
        assertThat(preview.path("exists").asBoolean()).isFalse();
        fresh.error("", 404);
        fresh.post(
                "/events",
                Story.event(fresh.shop(), "d", "shop.defined", "06:00", Json.text(preview.path("document"))),
                202);
        assertThat(fresh.awaitOutcome("d").path("outcome").asText()).isEqualTo("applied");
        assertThat(fresh.upload("", "orders.csv", "order,operation,machine,duration\nA,turn,lathe,soon\n", 400)
                        .path("error")
                        .asText())
                .contains("soon");
    }

    @Test
    void oneBadEnvelopeKeepsTheWholeListFromBeingSent() {
        Api other = new Api(api.service(), "routes-list");
        String good = Story.event(other.shop(), "good", "clock.ticked", "06:00", "{}");
        JsonNode refusal = other.post("/events", "[" + good + ",{\"source\":\"s\",\"id\":\"1\"},7]", 400);
        assertThat(refusal.findValuesAsText("place")).containsExactly("[1].type", "[2]");
        other.post("/events", "{\"source\":\"routes\",\"id\":\"last\",\"type\":\"clock.ticked\"}", 202);
        other.awaitOutcome("last");
        assertThat(other.get("/events").path("events")).hasSize(1);
    }

    @Test
    void badBodiesAreExplained() {
        for (String body : List.of("", "[]", "{", "[".repeat(5000))) {
            assertThat(api.post("/events", body, 400).path("faults")).isNotEmpty();
        }
        assertThat(api.post("/events", " ".repeat(PostedEvents.LARGEST_BODY + 1), 413)
                        .path("error")
                        .asText())
                .contains("REPLAN_LIMITS_EVENT_BYTES");
    }

    @Test
    void badAddressesAreExplained() {
        assertThat(api.error("/api/shops/nowhere/schedule", 404)).contains("\"nowhere\"");
        api.error("/api/shops/no%00where/schedule", 404);
        api.error("/api/shops/nowhere/updates", 404);
        assertThat(api.error("/revisions/6", 404)).contains("from 1 to 5");
        assertThat(api.error("/revisions/last", 400)).contains("\"last\"");
        assertThat(api.error("/schedule?revison=1", 400)).contains("\"revision\"");
        assertThat(api.error("/schedule?revision=1&asOf=2027-01-04", 400)).contains("Give one of them");
        assertThat(api.error("/events?limit=0", 400)).contains("from 1 to 1000");
        api.error("/events?id=%00", 400);
        assertThat(api.service().get(api.path("/nothing")).statusCode()).isEqualTo(404);
    }

    @Test
    void everyParameterInOpenApiIsKnownToItsRoute() {
        assertThat(api.service().get("/q/openapi").body()).contains("/api/shops/{shop}/what-if", "becomeLate");
        for (OpenApi.Route route : OpenApi.routes()) {
            for (String name : route.method().equals("GET") ? route.queryParameters() : List.<String>of()) {
                assertThat(api.error(route.path().replace("{shop}", "any") + "?" + name + "=", 400))
                        .startsWith(name + ": Give it one value");
            }
        }
    }

    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void tellsOfTheLatestRevisionAndThenOfEachNewOne() throws Exception {
        Api live = new Api(api.service(), "routes-live");
        live.post("/events", Story.events(live.shop()).get(0), 202);
        live.awaitOutcome("e1");
        HttpRequest request = HttpRequest.newBuilder(api.service().uri(live.path("/updates")))
                .version(HttpClient.Version.HTTP_1_1)
                .build();
        try (Stream<String> lines = HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofLines())
                .body()) {
            Iterator<String> data =
                    lines.filter(line -> line.contains("{\"revision\"")).iterator();
            assertThat(data.next()).endsWith("{\"revision\":1}");
            live.post("/events", Story.events(live.shop()).get(1), 202);
            assertThat(data.next()).endsWith("{\"revision\":2}");
        }
    }
}

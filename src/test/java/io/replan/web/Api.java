package io.replan.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.testing.RunningService;
import io.replan.testing.Story;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;

/** Calls the shared service's routes for one shop, and holds every answer to the OpenAPI document. */
record Api(RunningService service, String shop) {
    /** A shop that has lived the {@link Story}, with a revision for each applied event. */
    static Api withStory(String shop) {
        Api api = new Api(RunningService.shared(), shop);
        List<String> events = Story.events(shop);
        for (int at = 0; at < events.size(); at++) {
            api.post("/events", events.get(at), 202);
            api.awaitOutcome("e" + (at + 1));
        }
        return api;
    }

    String path(String route) {
        return route.startsWith("/api/")
                ? route
                : "/api/shops/"
                        + URLEncoder.encode(shop, StandardCharsets.UTF_8).replace("+", "%20") + route;
    }

    JsonNode awaitOutcome(String id) {
        return await().atMost(RunningService.PATIENCE)
                .pollInterval(Duration.ofMillis(30))
                .until(() -> get("/events?id=" + id).at("/events/0"), entry -> !entry.isMissingNode());
    }

    JsonNode get(String route) {
        return Json.parse(text(route), 1);
    }

    String text(String route) {
        return checked(service.get(path(route)), 200).body();
    }

    /** The message with which a route refuses. */
    String error(String route, int status) {
        return Json.parse(checked(service.get(path(route)), status).body(), 1)
                .path("error")
                .asText();
    }

    JsonNode post(String route, String body, int status) {
        return Json.parse(checked(service.post(path(route), body), status).body(), 1);
    }

    JsonNode upload(String query, String name, String content, int status) {
        String form = "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"%s\"\r\n\r\n%s\r\n--b--\r\n"
                .formatted(name, content);
        HttpRequest.Builder request = HttpRequest.newBuilder(service.uri(path("/upload" + query)))
                .header("Content-Type", "multipart/form-data; boundary=b")
                .POST(HttpRequest.BodyPublishers.ofString(form));
        return Json.parse(checked(service.call(request), status).body(), 1);
    }

    private HttpResponse<String> checked(HttpResponse<String> response, int status) {
        assertThat(response.statusCode())
                .as(() -> response.uri() + " " + response.body() + service.log())
                .isEqualTo(status);
        OpenApi.Route route = OpenApi.routes().stream()
                .filter(each ->
                        each.matches(response.request().method(), response.uri().getRawPath()))
                .findFirst()
                .orElseThrow();
        assertThat(OpenApi.faults(
                        route,
                        status,
                        response.headers().firstValue("Content-Type").orElse(""),
                        response.body()))
                .isEmpty();
        return response;
    }
}

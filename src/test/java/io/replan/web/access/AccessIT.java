package io.replan.web.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.testing.RunningService;
import io.replan.testing.Story;
import io.replan.web.OpenApi;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A service with both API tokens and OpenID Connect. */
class AccessIT {
    private static final String ALL = "secret-of-all-${shops}";
    private static final String READER = "secret-of-the-reader";
    private static final String DISPATCHER = "secret-of-the-dispatcher";
    private static final String ELSEWHERE = "secret-of-another-shop";
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private static MockIssuer issuer;
    private static RunningService service;
    private static List<String> wrongTokens;

    @BeforeAll
    static void start() throws IOException {
        issuer = new MockIssuer();
        service = RunningService.start(Map.of(
                "REPLAN_ACCESS_TOKENS",
                "admin:%s:dispatch, rita:%s:read@plant, dan:%s:dispatch@plant, eve:%s:dispatch@rigs"
                        .formatted(ALL, READER, DISPATCHER, ELSEWHERE),
                "REPLAN_ACCESS_ORIGINS",
                "https://replan.example/",
                "QUARKUS_OIDC_AUTH_SERVER_URL",
                issuer.url(),
                "QUARKUS_OIDC_CREDENTIALS_SECRET",
                "secret-of-the-client-of-32-letters"));
        for (String shop : List.of("plant", "rigs")) {
            service.send(Story.events(shop).get(0));
            service.awaitRevision(shop, 1);
        }
        wrongTokens = List.of(
                READER + "x",
                issuer.sign(dispatching().put("exp", Instant.now().getEpochSecond() - 600)),
                issuer.sign(dispatching().put("aud", "another-program")),
                issuer.sign(dispatching().put("iss", "another-issuer")),
                MockIssuer.sign(dispatching(), MockIssuer.newKeys()));
    }

    @AfterAll
    static void stop() {
        try {
            assertThat(service.log()).doesNotContain("secret-of-");
        } finally {
            service.close();
            issuer.close();
        }
    }

    static Stream<OpenApi.Route> guardedRoutes() {
        return OpenApi.routes().stream().filter(route -> !route.isOpen());
    }

    @ParameterizedTest
    @MethodSource("guardedRoutes")
    void refusesMissingAndWrongCredentials(OpenApi.Route route) throws Exception {
        assertThat(status(route)).isEqualTo(401);
        for (String token : wrongTokens) {
            assertThat(status(route, bearer(token))).as(token).isEqualTo(401);
        }
        assertThat(status(route, "Authorization", "Basic cml0YTp4")).isEqualTo(401);
        assertThat(status(route, "Cookie", "replan_session=9999999999.wrong")).isEqualTo(401);
        assertThat(status(route, "Cookie", "q_session=wrong")).isEqualTo(401);
    }

    @ParameterizedTest
    @MethodSource("guardedRoutes")
    void refusesTooWeakCredentialsAndServesSufficientOnes(OpenApi.Route route) throws Exception {
        if (route.method().equals("DELETE")) {
            assertThat(Stream.of(ALL, jwt("replan-admin@rigs")))
                    .allSatisfy(
                            token -> assertThat(status(route, bearer(token))).isEqualTo(403));
            assertThat(status(route, bearer(jwt("replan-admin@plant"))))
                    .as("the shop is open")
                    .isEqualTo(409);
            return;
        }
        boolean reading = route.method().equals("GET");
        List<String> weak = new ArrayList<>(List.of(jwt(), jwt("dispatch", "replan-owner", "/other/replan-dispatch")));
        List<String> enough = new ArrayList<>(
                List.of(ALL, DISPATCHER, jwt("replan-dispatch@plant"), jwt("/replan-dispatch"), jwt("replan-admin")));
        (route.path().contains("{shop}") ? weak : enough).addAll(List.of(ELSEWHERE, jwt("replan-dispatch@rigs")));
        (reading ? enough : weak).addAll(List.of(READER, jwt("replan-read")));
        for (String token : weak) {
            assertThat(status(route, bearer(token))).as(token).isEqualTo(403);
        }
        for (String token : enough) {
            // What is posted here is no event, so a served post is bad input.
            assertThat(status(route, bearer(token))).as(token).isEqualTo(reading ? 200 : 400);
        }
    }

    @Test
    void healthAndOpenApiAreOpenAndMetricsNeedEveryShop() {
        assertThat(Stream.of("/q/health/ready", "/q/health/live", "/q/openapi", "/api/session")
                        .map(service::get))
                .allMatch(response -> response.statusCode() == 200);
        assertThat(Stream.of("/q/metrics", "/q/metrics/prometheus", "/q/health/../metrics", "//q/metrics")
                        .map(service::get))
                .allMatch(response -> response.statusCode() == 401);
        assertThat(get("/q/metrics", bearer(DISPATCHER)).statusCode()).isEqualTo(403);
        assertThat(get("/q/metrics", bearer(jwt("replan-read"))).statusCode()).isEqualTo(200);
    }

    @Test
    void theLogTellsWhyACallerWasRefusedAndQuotesNoToken() {
        Stream.concat(wrongTokens.stream(), Stream.of(jwt("planners"), ELSEWHERE))
                .forEach(token -> get("/api/shops/unknown", bearer(token)));

        assertThat(service.log())
                .doesNotContain("eyJ")
                .contains("no longer valid", "another-program", "another-issuer", "signature")
                .contains(
                        "no role with the prefix replan- among [planners]",
                        "\"eve\" needs read, and has dispatch@rigs");
    }

    @Test
    void theListShowsOnlyTheCallersShops() {
        JsonNode own = json(get("/api/shops", bearer(READER)));
        assertThat(own.findValuesAsText("id")).containsExactly("plant");
        assertThat(own.findValuesAsText("role")).containsExactly("read");
        assertThat(json(get("/api/shops", bearer(ALL))).findValuesAsText("id")).containsExactly("plant", "rigs");
    }

    @Test
    void anEventCannotNameAnotherShopThanItsPath() {
        HttpResponse<String> refused =
                post("/api/shops/rigs/events", Story.events("plant").get(1), bearer(ELSEWHERE));
        assertThat(refused.statusCode()).isEqualTo(400);
        assertThat(refused.body()).contains("subject");
    }

    @Test
    void theLogRecordsWhoPosted() {
        Map.of("dan", DISPATCHER, "olga", jwt("replan-dispatch")).forEach((name, token) -> {
            String event = Story.event("plant", name, "clock.ticked", "06:01", "{}");
            assertThat(post("/api/shops/plant/events", event, bearer(token)).statusCode())
                    .isEqualTo(202);
            service.awaitScheduleAfter("plant", name);
            assertThat(json(get("/api/shops/plant/events?id=" + name, bearer(READER)))
                            .findValuesAsText("postedBy"))
                    .containsExactly(name);
        });
    }

    @Test
    void aBrowserSignsInWithATokenAndOut() {
        assertThat(json(service.get("/api/session")).toString())
                .isEqualTo("{\"signedIn\":false,\"methods\":[\"token\",\"oidc\"],\"grants\":[]}");
        assertThat(service.post("/api/session", "{\"token\":\"wrong\"}").statusCode())
                .isEqualTo(401);
        assertThat(service.post("/api/session", READER).body()).doesNotContain(READER);

        String cookie = service.post("/api/session", "{\"token\":\"" + READER + "\"}")
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        assertThat(cookie)
                .containsIgnoringCase("HttpOnly")
                .contains("SameSite=Strict")
                .doesNotContain(READER);
        String[] session = {"Cookie", cookie.substring(0, cookie.indexOf(';'))};
        assertThat(json(get("/api/session", session)).path("name").asText()).isEqualTo("rita");
        assertThat(get("/api/shops/plant", session).statusCode()).isEqualTo(200);
        assertThat(get("/api/shops/rigs", session).statusCode()).isEqualTo(403);
        assertThat(service.call(request("/api/session", session).DELETE())
                        .headers()
                        .allValues("Set-Cookie"))
                .singleElement()
                .asString()
                .startsWith("replan_session=;");
    }

    @Test
    void aBrowserSignsInWithTheProviderAndOut() {
        Map<String, String> jar = new HashMap<>();
        List<String> visited = new ArrayList<>();
        URI next = service.uri("/api/session/login");
        while (!next.getPath().equals("/") && visited.size() < 6) {
            visited.add(next.getPath());
            HttpResponse<String> response = browse(HttpRequest.newBuilder(next), jar);
            next = next.resolve(response.headers()
                    .firstValue("Location")
                    .orElseThrow(() -> new AssertionError(visited + " " + response)));
        }
        assertThat(visited).startsWith("/api/session/login", "/authorize", "/api/session/callback");
        assertThat(json(browse(request("/api/session"), jar)).path("name").asText())
                .isEqualTo("dora");
        assertThat(browse(request("/api/shops/plant"), jar).statusCode()).isEqualTo(200);
        browse(request("/api/session").DELETE(), jar);
        assertThat(browse(request("/api/shops/plant"), jar).statusCode()).isEqualTo(401);
    }

    @Test
    void aCallbackThatNoSignInBeganGivesNoSession() {
        Map<String, String> jar = new HashMap<>();
        browse(request("/api/session/callback?code=once&state=unknown"), jar);
        assertThat(browse(request("/api/shops/plant"), jar).statusCode()).isEqualTo(401);
    }

    @Test
    void credentialsDoNotServeAForeignPage() {
        assertThat(get("/api/shops", "Authorization", "Bearer " + ALL, "Origin", "https://other.example")
                        .statusCode())
                .isEqualTo(403);
        assertThat(get("/api/shops", "Authorization", "Bearer " + ALL, "Origin", "https://replan.example")
                        .statusCode())
                .isEqualTo(200);
    }

    private static HttpResponse<String> browse(HttpRequest.Builder request, Map<String, String> jar) {
        if (!jar.isEmpty()) {
            request.header("Cookie", String.join("; ", jar.values()));
        }
        HttpResponse<String> response = service.call(request);
        for (String cookie : response.headers().allValues("Set-Cookie")) {
            jar.put(
                    cookie.substring(0, cookie.indexOf('=')),
                    cookie.contains("Max-Age=0") ? null : cookie.replaceFirst(";.*", ""));
        }
        jar.values().removeIf(Objects::isNull);
        return response;
    }

    /** Reads no body, since one route's never ends. */
    private static int status(OpenApi.Route route, String... headers) throws Exception {
        String path = route.path().replace("{shop}", "plant").replace("{n}", "1")
                + (route.path().endsWith("moves") ? "?order=A" : "");
        boolean form = path.endsWith("upload");
        HttpRequest.Builder request = request(path, headers).timeout(RunningService.PATIENCE);
        if (!route.method().equals("GET")) {
            request.header("Content-Type", form ? "multipart/form-data; boundary=b" : "application/json")
                    .method(
                            route.method(),
                            HttpRequest.BodyPublishers.ofString(
                                    form
                                            ? "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.json\"\r\n\r\n{\r\n--b--\r\n"
                                            : "{}"));
        }
        HttpResponse<InputStream> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        response.body().close();
        return response.statusCode();
    }

    private static ObjectNode dispatching() {
        return issuer.claims("olga", "replan-dispatch");
    }

    private static String jwt(String... roles) {
        return issuer.sign(issuer.claims("olga", roles));
    }

    private static String[] bearer(String token) {
        return new String[] {"Authorization", "Bearer " + token};
    }

    private static HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(service.uri(path));
        return headers.length == 0 ? request : request.headers(headers);
    }

    private static HttpResponse<String> get(String path, String... headers) {
        return service.call(request(path, headers));
    }

    private static HttpResponse<String> post(String path, String body, String... headers) {
        return service.call(request(path, headers).POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    private static JsonNode json(HttpResponse<String> response) {
        return Json.parse(response.body(), 1);
    }
}

package io.replan.service.checks;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.service.Failures;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Calls a running service at its public address, as a browser would, to see what stands between. It stores nothing. */
public final class ProxyChecks {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int LARGE_BODY = 2 << 20;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(PATIENCE)
            .build();
    private final URI address;
    private final String token;

    /** {@code token} is empty where there is none. */
    public ProxyChecks(URI address, String token) {
        this.address = address;
        this.token = token;
    }

    public List<Finding> all() {
        try {
            HttpResponse<byte[]> session = call(request("/api/session"));
            if (session.statusCode() != 200) {
                return List.of(Finding.fault("%s answers with status %d. %s"
                        .formatted(
                                address,
                                session.statusCode(),
                                json(session).path("error").asText("Check that it is Replan's address."))));
            }
            List<Finding> findings = new ArrayList<>(List.of(readiness(), origin(), largeBody(), updates()));
            if (json(session)
                    .path("methods")
                    .valueStream()
                    .anyMatch(method -> method.asText().equals("oidc"))) {
                findings.add(signIn());
            }
            return findings;
        } catch (IOException e) {
            return List.of(Finding.fault("%s does not answer (%s). Start the service and its proxy, or correct --url."
                    .formatted(address, Failures.rootMessage(e))));
        }
    }

    private Finding readiness() throws IOException {
        HttpResponse<byte[]> health = call(request("/q/health"));
        return switch (health.statusCode()) {
            case 200 -> Finding.ok("The service is healthy.");
            case 503 -> Finding.fault("The service is not healthy. Its log and /q/health say why.");
            default -> Finding.ok("The proxy does not pass /q/health on.");
        };
    }

    private Finding origin() throws IOException {
        return call(request("/api/session").header("Origin", publicOrigin())).statusCode() == 200
                ? Finding.ok("The board may post from " + publicOrigin() + ".")
                : Finding.fault(
                        "The board's posts are refused, since the proxy changes the Host header. Pass it on, or set"
                                + " REPLAN_ACCESS_PUBLIC_URL=" + publicOrigin() + ".");
    }

    /** The route of signing in answers a body that is no JSON with 400, and needs no role. */
    private Finding largeBody() {
        try {
            byte[] body = "x".repeat(LARGE_BODY).getBytes(StandardCharsets.UTF_8);
            if (call(request("/api/session")
                                    .header("Content-Type", "application/json")
                                    .POST(HttpRequest.BodyPublishers.ofByteArray(body)))
                            .statusCode()
                    == 400) {
                return Finding.ok("Large posts pass.");
            }
        } catch (IOException refused) {
            // A proxy may close the connection rather than answer.
        }
        return Finding.warning(
                "A post of 2 MiB does not pass, so large shops cannot be sent. In nginx, set client_max_body_size 64m.");
    }

    private Finding updates() throws IOException {
        JsonNode shop = json(call(request("/api/shops"))).at("/shops/0/id");
        if (!shop.isTextual()) {
            return Finding.warning(
                    "Live updates cannot be checked. Define a shop, and put a token that may read it in REPLAN_TOKEN.");
        }
        String path = "/api/shops/"
                + URLEncoder.encode(shop.asText(), StandardCharsets.UTF_8).replace("+", "%20") + "/updates";
        CompletableFuture<HttpResponse<Stream<String>>> answer =
                client.sendAsync(request(path).build(), HttpResponse.BodyHandlers.ofLines());
        boolean arrives = answer.thenApplyAsync(response -> {
                    try (Stream<String> lines = response.body()) {
                        return lines.anyMatch(line -> line.startsWith("data:"));
                    }
                })
                .exceptionally(failure -> false)
                .completeOnTimeout(false, PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
        answer.cancel(true);
        return arrives
                ? Finding.ok("Live updates arrive.")
                : Finding.fault(
                        "Live updates do not arrive. Let the proxy heed X-Accel-Buffering, or turn its buffering off.");
    }

    private Finding signIn() throws IOException {
        String location = call(HttpRequest.newBuilder(address.resolve("/api/session/login"))
                        .timeout(PATIENCE))
                .headers()
                .firstValue("Location")
                .orElse("");
        String callback = publicOrigin() + "/api/session/callback";
        return location.contains("redirect_uri=" + URLEncoder.encode(callback, StandardCharsets.UTF_8))
                ? Finding.ok("Signing in comes back to " + callback + ".")
                : Finding.fault(
                        "Signing in does not come back to %s. Pass on Host and X-Forwarded-Proto, or set REPLAN_ACCESS_PUBLIC_URL=%s."
                                .formatted(callback, publicOrigin()));
    }

    private String publicOrigin() {
        return address.getScheme() + "://" + address.getRawAuthority();
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(address.resolve(path)).timeout(PATIENCE);
        return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
    }

    private HttpResponse<byte[]> call(HttpRequest.Builder request) throws IOException {
        try {
            return client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        }
    }

    private static JsonNode json(HttpResponse<byte[]> response) {
        try {
            return Json.parse(response.body());
        } catch (BadInputException e) {
            return Json.object();
        }
    }
}

package io.replan.web.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.replan.testing.RunningService;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A service with nothing configured. The foreign names are only text in headers: every request goes to loopback. */
class BrowserGuardIT {
    private final RunningService service = RunningService.shared();
    private final int port = service.uri("/").getPort();
    private final String own = "Host: localhost:" + port;

    @Test
    void answersOnlyUnderALoopbackName() throws IOException {
        for (String path : List.of("/api/shops", "/q/metrics", "/q/openapi", "/")) {
            assertThat(ask("GET " + path, "Host: other.example:" + port))
                    .as(path)
                    .startsWith("HTTP/1.1 403");
            assertThat(ask("GET " + path, "Host: localhost.other.example"))
                    .as(path)
                    .startsWith("HTTP/1.1 403");
        }
        assertThat(ask("GET /api/shops", own)).startsWith("HTTP/1.1 200");
        assertThat(ask("GET /api/shops", "Host: [::1]:" + port)).startsWith("HTTP/1.1 200");
    }

    @Test
    void aPageOfAnotherOriginCannotReadOrPost() throws IOException {
        for (String origin : List.of("https://other.example", "null", "http://localhost:" + (port + 1))) {
            for (String request :
                    List.of("GET /api/shops", "POST /api/shops/a/events", "OPTIONS /api/shops/a/events")) {
                assertThat(ask(request, own, "Origin: " + origin))
                        .startsWith("HTTP/1.1 403")
                        .doesNotContainIgnoringCase("Access-Control-Allow");
            }
        }
        assertThat(ask("GET /api/shops", own, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: no-cors"))
                .startsWith("HTTP/1.1 403");
    }

    @Test
    void itsOwnPagesAndLinksFromElsewhereAreServed() throws IOException {
        assertThat(ask("GET /api/shops", own, "Origin: http://localhost:" + port))
                .startsWith("HTTP/1.1 200");
        assertThat(ask("GET /api/shops", own, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate"))
                .startsWith("HTTP/1.1 200")
                .contains("default-src 'self'", "frame-ancestors 'none'", "nosniff", "no-store");
    }

    @Test
    void everybodyIsSignedInAsLocal() {
        assertThat(service.get("/api/session").body())
                .contains("\"signedIn\":true", "\"methods\":[]", "\"name\":\"local\"");
        assertThat(service.get("/api/session/login").statusCode()).isEqualTo(404);
    }

    @Test
    void refusesToStartBeyondLoopback() {
        // Replan does not count this short form as loopback, though it is: should the guard fail, nothing is exposed.
        try (RunningService exposed = RunningService.launch(Map.of("QUARKUS_HTTP_HOST", "127.1"))) {
            await().atMost(RunningService.PATIENCE)
                    .until(() -> !exposed.program().isAlive());
            assertThat(exposed.log())
                    .contains("needs authentication", "REPLAN_ACCESS_TOKENS")
                    .doesNotContain("\tat ");
        }
    }

    /** Java's HTTP client does not let a caller set Host. */
    private String ask(String request, String... headers) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout((int) RunningService.PATIENCE.toMillis());
            String text = request + " HTTP/1.1\r\n" + String.join("\r\n", headers)
                    + "\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(text.getBytes(StandardCharsets.US_ASCII));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}

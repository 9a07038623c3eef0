package io.replan.web.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.testing.Certificates;
import io.replan.testing.Middleman;
import io.replan.testing.Outcome;
import io.replan.testing.OwnServers;
import io.replan.testing.Program;
import io.replan.testing.RunningService;
import io.replan.testing.TestPorts;
import io.replan.testing.Traffic;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service between a real nginx with TLS and a real PgBouncer in transaction mode. */
class ProxiesIT {
    private static final String TOKEN = "secret-of-the-operator";
    private static final int PASSING = TestPorts.next();
    private static final int BARE = TestPorts.next();
    private static final int PLAIN = TestPorts.next();
    private static final Deque<AutoCloseable> OPENED = new ArrayDeque<>();

    @TempDir
    static Path folder;

    private static RunningService service;
    private static RunningService named;
    private static HttpClient browser;
    private static Map<String, String> settings;

    @BeforeAll
    static void start() throws Exception {
        Stream.of("nginx", "pgbouncer").forEach(Outcome::tool);
        Path keys = Certificates.make(folder, TOKEN);
        OwnServers servers = opened(new OwnServers(Map.of()));
        settings = servers.settings();
        int pooler = TestPorts.next();
        opened(Middleman.pgBouncer(
                folder, pooler, servers.databasePort(), settings.get("QUARKUS_DATASOURCE_PASSWORD")));
        settings.putAll(RunningService.QUICK_START);
        settings.putAll(Map.of(
                "QUARKUS_DATASOURCE_JDBC_URL",
                OwnServers.url(pooler),
                "REPLAN_ACCESS_TOKENS",
                "operator:" + TOKEN + ":admin",
                "QUARKUS_OIDC_AUTH_SERVER_URL",
                opened(new MockIssuer()).url(),
                "QUARKUS_OIDC_CREDENTIALS_SECRET",
                "secret-of-the-client-of-32-letters"));
        service = opened(RunningService.launch(settings));
        Map<String, String> withAddress = new HashMap<>(settings);
        withAddress.put("REPLAN_ACCESS_PUBLIC_URL", "https://127.0.0.1:" + BARE);
        named = opened(RunningService.launch(withAddress));
        opened(Middleman.nginx(folder, PLAIN, """
                ssl_certificate server.crt; ssl_certificate_key server.key;
                server {
                    listen 127.0.0.1:%1$d ssl;
                    client_max_body_size 64m;
                    location / {
                        proxy_pass %4$s;
                        proxy_set_header Host $http_host;
                        proxy_set_header X-Forwarded-Proto $scheme;
                        proxy_buffer_size 16k; proxy_buffers 8 16k;
                    }
                }
                server { listen 127.0.0.1:%2$d ssl; location / { proxy_pass %5$s; } }
                server { listen 127.0.0.1:%3$d; location / { proxy_pass %4$s; } }
                """.formatted(PASSING, BARE, PLAIN, service.uri(""), named.uri(""))));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(KeyStore.getInstance(keys.toFile(), TOKEN.toCharArray()));
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        browser = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(tls)
                .build();
        settings.putAll(Map.of(
                "-Djavax.net.ssl.trustStore",
                keys.toString(),
                "-Djavax.net.ssl.trustStorePassword",
                TOKEN,
                "REPLAN_TOKEN",
                TOKEN));
        named.awaitReady();
        service.awaitReady().define("plant");
    }

    @AfterAll
    static void stop() throws Exception {
        while (!OPENED.isEmpty()) {
            OPENED.pop().close();
        }
    }

    @Test
    void requestsAndEventsPassThroughThePooler() {
        Traffic shop = service.define("pooled");
        for (int round = 0; round < 10; round++) {
            service.goOn(shop);
            assertThat(Stream.of("", "/pooled/schedule", "/pooled/events")
                            .parallel()
                            .map(path -> service.call(HttpRequest.newBuilder(service.uri("/api/shops" + path))
                                    .header("Authorization", "Bearer " + TOKEN))))
                    .allMatch(answer -> answer.statusCode() == 200);
        }
        assertThat(service.log() + named.log()).doesNotContain("prepared statement", "ERROR");
    }

    @Test
    void behindTlsSigningInStaysOnHttpsWithSecureCookies() throws Exception {
        for (int port : List.of(PASSING, BARE)) {
            Map<String, String> jar = new HashMap<>();
            URI next = URI.create("https://127.0.0.1:" + port + "/api/session/login");
            for (int steps = 0; !next.getPath().equals("/"); steps++) {
                assertThat(steps).isLessThan(6);
                HttpResponse<String> answer = visit(next, jar);
                next = next.resolve(answer.headers()
                        .firstValue("Location")
                        .orElseThrow(() -> new AssertionError(answer + service.log() + named.log())));
                if (!next.getPath().equals("/authorize")) {
                    assertThat(next).hasScheme("https").hasPort(port);
                }
            }
            assertThat(visit(next.resolve("/api/session"), jar).body()).contains("dora");
        }
    }

    @Test
    void theDoctorPassesAGoodProxyAndNamesWhatADefaultOneLacks() {
        assertThat(Program.run(settings, "doctor", "--url", "https://127.0.0.1:" + PASSING)
                        .result())
                .contains("behind a pooler", "Live updates arrive", "Signing in comes back")
                .doesNotContain("warning", TOKEN);

        Outcome lacking = Program.run(settings, "doctor", "--url", "http://127.0.0.1:" + PLAIN);
        assertThat(lacking.exit()).isEqualTo(1);
        assertThat(lacking.out())
                .contains(
                        "Live updates arrive", "changes the Host header", "client_max_body_size", "X-Forwarded-Proto");
    }

    private static HttpResponse<String> visit(URI address, Map<String, String> jar) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(address).timeout(RunningService.PATIENCE);
        if (!jar.isEmpty()) {
            request.header("Cookie", String.join("; ", jar.values()));
        }
        HttpResponse<String> answer = browser.send(request.build(), HttpResponse.BodyHandlers.ofString());
        for (String cookie : answer.headers().allValues("Set-Cookie")) {
            String name = cookie.substring(0, cookie.indexOf('='));
            if (cookie.contains("Max-Age=0")) {
                jar.remove(name);
            } else {
                assertThat(cookie).containsIgnoringCase("; Secure");
                jar.put(name, cookie.replaceFirst(";.*", ""));
            }
        }
        return answer;
    }

    private static <T extends AutoCloseable> T opened(T thing) {
        OPENED.push(thing);
        return thing;
    }
}

package io.replan.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.testing.OwnServers;
import io.replan.testing.Program;
import io.replan.testing.RunningService;
import io.replan.testing.TestPorts;
import io.replan.testing.Traffic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starting, stopping and starting again. */
class StartIT {
    @TempDir
    Path folder;

    @Test
    void stateAndHistoryOutliveAKillAndAStopLeavesNothingRunning() throws IOException {
        try (RunningService service = RunningService.start(Map.of())) {
            Traffic shop = Traffic.small("plant");
            String defined = shop.defined(Duration.ofMillis(20), Duration.ZERO).json();
            service.send(defined);
            service.awaitRevision("plant", 1);
            service.send(shop.turnover().json());
            service.awaitRevision("plant", 2);
            List<String> before = seen(service);
            List<String> orphan = postmaster(service);

            service.program().kill();
            service.launch();
            service.awaitReady();

            assertThat(listens(orphan)).isFalse();
            assertThat(seen(service)).isEqualTo(before);
            service.send(defined);
            service.send(shop.turnover().json());
            assertThat(service.awaitRevision("plant", 3).path("causes").findValuesAsText("id"))
                    .containsExactly("e3");
            assertThat(service.rejections("plant")).isEmpty();

            List<String> database = postmaster(service);
            service.program().close();
            assertThat(listens(database)).isFalse();
            assertThat(service.log()).doesNotContain("\tat ");
        }
    }

    @Test
    void theBuiltInDatabaseIsDurableOnLoopbackAndNeedsItsPassword() throws Exception {
        RunningService service = RunningService.shared();
        String url = OwnServers.url(Integer.parseInt(postmaster(service).get(3)));
        Path file = service.data().resolve("postgres.password");
        String password = Files.readString(file).strip();

        assertThatThrownBy(() ->
                        DriverManager.getConnection(url, "replan", "replan").close())
                .hasMessageContaining("password");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(service.log()).doesNotContain(password);
        try (Connection connection = DriverManager.getConnection(url, "replan", password);
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("select concat_ws(' ', current_setting('fsync'),"
                        + " current_setting('synchronous_commit'), current_setting('listen_addresses'))")) {
            row.next();
            assertThat(row.getString(1)).isEqualTo("on on 127.0.0.1");
        }
    }

    @Test
    void aBusyPortIsOneSentence() throws IOException {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = busy.getLocalPort();

            assertThat(refusal(Map.of(), folder, port, TestPorts.next())).contains("Port " + port, "--port");
            assertThat(refusal(Map.of(), folder, TestPorts.next(), port)).contains("Port " + port, "--kafka-port");
        }
    }

    @Test
    void aFolderInUseIsOneSentence() throws IOException {
        assertThat(refusal(Map.of(), RunningService.shared().data(), TestPorts.next(), TestPorts.next()))
                .contains("in use", "--data");
    }

    @Test
    void anUnreachableKafkaIsOneSentence() throws IOException {
        String address = "127.0.0.1:" + TestPorts.next();

        assertThat(refusal(Map.of("KAFKA_BOOTSTRAP_SERVERS", address, "REPLAN_CONNECT_SECONDS", "1")))
                .contains(address, "did not answer", "KAFKA_BOOTSTRAP_SERVERS");
    }

    @Test
    void anUnreachableDatabaseIsOneSentenceWithNoPassword() throws IOException {
        String url = OwnServers.url(TestPorts.next());

        assertThat(refusal(Map.of("QUARKUS_DATASOURCE_JDBC_URL", url + "?password=hunter2")))
                .contains(url, "QUARKUS_DATASOURCE_JDBC_URL")
                .doesNotContain("hunter2");
    }

    @Test
    void aMalformedKafkaLoginIsNotQuoted() throws IOException {
        assertThat(refusal(Map.of(
                        "KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + TestPorts.next(),
                        "KAFKA_SECURITY_PROTOCOL", "SASL_PLAINTEXT",
                        "KAFKA_SASL_JAAS_CONFIG", "Login required hunter2;")))
                .contains("KAFKA_SASL_JAAS_CONFIG")
                .doesNotContain("hunter2");
    }

    private String refusal(Map<String, String> settings) throws IOException {
        return refusal(settings, folder, TestPorts.next(), TestPorts.next());
    }

    private String refusal(Map<String, String> settings, Path data, int port, int kafkaPort) throws IOException {
        Map<String, String> all = new HashMap<>(RunningService.QUICK_START);
        all.putAll(settings);
        try (Program program = new Program(
                Files.createTempFile(folder, "output", ""),
                all,
                "serve",
                "--data",
                data.toString(),
                "--port",
                String.valueOf(port),
                "--kafka-port",
                String.valueOf(kafkaPort))) {
            assertThat(program.exitCode()).as(program::output).isEqualTo(1);
            assertThat(program.output().lines()).as(program::output).hasSize(1);
            return program.output();
        }
    }

    private static List<String> seen(RunningService service) {
        return Stream.of("", "/schedule", "/revisions", "/events")
                .map(route -> service.get("/api/shops/plant" + route))
                .peek(response -> assertThat(response.statusCode()).isEqualTo(200))
                .map(HttpResponse::body)
                .toList();
    }

    /** PostgreSQL's own record of itself; the fourth line is its port. */
    private static List<String> postmaster(RunningService service) throws IOException {
        return Files.readAllLines(service.data().resolve("postgres/postmaster.pid"));
    }

    private static boolean listens(List<String> postmaster) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(postmaster.get(3)))) {
            return socket.isConnected();
        } catch (IOException refused) {
            return false;
        }
    }
}

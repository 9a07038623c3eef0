package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A real PgBouncer or nginx on loopback. Without it on the PATH, the test is skipped or fails as {@link Outcome#tool} says. */
public final class Middleman implements AutoCloseable {
    private final Process process;

    private Middleman(Path folder, int port, List<String> command) throws IOException {
        Path output = folder.resolve("middleman-" + port + ".log");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        await().atMost(RunningService.PATIENCE).until(() -> !process.isAlive() || listens(port));
        assertThat(process.isAlive()).as(Files.readString(output)).isTrue();
    }

    /** In transaction mode, with fewer connections to the database than its clients have. */
    public static Middleman pgBouncer(Path folder, int port, int databasePort, String password) throws IOException {
        List<String> command = new ArrayList<>(List.of(Outcome.tool("pgbouncer").toString(), "pgbouncer.ini"));
        if (System.getProperty("user.name").equals("root")) {
            command.addAll(0, List.of("unshare", "-U"));
        }
        Files.writeString(folder.resolve("users"), "\"replan\" \"" + password + "\"\n");
        Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                * = host=127.0.0.1 port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = users
                pool_mode = transaction
                default_pool_size = 4
                server_round_robin = 1
                """.formatted(databasePort, port));
        return new Middleman(folder, port, command);
    }

    /** With its defaults, but for these server blocks, one of which listens on {@code port}. */
    public static Middleman nginx(Path folder, int port, String servers) throws IOException {
        String nginx = Outcome.tool("nginx").toString();
        String temporary = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                .map(kind -> kind + "_temp_path " + kind + ";")
                .collect(Collectors.joining(" "));
        Files.writeString(folder.resolve("nginx.conf"), """
                daemon off; master_process off; pid nginx.pid; error_log stderr; %s
                events {}
                http { access_log off; %s %s }
                """.formatted(
                        System.getProperty("user.name").equals("root") ? "user root;" : "", temporary, servers));
        return new Middleman(folder, port, List.of(nginx, "-e", "stderr", "-p", folder.toString(), "-c", "nginx.conf"));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static boolean listens(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}

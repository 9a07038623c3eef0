package io.replan.cli;

import io.replan.embedded.DataFolder;
import io.replan.embedded.Ports;
import io.replan.embedded.StartFailure;
import io.replan.format.Words;
import io.replan.kafka.KafkaClients;
import io.replan.kafka.Topics;
import io.replan.service.RetentionSettings;
import io.replan.shop.BadInputException;
import io.replan.web.access.AccessSettings;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that {@code serve} and {@code demo} share, and the service that they describe. */
final class ServeOptions {
    private static final String HTTP_PORT = "quarkus.http.port";

    /**
     * A service that is ready.
     *
     * @param kafka the broker's address and credentials, for a plain client
     */
    record Running(URI http, Properties kafka, Topics topics) {}

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the built-in Kafka and PostgreSQL keep their data. Default: ~/.replan for serve.")
    @Nullable
    Path data;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port of the board and the HTTP routes. Default: 8080.")
    @Nullable
    Integer port;

    @Option(names = "--kafka-port", paramLabel = "N", description = "The port of the built-in Kafka. Default: 9092.")
    int kafkaPort = 9092;

    /** Runs the service until it is told to stop, and returns the exit code. {@code whenReady} gets a thread of its own. */
    int serve(PrintWriter err, Consumer<Running> whenReady) throws IOException {
        return serve(err, Objects.requireNonNullElse(data, DatabaseOptions.standardFolder()), () -> {}, whenReady);
    }

    /** The same, but without {@code --data} nothing is kept. */
    int serveFromTemporaryFolder(PrintWriter err, Consumer<Running> whenReady) throws IOException {
        if (data != null) {
            return serve(err, whenReady);
        }
        Path folder = Path.of(System.getProperty("java.io.tmpdir"), "replan-demo-" + UUID.randomUUID());
        return serve(err, folder, () -> DataFolder.delete(folder), whenReady);
    }

    /** {@code tidy} is closed once the servers have stopped, and before the process may end. */
    private int serve(PrintWriter err, Path folder, Closeable tidy, Consumer<Running> whenReady) throws IOException {
        // Until Quarkus sets its logging up, every level is on, and all that the broker says would be queued.
        Logger.getLogger("").setLevel(Level.OFF);
        AccessSettings.checkAtStart().forEach(System::setProperty);
        Config settings = Servers.settings();
        String host =
                settings.getOptionalValue("quarkus.http.host", String.class).orElse(Ports.LOOPBACK);
        int httpPort = port == null
                ? checked(
                        "QUARKUS_HTTP_PORT",
                        settings.getOptionalValue(HTTP_PORT, String.class).orElse("8080"))
                : checked("--port", port.toString());
        checked("--kafka-port", String.valueOf(kafkaPort));
        System.setProperty(HTTP_PORT, String.valueOf(httpPort));
        var unused = RetentionSettings.from(settings);
        boolean json = logsJson(settings);
        System.setProperty("replan.log.json", String.valueOf(json));
        try (Service service = new Service();
                tidy;
                Servers servers = new Servers()) {
            Ports.checkFree(host, httpPort, "--port");
            servers.start(folder, kafkaPort);
            Config started = Servers.settings();
            KafkaClients kafka = KafkaClients.from(started);
            Running running = new Running(address(host, httpPort), kafka.connection(), Topics.from(started));
            return service.run(() -> {
                Logger log = Logger.getLogger(Servers.class.getName());
                servers.warnings().forEach(log::warning);
                String ready = "Replan is ready at %s, and reads the topic %s on %s."
                        .formatted(running.http(), running.topics().events(), kafka.address());
                if (json) {
                    log.info(ready);
                } else {
                    err.println(ready);
                }
                whenReady.accept(running);
            });
        } catch (StartFailure e) {
            throw new CommandFailure(String.valueOf(e.getMessage()), e);
        }
    }

    private static boolean logsJson(Config settings) {
        String format =
                settings.getOptionalValue("replan.log.format", String.class).orElse("text");
        if (!format.matches("(?i)text|json")) {
            throw new BadInputException("REPLAN_LOG_FORMAT", "It is " + Words.quote(format) + ". Give text or json.");
        }
        return format.equalsIgnoreCase("json");
    }

    private static int checked(String setting, String port) {
        if (!port.matches("[1-9][0-9]{0,4}") || Integer.parseInt(port) > 65_535) {
            throw new BadInputException(setting, Words.quote(port) + " is no port. Give a number from 1 to 65535.");
        }
        return Integer.parseInt(port);
    }

    private static URI address(String host, int port) {
        String name = host.equals("0.0.0.0") || host.equals("::") ? Ports.LOOPBACK : host;
        return URI.create(
                "http://" + (name.contains(":") && !name.startsWith("[") ? "[" + name + "]" : name) + ":" + port);
    }
}

package io.replan.cli;

import io.replan.embedded.DataFolder;
import io.replan.embedded.EmbeddedKafka;
import io.replan.embedded.EmbeddedPostgres;
import io.replan.embedded.Ports;
import io.replan.format.Words;
import io.replan.kafka.KafkaClients;
import io.replan.kafka.Topics;
import io.replan.service.Failures;
import io.replan.service.checks.DatabaseChecks;
import io.replan.service.checks.Finding;
import io.replan.service.checks.KafkaChecks;
import io.replan.shop.BadInputException;
import io.replan.store.Schema;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.eclipse.microprofile.config.Config;
import org.jdbi.v3.core.Handle;

/**
 * The Kafka and the PostgreSQL that the service is to use: the user's, checked before Quarkus starts so that a fault is
 * one sentence, or its own, which it names to Quarkus in system properties.
 */
final class Servers implements AutoCloseable {
    static final String BROKERS = "kafka.bootstrap.servers";

    /** Longer than a lease. */
    private static final Duration LAST_LEASE = Duration.ofSeconds(8);

    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final Deque<AutoCloseable> opened = new ConcurrentLinkedDeque<>();

    /** The settings as Quarkus will see them: system properties, the environment, and config/application.properties. */
    static Config settings() throws IOException {
        SmallRyeConfigBuilder builder = new SmallRyeConfigBuilder()
                .addSystemSources()
                .addDefaultInterceptors()
                .withInterceptors(new LiteralSecrets());
        Path file = Path.of("config", "application.properties");
        if (Files.isRegularFile(file)) {
            builder.withSources(new PropertiesConfigSource(file.toUri().toURL(), 260));
        }
        return builder.build();
    }

    /** Whatever it has opened when it fails is closed by {@link #close}. */
    void start(Path data, int kafkaPort) throws IOException {
        Config given = settings();
        Topics topics = Topics.from(given);
        boolean ownKafka = text(given, BROKERS).isEmpty();
        Optional<DatabaseAccess> database = DatabaseAccess.configured(given);
        boolean ownDatabase = database.isEmpty();
        Duration patience = patience(given);
        database.ifPresent(this::prepareDatabase);
        if (!ownKafka) {
            createTopics(given, topics, patience);
        }
        if (ownKafka || ownDatabase) {
            DataFolder folder = DataFolder.lock(data);
            opened.push(folder);
            if (ownKafka) {
                Ports.checkFree(Ports.LOOPBACK, kafkaPort, "--kafka-port");
            }
            sideBySide(
                    ownDatabase ? () -> startDatabase(folder.path()) : () -> {},
                    ownKafka ? () -> startKafka(folder.path(), kafkaPort) : () -> {});
        }
        if (ownKafka) {
            createTopics(settings(), topics, Duration.ofMinutes(2));
        }
    }

    /** What the checks found that does not stop the start. */
    List<String> warnings() {
        return warnings;
    }

    @Override
    public void close() {
        for (AutoCloseable server = opened.poll(); server != null; server = opened.poll()) {
            try {
                server.close();
            } catch (Exception e) {
                System.err.println("A built-in server did not stop cleanly: " + Failures.rootMessage(e));
            }
        }
    }

    private static void sideBySide(Runnable one, Runnable other) {
        CompletableFuture<Void> first = CompletableFuture.runAsync(one);
        try {
            other.run();
        } finally {
            first.exceptionally(failure -> null).join();
        }
        try {
            first.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void startDatabase(Path folder) {
        EmbeddedPostgres server = EmbeddedPostgres.start(folder, Ports.free());
        opened.push(server);
        System.setProperty(DatabaseAccess.URL, server.jdbcUrl());
        System.setProperty(DatabaseAccess.USER, EmbeddedPostgres.USER);
        System.setProperty(DatabaseAccess.PASSWORD, server.password());
        prepareDatabase(DatabaseAccess.of(server));
    }

    private void startKafka(Path folder, int port) {
        EmbeddedKafka server = EmbeddedKafka.start(folder, port, Map.of());
        opened.push(server);
        System.setProperty(BROKERS, server.address());
        // Under a fixed name the consumer gets its partitions back at once, without waiting for its old session to
        // lapse.
        System.setProperty("mp.messaging.incoming.events.group.instance.id", "embedded");
    }

    private void createTopics(Config settings, Topics topics, Duration patience) {
        KafkaClients clients = KafkaClients.from(settings);
        try (Admin admin = clients.admin(patience)) {
            topics.create(admin);
            heed(new KafkaChecks(admin, topics, clients.group()).all());
        } catch (ExecutionException | KafkaException e) {
            throw new CommandFailure("Kafka at " + clients.address() + " " + kafkaFault(e, patience), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandFailure("The start was interrupted.", e);
        }
    }

    static String kafkaFault(Exception failure, Duration patience) {
        String why = Failures.rootMessage(failure).replaceFirst("\\.$", "");
        Throwable cause = failure instanceof ExecutionException ? failure.getCause() : failure;
        if (cause instanceof org.apache.kafka.common.errors.TimeoutException) {
            return "did not answer within %d s: start it, or correct KAFKA_BOOTSTRAP_SERVERS and KAFKA_SECURITY_PROTOCOL."
                    .formatted(patience.toSeconds());
        }
        if (cause instanceof AuthenticationException) {
            return "refused the connection (" + why + "): correct the KAFKA_SASL_* and KAFKA_SSL_* settings.";
        }
        if (cause instanceof AuthorizationException) {
            return "refused access (" + why
                    + "): create the topics, and let this account describe, read and write them.";
        }
        // The parser of this setting quotes the word that it stumbled on, which may be the password.
        return why.contains("JAAS") || why.contains("Value not specified for key")
                ? "cannot be used, since KAFKA_SASL_JAAS_CONFIG is missing or malformed: correct it."
                : "cannot be used (" + why + "): correct KAFKA_BOOTSTRAP_SERVERS and the other KAFKA_* settings.";
    }

    private void prepareDatabase(DatabaseAccess database) {
        database.use(handle -> {
            DatabaseChecks checks = new DatabaseChecks(handle);
            heed(checks.all());
            awaitEndOfFirstRelease(handle);
            System.setProperty("replan.schema-history", Schema.historyTable(handle));
            System.setProperty("replan.schema-baseline", String.valueOf(Schema.needsBaseline(handle)));
            if (!checks.isBehindPooler()) {
                System.setProperty("replan.prepare-threshold", "5");
            }
            return true;
        });
    }

    private static void awaitEndOfFirstRelease(Handle handle) {
        long began = System.nanoTime();
        while (Schema.isUsedByFirstRelease(handle)) {
            if (System.nanoTime() - began > LAST_LEASE.toNanos()) {
                throw new CommandFailure(
                        "An instance of Replan 0.1.0 is using the database, and cannot run beside this release: stop them all first.");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(250));
        }
    }

    private void heed(List<Finding> findings) {
        String faults =
                findings.stream().filter(Finding::isFault).map(Finding::text).collect(Collectors.joining(" "));
        if (!faults.isEmpty()) {
            throw new CommandFailure(faults);
        }
        findings.stream()
                .filter(finding -> finding.level() == Finding.Level.WARNING)
                .map(Finding::text)
                .forEach(warnings::add);
    }

    static Duration patience(Config settings) {
        String seconds = text(settings, "replan.connect-seconds").orElse("15");
        if (!seconds.matches("[1-9][0-9]{0,3}")) {
            throw new BadInputException(
                    "REPLAN_CONNECT_SECONDS",
                    "It is " + Words.quote(seconds) + ". Give a whole number from 1 to 9999.");
        }
        return Duration.ofSeconds(Long.parseLong(seconds));
    }

    private static Optional<String> text(Config settings, String name) {
        return settings.getOptionalValue(name, String.class);
    }
}

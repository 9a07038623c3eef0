package io.replan.testing;

import io.replan.embedded.EmbeddedKafka;
import io.replan.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A Kafka and a PostgreSQL that stand for a user's own: they outlive the service, and a test can take them away. */
public final class OwnServers implements AutoCloseable {
    private final Path folder = Scratch.folder();
    private final int kafkaPort = TestPorts.next();
    private final int databasePort = TestPorts.next();
    private final Map<String, String> brokerSettings;
    private final String password;
    private EmbeddedKafka kafka;
    private EmbeddedPostgres database;

    public OwnServers(Map<String, String> brokerSettings) {
        quietClients();
        this.brokerSettings = brokerSettings;
        CompletableFuture<Void> started = CompletableFuture.runAsync(this::startDatabase);
        try {
            startKafka();
        } finally {
            started.join();
        }
        password = database.password();
    }

    /** Keeps the Kafka clients and brokers of this process from filling the output. */
    public static void quietClients() {
        Logger.getLogger("").setLevel(Level.OFF);
    }

    /** What points a service at them. */
    public Map<String, String> settings() {
        return new HashMap<>(Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                "127.0.0.1:" + kafkaPort,
                "QUARKUS_DATASOURCE_JDBC_URL",
                url(databasePort),
                "QUARKUS_DATASOURCE_USERNAME",
                EmbeddedPostgres.USER,
                "QUARKUS_DATASOURCE_PASSWORD",
                password));
    }

    public static String url(int port) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
    }

    public int databasePort() {
        return databasePort;
    }

    public void startKafka() {
        kafka = EmbeddedKafka.start(folder, kafkaPort, brokerSettings);
    }

    public void stopKafka() {
        if (kafka != null) {
            kafka.close();
            kafka = null;
        }
    }

    public void startDatabase() {
        database = EmbeddedPostgres.start(folder, databasePort);
    }

    public void stopDatabase() {
        try {
            if (database != null) {
                database.close();
                database = null;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a statement, and gives the first value of its result; empty where there is none. */
    public String sql(String sql) {
        try (Connection connection = DriverManager.getConnection(url(databasePort), EmbeddedPostgres.USER, password);
                Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return "";
            }
            try (ResultSet rows = statement.getResultSet()) {
                return rows.next() ? rows.getString(1) : "";
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Puts a trigger with this body on a table; running the result takes it off. */
    public Runnable trigger(String when, String table, String body) {
        sql("create function tamper_%1$s() returns trigger language plpgsql as $$ begin %3$s end $$;"
                .concat("create trigger tamper %2$s on %1$s for each row execute function tamper_%1$s()")
                .formatted(table, when, body));
        return () -> sql("drop function tamper_%s cascade".formatted(table));
    }

    /** Makes inserts into a table fail as PostgreSQL fails them on a full disk, until the result is run. */
    public Runnable fillDisk(String table) {
        return trigger(
                "before insert",
                table,
                "raise disk_full using message = 'could not extend file: No space left on device';");
    }

    @Override
    public void close() {
        try {
            stopDatabase();
        } finally {
            stopKafka();
            Scratch.delete(folder);
        }
    }
}

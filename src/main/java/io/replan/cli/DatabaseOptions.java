package io.replan.cli;

import io.replan.embedded.EmbeddedPostgres;
import io.replan.store.Database;
import io.replan.store.Schema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;
import picocli.CommandLine.Option;

/** Finds the database as {@code serve} does: the one that is configured, or else the built-in one, while it runs. */
final class DatabaseOptions {
    /** What a command does with the database. */
    interface Work<T> {
        T with(Database database) throws IOException;
    }

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "The data folder of a running `replan serve`, unless QUARKUS_DATASOURCE_JDBC_URL is set. Default: ~/.replan.")
    private Path data = standardFolder();

    static Path standardFolder() {
        return Path.of(System.getProperty("user.home"), ".replan");
    }

    /** Empty where none is configured and the built-in one is not running. */
    Optional<DatabaseAccess> find() throws IOException {
        Optional<DatabaseAccess> configured = DatabaseAccess.configured(Servers.settings());
        return configured.isPresent()
                ? configured
                : EmbeddedPostgres.running(data).map(DatabaseAccess::of);
    }

    EmbeddedPostgres builtIn() throws IOException {
        return EmbeddedPostgres.running(data).orElseThrow(this::notRunning);
    }

    /** The database must have the schema of this very release. */
    <T> T use(Work<T> work) throws IOException {
        return find().orElseThrow(this::notRunning).use(handle -> {
            Schema.tooNew(handle).ifPresent(fault -> {
                throw new CommandFailure(fault);
            });
            if (!Schema.isPastFirstRelease(handle)) {
                throw new CommandFailure(
                        "The database is not set up for this release. Start `replan serve` on it once.");
            }
            // It has no lease, so a running instance adopts the messages that it leaves.
            return work.with(new Database(Jdbi.create(handle.getConnection()), UUID.randomUUID()));
        });
    }

    private CommandFailure notRunning() {
        return new CommandFailure(
                "No built-in database is running in %s. Start `replan serve`, name its folder in --data, or set QUARKUS_DATASOURCE_JDBC_URL."
                        .formatted(data));
    }
}

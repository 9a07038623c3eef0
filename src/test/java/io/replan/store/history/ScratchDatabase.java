package io.replan.store.history;

import io.replan.embedded.EmbeddedPostgres;
import io.replan.testing.Scratch;
import io.replan.testing.TestPorts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** A real, migrated PostgreSQL with no service on it. */
public final class ScratchDatabase implements AutoCloseable {
    private final Path folder = Scratch.folder();
    private final EmbeddedPostgres server = EmbeddedPostgres.start(folder, TestPorts.next());
    private final Jdbi jdbi = Jdbi.create(server.jdbcUrl(), EmbeddedPostgres.USER, server.password());

    public ScratchDatabase() {
        Flyway.configure()
                .dataSource(server.jdbcUrl(), EmbeddedPostgres.USER, server.password())
                .load()
                .migrate();
    }

    /** It opens a connection for each {@link Handle}. */
    public Jdbi jdbi() {
        return jdbi;
    }

    /** What makes a service use this database. */
    public Map<String, String> settings() {
        return Map.of(
                "QUARKUS_DATASOURCE_JDBC_URL", server.jdbcUrl(),
                "QUARKUS_DATASOURCE_USERNAME", EmbeddedPostgres.USER,
                "QUARKUS_DATASOURCE_PASSWORD", server.password());
    }

    @Override
    public void close() throws IOException {
        server.close();
        Scratch.delete(folder);
    }
}

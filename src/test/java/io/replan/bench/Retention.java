package io.replan.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.replan.embedded.EmbeddedPostgres;
import io.replan.service.StoredShop;
import io.replan.testing.OwnServers;
import io.replan.testing.Scratch;
import io.replan.testing.TestPorts;
import io.replan.testing.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * The database's size while one small shop makes a revision for each event, and all that may be archived is. It drives
 * the service's own store on a real PostgreSQL, whose commits do not wait for the disk. Arguments: the revisions (100000),
 * and a folder in which a later run goes on.
 */
public final class Retention {
    private static final int BETWEEN_LOOKS = 1000;
    private static final int BETWEEN_LINES = 5000;

    private Retention() {}

    public static void main(String... arguments) throws IOException {
        long revisions = arguments.length > 0 ? Long.parseLong(arguments[0]) : 100_000;
        Path folder = arguments.length > 1 ? Files.createDirectories(Path.of(arguments[1])) : Scratch.folder();
        OwnServers.quietClients();
        try (EmbeddedPostgres server = EmbeddedPostgres.start(folder, TestPorts.next());
                Handle session = Jdbi.open(server.jdbcUrl(), EmbeddedPostgres.USER, server.password())) {
            Flyway.configure()
                    .dataSource(server.jdbcUrl(), EmbeddedPostgres.USER, server.password())
                    .load()
                    .migrate();
            session.execute("set synchronous_commit = off");
            Jdbi database = Jdbi.create(session.getConnection());
            StoredShop shop = new StoredShop(database, "plant");
            Traffic traffic = Traffic.small("plant");
            long done = new io.replan.store.history.History(database).latestRevision("plant");
            for (long revision = 1; revision <= revisions; revision++) {
                Traffic.Sent event = revision == 1 ? traffic.defined(Duration.ZERO, Duration.ZERO) : traffic.next();
                if (revision <= done) {
                    continue;
                }
                assertThat(shop.send(event)).isEmpty();
                if (revision % BETWEEN_LOOKS == 0) {
                    shop.archive(folder.resolve("archives"));
                }
                if (revision % BETWEEN_LINES == 0) {
                    Runs.report(
                            "MiB after " + revision + " revisions",
                            session.select("select pg_database_size(current_database())")
                                            .mapTo(Long.class)
                                            .one()
                                    / 1048576.0,
                            "flat");
                }
            }
        } finally {
            if (arguments.length < 2) {
                Scratch.delete(folder);
            }
        }
    }
}

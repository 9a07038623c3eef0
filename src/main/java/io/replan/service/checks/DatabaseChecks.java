package io.replan.service.checks;

import io.replan.store.Schema;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.postgresql.PGConnection;

/** Checks a PostgreSQL database. It changes nothing. */
public final class DatabaseChecks {
    private static final int OLDEST_VERSION = 13;
    private static final List<String> FIRST_TABLES = List.of(
            "seen_event",
            "lease",
            "waiting_event",
            "shop",
            "closed_order",
            "outbox",
            "history_event",
            "history_revision",
            "topic_offset");

    private final Handle handle;

    public DatabaseChecks(Handle handle) {
        this.handle = handle;
    }

    public List<Finding> all() {
        return List.of(version(), encoding(), writing(), durability(), schema());
    }

    /** A pooler makes up the process id that it tells at login, since no one process serves the connection. */
    public boolean isBehindPooler() {
        try {
            return handle.getConnection().unwrap(PGConnection.class).getBackendPID()
                    != Integer.parseInt(text("pg_backend_pid()"));
        } catch (SQLException e) {
            return true;
        }
    }

    private Finding version() {
        int major = Integer.parseInt(setting("server_version_num")) / 10_000;
        return major >= OLDEST_VERSION
                ? Finding.ok(
                        "PostgreSQL is version %d%s.".formatted(major, isBehindPooler() ? ", behind a pooler" : ""))
                : Finding.fault("PostgreSQL is version %d. Use %d or newer.".formatted(major, OLDEST_VERSION));
    }

    /** SQL_ASCII converts nothing, so it holds UTF-8 as well. */
    private Finding encoding() {
        String encoding = setting("server_encoding");
        return Set.of("UTF8", "SQL_ASCII").contains(encoding)
                ? Finding.ok("The database's encoding is " + encoding + ".")
                : Finding.fault("The database's encoding is " + encoding + ", which cannot hold every id. Make one with"
                        + " `createdb --encoding=UTF8 --template=template0`, and move any data there with pg_dump.");
    }

    private Finding writing() {
        return setting("transaction_read_only").equals("on")
                ? Finding.fault("The database is read-only. Point QUARKUS_DATASOURCE_JDBC_URL at the primary.")
                : Finding.ok("The database can be written.");
    }

    private Finding durability() {
        return Stream.of("fsync", "synchronous_commit")
                .filter(name -> setting(name).equals("off"))
                .findFirst()
                .map(name -> Finding.warning(
                        "PostgreSQL has %1$s=off, so a crash can take back a published revision. Set %1$s=on."
                                .formatted(name)))
                .orElse(Finding.ok("Commits wait for the disk."));
    }

    private Finding schema() {
        List<String> migrations = Schema.migrations(handle);
        if (!migrations.isEmpty()) {
            return Schema.tooNew(handle)
                    .map(Finding::fault)
                    .orElse(Finding.ok("The schema is at " + migrations.get(migrations.size() - 1) + "."));
        }
        String remedy =
                " Give Replan a schema that its account owns, and add ?currentSchema=NAME to QUARKUS_DATASOURCE_JDBC_URL.";
        List<String> taken = Schema.existing(handle, FIRST_TABLES);
        if (!taken.isEmpty()) {
            return Finding.fault("The schema has a table named " + taken.get(0) + " that is not Replan's." + remedy);
        }
        return text("coalesce(has_schema_privilege(current_schema(), 'CREATE'), has_database_privilege(current_database(), 'CREATE'))")
                        .equals("true")
                ? Finding.ok("Replan can create its tables.")
                : Finding.fault("This account may not create tables." + remedy);
    }

    private String setting(String name) {
        return text("current_setting('" + name + "')");
    }

    private String text(String expression) {
        return handle.select("select cast(" + expression + " as text)")
                .mapTo(String.class)
                .one();
    }
}

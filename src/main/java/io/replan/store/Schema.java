package io.replan.store;

import io.replan.audit.ProgramVersion;
import io.replan.format.Words;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** What Flyway's history says of the database's schema, and whether this release may use it. */
public final class Schema {
    private static final String USUAL_TABLE = "flyway_schema_history";
    private static final String OWN_TABLE = "replan_schema_history";
    private static final String FIRST_SCRIPT = "V1__event_loop.sql";

    /** The first migration of the releases that stop by themselves when the schema passes them. */
    private static final String WATCHFUL_SCRIPT = "V3__offsets_and_attempts.sql";

    /** Ends the name of a migration that the release before it can run beside. */
    private static final String ROLLING = "_rolling.sql";

    private Schema() {}

    /** Flyway's usual table, unless another application in the same schema has that. */
    public static String historyTable(Handle handle) {
        if (exists(handle, OWN_TABLE)) {
            return OWN_TABLE;
        }
        List<String> scripts = scripts(handle, USUAL_TABLE);
        return scripts.isEmpty() || scripts.contains(FIRST_SCRIPT) ? USUAL_TABLE : OWN_TABLE;
    }

    /**
     * Whether the schema holds something, but no history of Replan's. Flyway must be asked for a baseline only then: it would
     * otherwise try one on the empty history that another instance has just made, and fail.
     */
    public static boolean needsBaseline(Handle handle) {
        boolean inUse = handle.select("""
                        select exists (
                            select from pg_namespace n where nspname = current_schema() and (
                                exists (select from pg_class where relnamespace = n.oid)
                                or exists (select from pg_type where typnamespace = n.oid)
                                or exists (select from pg_proc where pronamespace = n.oid)))""").mapTo(Boolean.class).one();
        return inUse && !exists(handle, historyTable(handle));
    }

    /** The scripts of the migrations that have run, in order. */
    public static List<String> migrations(Handle handle) {
        return scripts(handle, historyTable(handle));
    }

    /** Why this release must not use the database; empty if it may. */
    public static Optional<String> tooNew(Handle handle) {
        return migrations(handle).stream()
                .filter(script ->
                        !script.endsWith(ROLLING) && Schema.class.getResource("/db/migration/" + script) == null)
                .findFirst()
                .map(script ->
                        "The database's schema is too new for Replan %s: a later release has run %s. Use that release, or restore the backup from before the upgrade."
                                .formatted(ProgramVersion.CURRENT, Words.quote(script)));
    }

    /** Whether it is past the schema of 0.1.0. */
    public static boolean isPastFirstRelease(Handle handle) {
        return migrations(handle).contains(WATCHFUL_SCRIPT);
    }

    /** Whether an instance of 0.1.0 holds a lease. That release would go on, whatever became of the schema. */
    public static boolean isUsedByFirstRelease(Handle handle) {
        return !migrations(handle).isEmpty()
                && !isPastFirstRelease(handle)
                && handle.select("select exists (select from lease where until > now())")
                        .mapTo(Boolean.class)
                        .one();
    }

    /** Those of these tables that the schema has. */
    public static List<String> existing(Handle handle, List<String> tables) {
        return handle.createQuery("""
                        select relname from pg_class join pg_namespace on pg_namespace.oid = relnamespace
                        where nspname = current_schema() and relname = any(cast(:tables as name[])) order by relname""")
                .bindArray("tables", String.class, tables)
                .mapTo(String.class)
                .list();
    }

    private static boolean exists(Handle handle, String table) {
        return !existing(handle, List.of(table)).isEmpty();
    }

    private static List<String> scripts(Handle handle, String table) {
        return exists(handle, table)
                ? handle.select("select regexp_replace(script, '.*/', '') from " + table
                                + " where type = 'SQL' and success order by installed_rank")
                        .mapTo(String.class)
                        .list()
                : List.of();
    }
}

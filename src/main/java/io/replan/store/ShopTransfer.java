package io.replan.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.audit.ProgramVersion;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.store.history.History;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

/** A shop's rows as one file, for moving it between deployments of the same release: a zip of PostgreSQL's own copies. */
public final class ShopTransfer {
    private static final String MANIFEST = "manifest.json";

    private final Database database;

    public ShopTransfer(Database database) {
        this.database = database;
    }

    /** Writes the shop as it stands at one moment, and returns its latest revision. Throws {@link BadInputException}. */
    public long export(String shop, Path file) throws IOException {
        History history = new History(database.jdbi());
        if (history.latestRevision(shop) == 0) {
            throw new BadInputException(
                    "",
                    "There is no shop " + Words.quote(shop) + ". "
                            + Words.suggest(shop, history.shops().keySet()));
        }
        SeenEvents.claim(database, shop);
        return database.jdbi().inTransaction(TransactionIsolationLevel.REPEATABLE_READ, handle -> {
            if (Inbox.hasAny(handle, shop)) {
                throw new BadInputException(
                        "", "Events of " + Words.quote(shop) + " are still waiting. Stop its senders, and try again.");
            }
            long revision = latestRevision(handle, shop);
            ObjectNode manifest = Json.object()
                    .put("shop", shop)
                    .put("revision", revision)
                    .put("schema", schema(handle))
                    .put("version", ProgramVersion.CURRENT);
            // COPY takes no parameters.
            handle.execute("select set_config('replan.shop', ?, true)", shop);
            DurableFiles.write(file, stream -> {
                try (ZipOutputStream zip = new ZipOutputStream(stream)) {
                    zip.setLevel(Deflater.BEST_SPEED);
                    zip.putNextEntry(new ZipEntry(MANIFEST));
                    zip.write(Json.bytes(manifest));
                    for (String table : Erasure.TABLES) {
                        zip.putNextEntry(new ZipEntry(table));
                        copies(handle)
                                .copyOut(
                                        "copy (select * from " + table
                                                + " where shop = current_setting('replan.shop')) to stdout (format binary)",
                                        zip);
                    }
                } catch (SQLException e) {
                    throw new IOException(e.getMessage(), e);
                }
            });
            return revision;
        });
    }

    /** Takes the shop in, whole or not at all, and returns its id. Throws {@link BadInputException}. */
    public String load(InputStream file) throws IOException {
        String loaded = database.jdbi().inTransaction(handle -> {
            try (ZipInputStream zip = new ZipInputStream(file)) {
                JsonNode manifest = Json.parse(next(zip, MANIFEST).readNBytes(1 << 16));
                String shop = manifest.path("shop").asText();
                reserve(handle, shop, manifest);
                for (String table : Erasure.TABLES) {
                    load(handle, shop, table, next(zip, table));
                }
                if (latestRevision(handle, shop) != manifest.path("revision").asLong()) {
                    throw damaged("its history is not whole");
                }
                passPositions(handle, shop);
                return shop;
            } catch (ZipException | EOFException e) {
                throw damaged(String.valueOf(e.getMessage()));
            } catch (SQLException e) {
                if (String.valueOf(e.getSQLState()).startsWith("22")) {
                    throw damaged(Words.printable(String.valueOf(e.getMessage())));
                }
                throw new IOException(e.getMessage(), e);
            }
        });
        new ShopStore(database).publishAgain(loaded);
        return loaded;
    }

    private static void reserve(Handle handle, String shop, JsonNode manifest) {
        if (!manifest.path("schema").asText().equals(schema(handle))) {
            throw new BadInputException(
                    "",
                    "It comes from Replan %s, whose tables differ. Upgrade both deployments to one release, and export again."
                            .formatted(Words.quote(manifest.path("version").asText())));
        }
        if (handle.execute(
                        "insert into shop select ?, first_version + 1 from replan_deployment on conflict do nothing",
                        shop)
                == 0) {
            throw new BadInputException(
                    "",
                    "This deployment has a history of %s already. Erase that first, with DELETE /api/shops/{shop}."
                            .formatted(Words.quote(shop)));
        }
    }

    /** An event's identity may be taken by another shop's event here, and then stays that one's. */
    private static void load(Handle handle, String shop, String table, InputStream rows)
            throws SQLException, IOException {
        handle.execute("create temporary table arriving (like " + table + ") on commit drop");
        copies(handle).copyIn("copy arriving from stdin (format binary)", rows);
        handle.execute(
                "insert into " + table
                        + " overriding system value select * from arriving where shop = ? on conflict do nothing",
                shop);
        handle.execute("drop table arriving");
    }

    /** Events that wait for an order bring their numbers along, which this database must not give out again. */
    private static void passPositions(Handle handle, String shop) {
        Map.of("waiting_event", "position", "deferred_event", "place")
                .forEach((table, column) -> handle.execute("""
                select setval(name, highest) from pg_get_serial_sequence('%s', '%2$s') as name,
                    (select max(%2$s) as highest from deferred_event where shop = ?) brought
                where highest > nextval(name)""".formatted(table, column), shop));
    }

    private static InputStream next(ZipInputStream zip, String name) throws IOException {
        ZipEntry entry = zip.getNextEntry();
        if (entry == null || !entry.getName().equals(name)) {
            throw damaged("it lacks " + name);
        }
        return zip;
    }

    private static BadInputException damaged(String why) {
        return new BadInputException(
                "", "It is damaged, or `replan export-shop` did not write it (" + why + "). Export the shop again.");
    }

    private static long latestRevision(Handle handle, String shop) {
        return handle.select("select count(*) + min(revision) - 1 from history_revision where shop = ?", shop)
                .mapTo(Long.class)
                .findOne()
                .orElse(0L);
    }

    private static String schema(Handle handle) {
        List<String> migrations = Schema.migrations(handle);
        return migrations.get(migrations.size() - 1);
    }

    private static CopyManager copies(Handle handle) throws SQLException {
        return handle.getConnection().unwrap(PGConnection.class).getCopyAPI();
    }
}

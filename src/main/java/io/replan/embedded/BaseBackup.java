package io.replan.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;

/** PostgreSQL's low-level base backup: its files as they come, and the log that makes them consistent at the next start. */
final class BaseBackup {
    /** Folders that are needed, but not what is in them. */
    private static final Set<String> EMPTIED = Set.of(
            "pg_wal",
            "pg_replslot",
            "pg_dynshmem",
            "pg_notify",
            "pg_serial",
            "pg_snapshots",
            "pg_stat_tmp",
            "pg_subtrans");

    private static final Pattern LEFT_OUT = Pattern.compile("postmaster\\..*|pgsql_tmp.*|pg_internal\\.init.*");

    private BaseBackup() {}

    static void take(Handle session, Path data, Path target) throws IOException {
        // The slot keeps the log from being reused until the session ends.
        session.execute("select pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)");
        String first = session.select("select pg_walfile_name(pg_backup_start('replan', true))")
                .mapTo(String.class)
                .one();
        copyTree(data, target);
        Map.Entry<String, String> end = session.select(
                        "select pg_walfile_name(lsn), labelfile from pg_backup_stop(false)")
                .map((row, unused) -> Map.entry(row.getString(1), row.getString(2)))
                .one();
        Files.writeString(
                target.resolve("backup_label"), end.getValue(), StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
        try (Stream<Path> log = Files.list(data.resolve("pg_wal"))) {
            for (Path segment : log.toList()) {
                String name = segment.getFileName().toString();
                if (name.matches("\\p{XDigit}{24}")
                        && name.compareTo(first) >= 0
                        && name.compareTo(end.getKey()) <= 0) {
                    copy(segment, target.resolve("pg_wal").resolve(name));
                }
            }
        }
    }

    /** With its permissions, and onto the disk. */
    static void copy(Path file, Path target) throws IOException {
        Files.copy(file, target, StandardCopyOption.COPY_ATTRIBUTES);
        try (FileChannel copy = FileChannel.open(target, StandardOpenOption.WRITE)) {
            copy.force(true);
        }
    }

    private static void copyTree(Path folder, Path target) throws IOException {
        Files.createDirectory(target, DataFolder.permissions("rwx------"));
        if (EMPTIED.contains(folder.getFileName().toString())) {
            return;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.filter(one ->
                            !LEFT_OUT.matcher(one.getFileName().toString()).matches())
                    .toList()) {
                try {
                    if (Files.isDirectory(entry)) {
                        copyTree(entry, target.resolve(entry.getFileName()));
                    } else {
                        copy(entry, target.resolve(entry.getFileName()));
                    }
                } catch (NoSuchFileException e) {
                    // The server may drop a file meanwhile, which the log records.
                    if (Files.exists(entry)) {
                        throw e;
                    }
                }
            }
        }
    }
}

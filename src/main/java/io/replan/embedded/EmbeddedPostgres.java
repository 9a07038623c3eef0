package io.replan.embedded;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;

/** A real PostgreSQL in a folder: durable, on loopback only, and with a generated password. */
public final class EmbeddedPostgres implements AutoCloseable {
    public static final String USER = "replan";

    private static final String DATA = "postgres";
    private static final String SETTINGS = String.join(
            " ",
            "-c listen_addresses=" + Ports.LOOPBACK,
            "-c unix_socket_directories=",
            "-c fsync=on",
            "-c synchronous_commit=on",
            "-c autovacuum_naptime=10s",
            "-c log_checkpoints=off",
            "-c log_min_error_statement=panic",
            "-c jit=off");

    private final PostgresPrograms programs;
    private final Path data;
    private final Path log;
    private final Path passwordFile;
    private final int port;

    private EmbeddedPostgres(PostgresPrograms programs, Path folder, int port) {
        this.programs = programs;
        this.data = folder.resolve(DATA);
        this.log = folder.resolve("postgres.log");
        this.passwordFile = folder.resolve("postgres.password");
        this.port = port;
    }

    /** Starts it, or throws {@link StartFailure}. The caller has the folder to itself. */
    public static EmbeddedPostgres start(Path folder, int port) {
        try {
            EmbeddedPostgres server = new EmbeddedPostgres(PostgresPrograms.unpack(folder), folder.toRealPath(), port);
            server.stopOrphan();
            if (!Files.isDirectory(server.data)) {
                server.create();
            }
            server.launch();
            return server;
        } catch (IOException e) {
            throw new StartFailure(
                    "The built-in PostgreSQL cannot start (%s): mend that, or name your own in QUARKUS_DATASOURCE_JDBC_URL."
                            .formatted(e.getMessage()),
                    e);
        }
    }

    /** The server that another process runs on that folder, which the caller must not close; empty where there is none. */
    public static Optional<EmbeddedPostgres> running(Path folder) throws IOException {
        Path pidFile = folder.resolve(DATA).resolve("postmaster.pid");
        List<String> lines =
                Files.exists(pidFile) ? Files.readAllLines(pidFile, StandardCharsets.ISO_8859_1) : List.of();
        // The fourth line is the port.
        return lines.size() > 3 && lines.get(3).matches("[0-9]{1,5}")
                ? Optional.of(new EmbeddedPostgres(
                        PostgresPrograms.unpack(folder), folder.toRealPath(), Integer.parseInt(lines.get(3))))
                : Optional.empty();
    }

    /** Copies the database while it is in use, into a new data folder. {@code session} is connected to it. */
    public void backUp(Handle session, Path target) throws IOException {
        Path draft = target.resolveSibling(target.getFileName() + "." + UUID.randomUUID() + ".partial");
        try {
            Files.createDirectories(target.toAbsolutePath().getParent());
            Files.createDirectory(draft, DataFolder.permissions("rwx------"));
            BaseBackup.take(session, data, draft.resolve(DATA));
            BaseBackup.copy(passwordFile, draft.resolve(passwordFile.getFileName()));
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            DataFolder.delete(draft);
        }
    }

    public String jdbcUrl() {
        return "jdbc:postgresql://" + Ports.LOOPBACK + ":" + port + "/postgres";
    }

    public String password() {
        try {
            return Files.readString(passwordFile).strip();
        } catch (IOException e) {
            throw new StartFailure("The file " + passwordFile + " cannot be read: restore it from your backup.", e);
        }
    }

    @Override
    public void close() throws IOException {
        if (!stop("fast")) {
            stop("immediate");
        }
    }

    private boolean stop(String mode) throws IOException {
        return programs.run(log, "pg_ctl", "stop", "-D", data.toString(), "-m", mode, "-w", "-t", "20");
    }

    /** Made beside its place and then moved there, so that a first start which is cut short leaves no half of one. */
    private void create() throws IOException {
        byte[] secret = new byte[24];
        new SecureRandom().nextBytes(secret);
        Files.deleteIfExists(passwordFile);
        Files.createFile(passwordFile, DataFolder.permissions("rw-------"));
        Files.writeString(passwordFile, HexFormat.of().formatHex(secret) + "\n", StandardOpenOption.SYNC);
        Path draft = data.resolveSibling("postgres.new");
        DataFolder.delete(draft);
        check(programs.run(
                log,
                "initdb",
                "-D",
                draft.toString(),
                "-U",
                USER,
                "--pwfile=" + passwordFile,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--data-checksums"));
        Files.move(draft, data, StandardCopyOption.ATOMIC_MOVE);
    }

    /** pg_ctl puts the server in a session of its own, so Ctrl-C does not stop it before the service has finished. */
    private void launch() throws IOException {
        boolean started = programs.run(
                log, "pg_ctl", "start", "-D", data.toString(), "-w", "-t", "590", "-o", SETTINGS + " -p " + port);
        if (!started) {
            String why = lastComplaint();
            stop("immediate");
            throw new IOException(why);
        }
    }

    /** A killed Replan leaves its server running. The recorded pid may by now be another program's, so that is checked. */
    private void stopOrphan() throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        String pid;
        try {
            pid = Files.readAllLines(pidFile, StandardCharsets.ISO_8859_1).stream()
                    .findFirst()
                    .orElse("");
        } catch (NoSuchFileException e) {
            return;
        }
        boolean ours = pid.matches("[0-9]{1,18}")
                && ProcessHandle.of(Long.parseLong(pid))
                        .flatMap(process -> process.info().commandLine())
                        .filter(line -> line.contains("postgres -D " + data + " "))
                        .isPresent();
        if (ours) {
            check(stop("fast") || stop("immediate"));
        } else {
            Files.delete(pidFile);
        }
    }

    private void check(boolean succeeded) throws IOException {
        if (!succeeded) {
            throw new IOException(lastComplaint());
        }
    }

    private String lastComplaint() throws IOException {
        return Files.readAllLines(log, StandardCharsets.ISO_8859_1).stream()
                        .filter(line -> line.matches("(?i).*(fatal|panic|error|unshare):.*"))
                        .reduce((earlier, later) -> later)
                        .map(line -> line.strip() + "; ")
                        .orElse("")
                + "see " + log;
    }
}

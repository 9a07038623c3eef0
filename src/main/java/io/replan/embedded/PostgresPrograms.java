package io.replan.embedded;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs, which ship inside a jar and are unpacked once for each user. */
final class PostgresPrograms {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Path home;

    private PostgresPrograms(Path home) {
        this.home = home;
    }

    /** Keeps them in the user's cache, or in {@code fallback} where there is none. */
    static PostgresPrograms unpack(Path fallback) throws IOException {
        URL archive = archive();
        String name = "postgres-"
                + Long.toHexString(((JarURLConnection) archive.openConnection())
                        .getJarEntry()
                        .getCrc());
        Path home = cache().orElse(fallback).resolve(name);
        if (!Files.isDirectory(home)) {
            Path draft = Files.createTempDirectory(home.getParent(), "unpacking");
            try {
                extract(archive, draft);
                Files.move(draft, home, StandardCopyOption.ATOMIC_MOVE);
            } catch (FileSystemException e) {
                if (!Files.isDirectory(home)) {
                    throw e;
                }
                // Another process has unpacked the same meanwhile.
            } finally {
                DataFolder.delete(draft);
            }
        }
        return new PostgresPrograms(home);
    }

    /** Runs one to its end, with its output added to {@code log}; returns whether it succeeded. */
    boolean run(Path log, String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        if (System.getProperty("user.name").equals("root") && isLinux()) {
            // PostgreSQL refuses to run as root. In a user namespace of its own it has no privileges.
            command.addAll(List.of("unshare", "-U"));
        }
        command.add(home.resolve("bin").resolve(program).toString());
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        try {
            return process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) && process.exitValue() == 0;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } finally {
            process.destroy();
        }
    }

    private static boolean isLinux() {
        return System.getProperty("os.name").equals("Linux");
    }

    private static URL archive() throws IOException {
        String system = System.getProperty("os.name").startsWith("Mac") ? "darwin" : isLinux() ? "linux" : "other";
        String processor = System.getProperty("os.arch").equals("aarch64") ? "arm_64" : "x86_64";
        URL archive = PostgresPrograms.class.getResource("/postgres-" + system + "-" + processor + ".txz");
        if (archive == null) {
            throw new IOException("this build has none for " + System.getProperty("os.name") + " on "
                    + System.getProperty("os.arch"));
        }
        return archive;
    }

    private static Optional<Path> cache() {
        String chosen = Objects.requireNonNullElse(System.getenv("XDG_CACHE_HOME"), "");
        Path root = chosen.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(chosen);
        try {
            return root.isAbsolute()
                    ? Optional.of(Files.createDirectories(root.resolve("replan")))
                            .filter(Files::isWritable)
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static void extract(URL archive, Path folder) throws IOException {
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive.openStream(), 1 << 16)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path file = entry.resolveIn(folder);
                Files.createDirectories(entry.isDirectory() ? file : file.getParent());
                if (entry.isSymbolicLink()) {
                    Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
                } else if (entry.isLink()) {
                    Files.createLink(file, folder.resolve(entry.getLinkName()));
                } else if (entry.isFile()) {
                    Files.copy(tar, file);
                    file.toFile().setExecutable((entry.getMode() & 0100) != 0);
                }
            }
        }
    }
}

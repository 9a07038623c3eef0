package io.replan.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.stream.Stream;

/** The folder of the embedded servers, locked for one process. The system frees the lock however that process ends. */
public final class DataFolder implements AutoCloseable {
    private final Path path;
    private final FileChannel lock;

    private DataFolder(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** Creates it if need be, or throws {@link StartFailure}. */
    public static DataFolder lock(Path folder) {
        try {
            Path path = Files.isDirectory(folder) ? folder : Files.createDirectories(folder, permissions("rwx------"));
            FileChannel lock =
                    FileChannel.open(path.resolve("replan.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new StartFailure(
                        "The data folder %s is in use by another Replan: stop that one, or choose another folder with --data."
                                .formatted(folder),
                        null);
            }
            return new DataFolder(path.toRealPath(), lock);
        } catch (IOException e) {
            throw new StartFailure(
                    "The data folder %s cannot be written (%s): choose another with --data."
                            .formatted(folder, e.getClass().getSimpleName()),
                    e);
        }
    }

    public Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    static FileAttribute<?> permissions(String letters) {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(letters));
    }

    /** Removes a file, or a folder with all that is in it; nothing where there is neither. */
    public static void delete(Path tree) throws IOException {
        if (Files.exists(tree)) {
            try (Stream<Path> paths = Files.walk(tree)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}

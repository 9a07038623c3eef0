package io.replan.store;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Writes a file that is either whole and on the disk, or not there. */
final class DurableFiles {
    interface Content {
        /** It may close the stream. */
        void writeTo(OutputStream out) throws IOException;
    }

    private DurableFiles() {}

    static void write(Path file, Content content) throws IOException {
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        Path draft = folder.resolve("." + UUID.randomUUID() + ".partial");
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft), 1 << 16)) {
                content.writeTo(out);
            }
            force(draft);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            force(folder);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }
}

package io.replan.format.file;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a user's files whole, within a limit on their size. */
public final class InputFiles {
    private InputFiles() {}

    /** The path {@code -} is standard input. */
    static byte[] read(Path path, int limit) {
        try {
            if (path.toString().equals("-")) {
                return limited(System.in, limit);
            }
            if (Files.isDirectory(path)) {
                throw new BadInputException("", "It is a folder. Give a file.");
            }
            checkSize(Files.size(path), limit);
            try (InputStream in = Files.newInputStream(path)) {
                return limited(in, limit);
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private static byte[] limited(InputStream in, int limit) throws IOException {
        byte[] bytes = in.readNBytes(limit + 1);
        checkSize(bytes.length, limit);
        return bytes;
    }

    static void checkSize(long bytes, int limit) {
        if (bytes > limit) {
            throw new BadInputException(
                    "",
                    "It is larger than the limit of " + (limit >> 20)
                            + " MiB. Split it, or remove what is not needed.");
        }
    }

    public static BadInputException unreadable(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new BadInputException("", "There is no such file. Check its name and folder.");
        }
        if (cause instanceof AccessDeniedException) {
            return new BadInputException("", "You may not read it. Check its permissions.");
        }
        return new BadInputException("", "It cannot be read: " + cause.getMessage() + ".");
    }

    /** The same refusal, with the file's name before each place that lacks it. */
    public static BadInputException within(String file, BadInputException refusal) {
        String name = Words.printable(file);
        return new BadInputException(refusal.faults().stream()
                .map(fault -> new BadInputException.Fault(
                        fault.place().isEmpty() ? name : name + ": " + fault.place(), fault.message()))
                .toList());
    }
}

package io.replan.format.file;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.text.Encodings;
import io.replan.shop.BadInputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a file of events: one on each line, or a JSON list of them. */
public final class EventFiles {
    private static final int LARGEST_FILE = 512 << 20;

    /**
     * One event of a file. It is parsed on demand, so that a bad one costs only itself.
     *
     * @param place its line, or its place in the list
     * @param json throws {@link BadInputException} where it is not JSON
     */
    public record Entry(String place, Supplier<JsonNode> json) {}

    private EventFiles() {}

    /** The file's events, in order; {@code encoding} is null where the file must show it. */
    public static List<Entry> read(Path path, @Nullable Charset encoding) {
        try {
            return read(InputFiles.read(path, LARGEST_FILE), encoding);
        } catch (BadInputException e) {
            throw InputFiles.within(path.toString(), e);
        }
    }

    /**
     * Gives each event to {@code action}. From a pipe, that is as soon as its line has come, so that the writer can wait for
     * the answer. Only a list, or text that is not UTF-8, is read to its end first.
     */
    public static void forEach(Path path, @Nullable Charset encoding, Consumer<Entry> action) {
        boolean standard = path.toString().equals("-");
        if (!standard && (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path))) {
            read(path, encoding).forEach(action);
            return;
        }
        try (InputStream own = standard ? null : new FileInputStream(path.toFile())) {
            new EventPipe(own == null ? System.in : own, encoding, LARGEST_FILE).forEach(action);
        } catch (IOException e) {
            throw InputFiles.within(path.toString(), InputFiles.unreadable(e));
        } catch (BadInputException e) {
            throw InputFiles.within(path.toString(), e);
        }
    }

    static List<Entry> read(byte[] file, @Nullable Charset encoding) {
        byte[] text = Encodings.detect(file, encoding) == null
                ? file
                : Encodings.decode(file, encoding, at -> Encodings.lineOf(file, at), note -> {})
                        .getBytes(StandardCharsets.UTF_8);
        List<Entry> lines = lines(text);
        if (lines.isEmpty()) {
            throw new BadInputException("", "It is empty. Give one CloudEvent on each line.");
        }
        boolean oneOnEachLine = !isList(text) && lines.stream().anyMatch(EventFiles::isEvent);
        if (oneOnEachLine) {
            return lines;
        }
        JsonNode whole = Json.parse(text);
        if (whole.isArray()) {
            return IntStream.range(0, whole.size())
                    .mapToObj(at -> new Entry("event " + (at + 1), () -> whole.get(at)))
                    .toList();
        }
        if (!whole.has("type")) {
            throw new BadInputException(
                    "", "It holds no events. Give one CloudEvent on each line; a shop is for replan solve.");
        }
        return List.of(new Entry(lines.get(0).place(), () -> whole));
    }

    private static boolean isEvent(Entry line) {
        try {
            return line.json().get().has("type");
        } catch (BadInputException e) {
            return false;
        }
    }

    private static boolean isList(byte[] text) {
        int edge = Math.min(text.length, 256);
        return new String(text, 0, edge, StandardCharsets.UTF_8).strip().startsWith("[")
                && new String(text, text.length - edge, edge, StandardCharsets.UTF_8)
                        .strip()
                        .endsWith("]");
    }

    private static List<Entry> lines(byte[] text) {
        List<Entry> entries = new ArrayList<>();
        for (int from = 0, line = 1; from < text.length; line++) {
            int to = from;
            boolean blank = true;
            for (; to < text.length && text[to] != '\n' && text[to] != '\r'; to++) {
                blank &= text[to] == ' ' || text[to] == '\t';
            }
            if (!blank) {
                entries.add(entry(text, from, to, line));
            }
            from = to + (to + 1 < text.length && text[to] == '\r' && text[to + 1] == '\n' ? 2 : 1);
        }
        return entries;
    }

    private static Entry entry(byte[] text, int from, int to, int line) {
        String place = "line " + line;
        return new Entry(place, () -> {
            CloudEvents.checkSize(to - from);
            byte[] bytes = Arrays.copyOfRange(text, from, to);
            // The file as a whole had no certain code page, so one line may not infer its own.
            return Json.parse(Encodings.decode(bytes, StandardCharsets.UTF_8, at -> place, note -> {}), line);
        });
    }
}

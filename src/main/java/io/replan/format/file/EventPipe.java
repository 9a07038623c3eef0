package io.replan.format.file;

import io.replan.format.CloudEvents;
import io.replan.format.Json;
import io.replan.format.text.Encodings;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads events line by line from a stream that may never end. */
final class EventPipe {
    private final InputStream in;
    private final @Nullable Charset encoding;
    private final int limit;
    private boolean afterReturn;

    /** @param limit on the bytes of a line, or of all the input where that must be read whole */
    EventPipe(InputStream in, @Nullable Charset encoding, int limit) {
        this.in = new BufferedInputStream(in);
        this.encoding = encoding;
        this.limit = limit;
    }

    void forEach(Consumer<EventFiles.Entry> action) throws IOException {
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        int number = 0;
        byte[] line;
        do {
            line = line(start);
            number++;
        } while (line != null && isBlank(line));
        if (line == null || !standsAlone(line)) {
            start.write(in.readNBytes(limit + 1));
            InputFiles.checkSize(start.size(), limit);
            EventFiles.read(start.toByteArray(), encoding).forEach(action);
            return;
        }
        for (; line != null; line = line(OutputStream.nullOutputStream()), number++) {
            if (!isBlank(line)) {
                action.accept(entry(line, number));
            }
        }
    }

    /** Whether the first line is meant as a whole event, in an encoding whose line ends are single bytes. */
    private boolean standsAlone(byte[] line) {
        Charset charset = Encodings.detect(line, encoding);
        if (charset == null
                || "\n".getBytes(charset).length > 1
                || (encoding == null && !charset.equals(StandardCharsets.UTF_8))) {
            return false;
        }
        String text = new String(line, charset).replace("\uFEFF", "").strip();
        return text.startsWith("{") && text.endsWith("}") && text.contains("\"type\"");
    }

    private EventFiles.Entry entry(byte[] line, int number) {
        String place = "line " + number;
        return new EventFiles.Entry(place, () -> {
            CloudEvents.checkSize(line.length);
            return Json.parse(Encodings.decode(line, encoding, at -> place, note -> {}), number);
        });
    }

    /** Null at the end. A line ends with CR, LF or both, and nothing after its end is waited for. */
    private byte @Nullable [] line(OutputStream copy) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next >= 0; next = in.read()) {
            copy.write(next);
            boolean secondHalf = afterReturn && next == '\n';
            afterReturn = next == '\r';
            if (next != '\n' && next != '\r') {
                line.write(next);
                InputFiles.checkSize(line.size(), limit);
            } else if (!secondHalf) {
                return line.toByteArray();
            }
        }
        return line.size() == 0 ? null : line.toByteArray();
    }

    private static boolean isBlank(byte[] line) {
        return IntStream.range(0, line.length).allMatch(at -> line[at] == ' ' || line[at] == '\t' || line[at] == 0x1A);
    }
}

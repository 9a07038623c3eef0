package io.replan.audit;

import io.replan.format.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The lines of an export as bytes, one in memory at a time. LF and CRLF end a line, and empty lines are passed over. */
final class Lines {
    /** Above any record that the service writes, so that a file with no line ends is refused, not swallowed. */
    private static final int LONGEST = 2 * Json.LARGEST_DOCUMENT;

    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private int at;
    private int filled;
    private long number;

    Lines(InputStream in) {
        this.in = in;
    }

    /** The number of the line last read, from 1. */
    long number() {
        return number;
    }

    /** Null at the end. */
    byte @Nullable [] next() throws IOException {
        while (fill()) {
            byte[] line = line();
            int from = number == 1 && line.length >= 3 && Arrays.equals(line, 0, 3, BYTE_ORDER_MARK, 0, 3) ? 3 : 0;
            int to = line.length > 0 && line[line.length - 1] == '\r' ? line.length - 1 : line.length;
            if (to > from) {
                return to - from == line.length ? line : Arrays.copyOfRange(line, from, to);
            }
        }
        return null;
    }

    private byte[] line() throws IOException {
        number++;
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        while (fill()) {
            int from = at;
            while (at < filled && buffer[at] != '\n') {
                at++;
            }
            line.write(buffer, from, at - from);
            if (line.size() > LONGEST) {
                throw new BrokenHistoryException(number, "it is longer than any record can be.");
            }
            if (at < filled) {
                at++;
                break;
            }
        }
        return line.toByteArray();
    }

    private boolean fill() throws IOException {
        if (at == filled) {
            at = 0;
            filled = Math.max(0, in.read(buffer));
        }
        return at < filled;
    }
}

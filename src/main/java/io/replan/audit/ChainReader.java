package io.replan.audit;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Json;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the records of an export, and fails at the first that is edited, missing or out of order. */
final class ChainReader {
    private static final Pattern OPENING = Pattern.compile(
            "\\{\"kind\":\"(event|revision|end)\",\"position\":(\\d{1,18}),\"(?:previous|hash)\":\"([0-9a-f]{64})\"");
    private static final String CHECKPOINT = "{\"kind\":\"checkpoint\"";
    private static final int OPENING_BYTES = 160;
    private static final int CLOSING_BYTES = Link.START.closing().length;

    /** A record whose hash and place are right. */
    record Entry(boolean isRevision, long lineNumber, byte[] line) {}

    private final Lines lines;
    private Link head = Link.START;
    private byte @Nullable [] first;

    ChainReader(InputStream in) {
        lines = new Lines(in);
    }

    /** Reads the checkpoint, and returns it; null for a history that has its beginning. Call it first. */
    @Nullable
    JsonNode checkpoint() throws IOException {
        first = lines.next();
        if (first == null
                || !new String(first, 0, Math.min(first.length, CHECKPOINT.length()), StandardCharsets.ISO_8859_1)
                        .equals(CHECKPOINT)) {
            return null;
        }
        try {
            JsonNode checkpoint = Json.parseStored(first);
            head = new Link(
                    checkpoint.path("position").asLong(),
                    checkpoint.path("hash").asText());
            first = null;
            return checkpoint;
        } catch (BadInputException e) {
            throw broken("the checkpoint is edited. " + e.getMessage());
        }
    }

    long lineNumber() {
        return lines.number();
    }

    Link head() {
        return head;
    }

    /** Null once the end line has been read and checked. */
    @Nullable
    Entry next() throws IOException {
        byte[] line = first == null ? lines.next() : first;
        first = null;
        long expected = head.position() + 1;
        if (line == null) {
            throw new BrokenHistoryException(
                    lines.number() + 1,
                    "the file is cut short: record %s, or the end line, is missing.".formatted(expected));
        }
        Matcher opening = opening(line);
        if (!opening.lookingAt()) {
            throw broken("record %s is edited, or this is no audit export: the line does not begin as a record does."
                    .formatted(expected));
        }
        long position = Long.parseLong(opening.group(2));
        if (opening.group(1).equals("end")) {
            end(line, position);
            return null;
        }
        int hashed = Math.max(0, line.length - CLOSING_BYTES);
        Link link = head.next(Arrays.copyOf(line, hashed));
        if (!Arrays.equals(line, hashed, line.length, link.closing(), 0, CLOSING_BYTES)) {
            throw broken("record %s is edited: its hash does not match its content.".formatted(expected));
        }
        if (position != expected) {
            throw misplaced(position);
        }
        if (!opening.group(3).equals(head.hash())) {
            throw broken("record %s does not follow record %s: one of them is edited, with a new hash to match."
                    .formatted(position, head.position()));
        }
        head = link;
        return new Entry(opening.group(1).equals("revision"), lines.number(), line);
    }

    private void end(byte[] line, long position) throws IOException {
        if (position > head.position()) {
            throw misplaced(position + 1);
        }
        if (!Arrays.equals(line, head.endLine())) {
            throw broken("the end line does not match record %s: one of them is edited.".formatted(head.position()));
        }
        if (lines.next() != null) {
            throw broken("it stands after the end line.");
        }
    }

    /** Reads on, since only the rest of the file tells a missing record from a moved one. */
    private BrokenHistoryException misplaced(long found) throws IOException {
        long here = lines.number();
        long expected = head.position() + 1;
        if (found < expected) {
            return broken("record %s is repeated, where record %s belongs.".formatted(found, expected));
        }
        for (byte[] line = lines.next(); line != null; line = lines.next()) {
            Matcher opening = opening(line);
            if (opening.lookingAt()
                    && !opening.group(1).equals("end")
                    && Long.parseLong(opening.group(2)) == expected) {
                return new BrokenHistoryException(
                        here,
                        "record %s is out of order: it belongs here, and stands on line %s."
                                .formatted(expected, lines.number()));
            }
        }
        return new BrokenHistoryException(here, "record %s is missing.".formatted(expected));
    }

    private static Matcher opening(byte[] line) {
        return OPENING.matcher(new String(line, 0, Math.min(line.length, OPENING_BYTES), StandardCharsets.ISO_8859_1));
    }

    private BrokenHistoryException broken(String fault) {
        return new BrokenHistoryException(lines.number(), fault);
    }
}

package io.replan.format.text;

import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds a file's encoding from its byte-order mark, from the user's word, or from the text where that leaves no doubt. */
public final class Encodings {
    /** The marks of UTF-32 begin with those of UTF-16, so they come first. */
    private static final List<Charset> MARKED = List.of(
            StandardCharsets.UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);

    private static final String MARK = "\uFEFF";
    private static final int SAMPLE = 512;

    private Encodings() {}

    /** The encoding that an {@code --encoding} flag names. */
    public static Charset named(String name) {
        try {
            return Charset.forName(name.matches("\\d{4}") ? "windows-" + name : name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "", Words.quote(name) + " is no encoding. Give one such as utf-8, windows-1251 or windows-1252.");
        }
    }

    /**
     * The file's text, without its byte-order mark.
     *
     * @param declared what the user says it is, or null
     * @param placeOf names the place of a byte, for errors
     * @param notes told where a code page was inferred
     */
    public static String decode(
            byte[] file, @Nullable Charset declared, IntFunction<String> placeOf, Consumer<String> notes) {
        Charset charset = detect(file, declared);
        if (charset == null) {
            int at = firstFault(file, StandardCharsets.UTF_8);
            throw new BadInputException(placeOf.apply(at), uncertain(file, at));
        }
        int fault = firstFault(file, charset);
        if (fault >= 0) {
            throw new BadInputException(
                    placeOf.apply(fault),
                    "This is not " + charset.name()
                            + " text. Save the file as UTF-8, or name its encoding with --encoding.");
        }
        if (declared == null && !charset.name().startsWith("UTF")) {
            notes.accept("The text was read as " + charset.name() + ". If names look wrong, give --encoding.");
        }
        String text = new String(file, charset);
        int from = 0;
        while (text.startsWith(MARK, from)) {
            from++;
        }
        // DOS ended its files with Ctrl-Z.
        return text.substring(from, text.length() - (text.endsWith("\u001A") ? 1 : 0));
    }

    /** Null where the file is in a code page, and it is not certain which. */
    public static @Nullable Charset detect(byte[] file, @Nullable Charset declared) {
        for (Charset charset : MARKED) {
            byte[] mark = MARK.getBytes(charset);
            if (file.length >= mark.length && Arrays.equals(file, 0, mark.length, mark, 0, mark.length)) {
                return charset;
            }
        }
        Charset wide = unmarkedUtf16(file);
        if (wide != null && (declared == null || declared.equals(StandardCharsets.UTF_16))) {
            return wide;
        }
        if (declared != null) {
            return declared;
        }
        return firstFault(file, StandardCharsets.UTF_8) < 0 ? StandardCharsets.UTF_8 : CodePages.infer(file);
    }

    /** The line of a byte, in a file whose line ends are single bytes. */
    public static String lineOf(byte[] file, int offset) {
        int line = 1;
        for (int at = 0; at < offset; at++) {
            if (file[at] == '\n' || (file[at] == '\r' && file[at + 1] != '\n')) {
                line++;
            }
        }
        return "line " + line;
    }

    /** Digits, commas and line ends put a zero in every other byte. */
    private static @Nullable Charset unmarkedUtf16(byte[] file) {
        int length = Math.min(SAMPLE, file.length);
        int[] zeros = new int[2];
        for (int at = 0; at < length; at++) {
            zeros[at % 2] += file[at] == 0 ? 1 : 0;
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most <= length / 10 || Math.min(zeros[0], zeros[1]) > most / 8) {
            return null;
        }
        return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }

    /** The first byte that is not text in this encoding, or -1. */
    private static int firstFault(byte[] file, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.wrap(file);
        CharBuffer scratch = CharBuffer.allocate(4096);
        CoderResult result;
        do {
            result = decoder.decode(bytes, scratch.clear(), true);
        } while (result.isOverflow());
        return result.isError() ? bytes.position() : -1;
    }

    private static String uncertain(byte[] file, int fault) {
        int from = fault;
        while (from > 0 && fault - from < 12 && CodePages.isLetter(file[from - 1])) {
            from--;
        }
        int to = fault;
        while (to < file.length && to - fault < 20 && CodePages.isLetter(file[to])) {
            to++;
        }
        return "The text is not UTF-8, and its code page is uncertain: this reads %s in windows-1252 and %s in windows-1251. Name the right one with --encoding, or save the file as UTF-8."
                .formatted(
                        Words.quote(new String(file, from, to - from, CodePages.WESTERN)),
                        Words.quote(new String(file, from, to - from, CodePages.CYRILLIC)));
    }
}

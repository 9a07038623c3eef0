package io.replan.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** JSON text in and out, within the limits on size and depth. Numbers stay decimal. */
public final class Json {
    /** The largest document or file. A whole state or schedule is several times the event that defined it. */
    public static final int LARGEST_DOCUMENT = Math.max(64 << 20, 4 * Limits.CURRENT.eventBytes());

    /** The parser's own limits lie above those of {@link JsonTrees}, whose messages are written for users. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(LARGEST_DOCUMENT)
                    .maxNumberLength(LARGEST_DOCUMENT)
                    .build())
            .build();

    /** Writes one document. */
    public interface Writing {
        void to(JsonGenerator out) throws IOException;
    }

    private Json() {}

    /** Reads one document in UTF-8, or throws {@link BadInputException}. */
    public static JsonNode parse(byte[] text) {
        if (text.length > LARGEST_DOCUMENT) {
            throw new BadInputException(
                    "",
                    "The document has %s bytes, and the limit is %s. Split it."
                            .formatted(Words.count(text.length), Words.count(LARGEST_DOCUMENT)));
        }
        ByteBuffer bytes = ByteBuffer.wrap(text);
        try {
            return parse(StandardCharsets.UTF_8.newDecoder().decode(bytes), 1);
        } catch (CharacterCodingException e) {
            throw new BadInputException("byte " + (bytes.position() + 1), "The text is not UTF-8. Encode it as UTF-8.");
        }
    }

    /** Reads one document of decoded text, which begins on line {@code firstLine} of its file. */
    public static JsonNode parse(String text, int firstLine) {
        return parse(CharBuffer.wrap(text.toCharArray()), firstLine);
    }

    @SuppressWarnings("ByteBufferBackingArray")
    private static JsonNode parse(CharBuffer text, int firstLine) {
        int mark = text.hasRemaining() && text.get(0) == '\uFEFF' ? 1 : 0;
        try (JsonParser parser = FACTORY.createParser(text.array(), mark, text.limit() - mark)) {
            return JsonTrees.limited(parser, firstLine).document();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Reads a document that this program wrote, whatever the limits are today. It too is read as characters, since
     * Jackson's parser of bytes refuses names that {@link #parse} accepts.
     */
    public static JsonNode parseStored(byte[] text) {
        try (JsonParser parser = FACTORY.createParser(new String(text, StandardCharsets.UTF_8))) {
            return JsonTrees.unlimited(parser).document();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** One line of UTF-8. */
    public static byte[] bytes(JsonNode document) {
        return write(out -> JsonTrees.write(document, out));
    }

    /** One line. */
    public static String text(JsonNode document) {
        return new String(bytes(document), StandardCharsets.UTF_8);
    }

    /** One line of UTF-8, streamed. */
    public static byte[] write(Writing writing) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
            writing.to(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}

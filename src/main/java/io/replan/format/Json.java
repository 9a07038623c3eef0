package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;

/** JSON text in and out, within the limits on size and depth. Numbers stay decimal. */
public final class Json {
    private Json() {}

    /** Reads one document in UTF-8, or throws {@link BadInputException}. */
    public static JsonNode parse(byte[] text) {
        throw new UnsupportedOperationException("SKELETON");
    }

    /** One line of UTF-8. */
    public static byte[] bytes(JsonNode document) {
        throw new UnsupportedOperationException("SKELETON");
    }
}

package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/** Where the parts of a document came from, if it was made from something else, so that errors can point there. */
public interface Places {
    Places NONE = (owner, field) -> null;

    /**
     * The origin of one field of an object or a list; null where it is not known.
     *
     * @param field null for the owner as a whole
     */
    @Nullable
    String of(JsonNode owner, @Nullable String field);
}

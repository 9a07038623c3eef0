package io.replan.format.file.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.file.FileOptions;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a shop's exports are written. It is kept in the shop's {@code meta}, so that tomorrow's needs no questions. */
public record Habits(ObjectNode kept) {
    private static final String KEY = "replanImport";
    private static final String MAPPING = "mapping";
    private static final List<String> FLAGS = List.of("date-order", "decimal", "time-unit");

    /** What is given now, and for the rest what a shop's {@code meta} remembers. */
    public static Habits of(
            @Nullable String meta, Function<String, @Nullable String> flag, @Nullable JsonNode mapping) {
        JsonNode before = meta == null ? null : Json.parse(meta, 1).get(KEY);
        ObjectNode kept = before instanceof ObjectNode known ? known : Json.object();
        for (String name : FLAGS) {
            String value = flag.apply(name);
            if (value != null) {
                kept.put(name, value);
            }
        }
        if (mapping instanceof ObjectNode more && kept.get(MAPPING) instanceof ObjectNode known) {
            known.setAll(more);
        } else if (mapping != null) {
            kept.set(MAPPING, mapping);
        }
        return new Habits(kept);
    }

    public FileOptions options(Function<String, @Nullable String> flag) {
        FileOptions options =
                FileOptions.of(name -> FLAGS.contains(name) ? kept.path(name).textValue() : flag.apply(name));
        return kept.has(MAPPING) ? options.withMapping(kept.path(MAPPING)) : options;
    }

    /** A shop's {@code meta} with these habits; null where it has them already, or is no object that could hold them. */
    public @Nullable ObjectNode addedTo(JsonNode meta) {
        if (kept.isEmpty() || kept.equals(meta.get(KEY)) || !(meta.isObject() || meta.isMissingNode())) {
            return null;
        }
        return (meta instanceof ObjectNode own ? own.deepCopy() : Json.object()).set(KEY, kept);
    }

    /** Puts them into the document that will define a shop. */
    public void keepIn(ObjectNode document) {
        ObjectNode meta = addedTo(document.path("meta"));
        if (meta != null) {
            document.set("meta", meta);
        }
    }
}

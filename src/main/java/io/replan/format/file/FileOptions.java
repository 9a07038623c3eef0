package io.replan.format.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Places;
import io.replan.format.Words;
import io.replan.format.sheet.Conventions;
import io.replan.format.text.Encodings;
import io.replan.shop.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How to read shop files.
 *
 * @param format null where the file's name and content decide
 * @param settings fields of the shop that replace the file's own
 */
public record FileOptions(Conventions conventions, @Nullable InstanceFormat format, Map<String, String> settings) {
    public static final FileOptions NONE = new FileOptions(Conventions.UNKNOWN, null, Map.of());

    /** The options that {@link #of} knows, named as the flags of {@code replan solve} are. */
    public static final List<String> NAMES = List.of(
            "encoding", "date-order", "decimal", "format", "start", "time-unit", "time-zone", "due-time", "objective");

    private static final Map<String, String> SETTING_OF_OPTION = Map.of(
            "start",
            "start",
            "time-unit",
            "timeUnit",
            "time-zone",
            "timeZone",
            "due-time",
            "dueTime",
            "objective",
            "objective");

    /** From options as users give them; {@code option} answers null or empty text for one that is not given. */
    public static FileOptions of(Function<String, @Nullable String> option) {
        Map<String, String> given = new HashMap<>();
        Map<String, String> settings = new LinkedHashMap<>();
        for (String name : NAMES) {
            String value = option.apply(name);
            if (value != null && !value.isBlank()) {
                given.put(name, value.strip());
                if (SETTING_OF_OPTION.containsKey(name)) {
                    settings.put(SETTING_OF_OPTION.get(name), value.strip());
                }
            }
        }
        String encoding = given.get("encoding");
        Conventions conventions = new Conventions(
                encoding == null ? null : Encodings.named(encoding),
                either("date-order", given, "dmy", "mdy"),
                either("decimal", given, "comma", "point"));
        return new FileOptions(conventions, format(given.get("format")), settings);
    }

    public FileOptions withFormat(InstanceFormat named) {
        return new FileOptions(conventions, named, settings);
    }

    /** With a mapping of columns: a JSON object from each heading to the column that it is. */
    public FileOptions withMapping(JsonNode mapping) {
        if (!mapping.isObject() || !mapping.valueStream().allMatch(JsonNode::isTextual)) {
            throw new BadInputException(
                    "--mapping",
                    "It is no mapping. Give a column for each heading, as in {\"Ref\": \"order\", \"Std\": \"duration (h)\"}.");
        }
        Map<String, String> columns = new LinkedHashMap<>();
        mapping.properties()
                .forEach(entry -> columns.put(entry.getKey(), entry.getValue().asText()));
        return new FileOptions(
                new Conventions(conventions.encoding(), conventions.dayFirst(), conventions.decimalComma(), columns),
                format,
                settings);
    }

    /** The same from a file. */
    public FileOptions withMapping(Path file) {
        try {
            byte[] bytes = InputFiles.read(file, Json.LARGEST_DOCUMENT);
            return withMapping(
                    Json.parse(Encodings.decode(bytes, null, at -> Encodings.lineOf(bytes, at), note -> {}), 1));
        } catch (BadInputException e) {
            throw InputFiles.within(file.toString(), e);
        }
    }

    private static @Nullable Boolean either(String name, Map<String, String> given, String yes, String no) {
        String value = given.get(name);
        if (value != null && !value.equalsIgnoreCase(yes) && !value.equalsIgnoreCase(no)) {
            throw new BadInputException("--" + name, "It is %s. Give %s or %s.".formatted(Words.quote(value), yes, no));
        }
        return value == null ? null : value.equalsIgnoreCase(yes);
    }

    private static @Nullable InstanceFormat format(@Nullable String label) {
        InstanceFormat format = label == null ? null : InstanceFormat.labelled(label);
        if (label != null && format == null) {
            List<String> labels = Arrays.stream(InstanceFormat.values())
                    .map(InstanceFormat::label)
                    .toList();
            throw new BadInputException(
                    "--format", Words.quote(label) + " is no format of instances. " + Words.suggest(label, labels));
        }
        return format;
    }

    /** Puts the settings into the document, and blames their faults on the flags. */
    Places apply(ObjectNode document, Places others) {
        settings.forEach(document::put);
        return (owner, field) -> {
            for (Map.Entry<String, String> option : SETTING_OF_OPTION.entrySet()) {
                if (option.getValue().equals(field) && settings.containsKey(field) && document.equals(owner)) {
                    return "--" + option.getKey();
                }
            }
            return others.of(owner, field);
        };
    }
}

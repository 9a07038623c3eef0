package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaValidatorsConfig;
import com.networknt.schema.SpecVersion;
import io.replan.format.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The JSON Schemas that the project publishes. */
public final class Schemas {
    private static final JsonSchemaFactory FACTORY = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012);
    private static final SchemaValidatorsConfig STRICT =
            SchemaValidatorsConfig.builder().formatAssertionsEnabled(true).build();
    private static final Map<String, JsonSchema> LOADED = new ConcurrentHashMap<>();

    private Schemas() {}

    /** {@code schema} is a file's name, and may go on with a fragment. */
    public static List<String> faults(String schema, JsonNode document) {
        return LOADED
                .computeIfAbsent(
                        schema,
                        name -> FACTORY.getSchema(
                                SchemaLocation.of(Path.of("schemas").toUri() + name), STRICT))
                .validate(document)
                .stream()
                .map(Object::toString)
                .toList();
    }

    /** Also fails on a field that the schema does not describe. */
    public static void assertDescribes(String schema, JsonNode document) {
        assertThat(faults(schema, document)).as(document::toString).isEmpty();
        try {
            assertKnown(Json.parse(Files.readAllBytes(Path.of("schemas", schema))), document);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void assertKnown(JsonNode schema, JsonNode value) {
        if (value.isArray()) {
            value.forEach(item -> assertKnown(schema.path("items"), item));
        } else if (schema.has("properties")) {
            for (var field : value.properties()) {
                assertThat(schema.path("properties").has(field.getKey()))
                        .as(field.getKey())
                        .isTrue();
                assertKnown(schema.path("properties").path(field.getKey()), field.getValue());
            }
        }
    }
}

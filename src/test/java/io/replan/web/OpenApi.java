package io.replan.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.replan.format.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The OpenAPI document, as tests use it. */
public final class OpenApi {
    static final JsonNode DOCUMENT = read();

    /** One method on one path. */
    public record Route(String method, String path) {
        JsonNode operation() {
            return DOCUMENT.path("paths").path(path).path(method.toLowerCase(Locale.ROOT));
        }

        public boolean isOpen() {
            return operation().has("security");
        }

        boolean matches(String otherMethod, String address) {
            return method.equals(otherMethod) && address.matches(path.replaceAll("\\{\\w+}", "[^/?]+") + "(\\?.*)?");
        }

        List<String> queryParameters() {
            return operation()
                    .path("parameters")
                    .valueStream()
                    .map(OpenApi::resolve)
                    .filter(parameter -> parameter.path("in").asText().equals("query"))
                    .map(parameter -> parameter.path("name").asText())
                    .toList();
        }

        @Override
        public String toString() {
            return method + " " + path;
        }
    }

    private OpenApi() {}

    public static List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        DOCUMENT.path("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                    if (operation.has("responses")) {
                        routes.add(new Route(method.toUpperCase(Locale.ROOT), path));
                    }
                }));
        return routes;
    }

    /** Where an answer departs from the document. A field that the document lacks counts too. */
    static List<String> faults(Route route, int status, String contentType, String body) {
        JsonNode response =
                resolve(route.operation().path("responses").path(status < 400 ? String.valueOf(status) : "default"));
        String type = contentType.replaceFirst(";.*", "");
        if (response.isMissingNode()
                || (response.has("content") && !response.path("content").has(type))) {
            return List.of(route + " is not said to answer " + status + " with " + type);
        }
        if (!type.equals("application/json")) {
            return List.of();
        }
        ObjectNode schema = response.path("content").path(type).path("schema").deepCopy();
        schema.set("components", DOCUMENT.path("components").deepCopy());
        for (JsonNode named : schema.at("/components/schemas")) {
            if (named.has("properties") && !named.has("additionalProperties")) {
                ((ObjectNode) named).put("additionalProperties", false);
            }
        }
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                .getSchema(schema)
                .validate(Json.parse(body, 1))
                .stream()
                .map(Object::toString)
                .toList();
    }

    private static JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? DOCUMENT.at(node.path("$ref").asText().substring(1)) : node;
    }

    private static JsonNode read() {
        try {
            return new YAMLMapper().readTree(OpenApi.class.getResourceAsStream("/META-INF/openapi.yaml"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

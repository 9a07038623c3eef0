package io.replan.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.replan.shop.BadInputException;
import io.replan.shop.Limits;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Turns Jackson's tokens into a tree and back. An {@code ObjectMapper} would do the same, but it takes a fifth of a second
 * to start, and words its limits for programmers.
 */
final class JsonTrees {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int LONGEST_NUMBER = 400;

    /** Above any setting of the limit, and below Jackson's own. */
    private static final int DEEPEST_STORED = 900;

    private static final Pattern ADVICE_FOR_PROGRAMMERS = Pattern.compile(
            "(?s)(: enable `| \\(not recognized as one| \\(for \\w+ starting| \\(consider|, from `|\\R).*");

    private final JsonParser parser;
    private final int firstLine;
    private final int deepest;
    private final int longestNumber;

    private JsonTrees(JsonParser parser, int firstLine, int deepest, int longestNumber) {
        this.parser = parser;
        this.firstLine = firstLine;
        this.deepest = deepest;
        this.longestNumber = longestNumber;
    }

    static JsonTrees limited(JsonParser parser, int firstLine) {
        return new JsonTrees(parser, firstLine, Limits.CURRENT.nestingDepth(), LONGEST_NUMBER);
    }

    static JsonTrees unlimited(JsonParser parser) {
        return new JsonTrees(parser, 1, DEEPEST_STORED, 2 * LONGEST_NUMBER);
    }

    JsonNode document() throws IOException {
        try {
            if (parser.nextToken() == null) {
                throw new BadInputException("", "It is empty. Give a JSON document.");
            }
            JsonNode document = value(1);
            if (parser.nextToken() != null) {
                throw refusal("More follows the end of the JSON document. Give one document only.");
            }
            return document;
        } catch (JsonEOFException e) {
            throw refusal(parser.currentLocation(), "The JSON stops short. Close its quotes and brackets.");
        } catch (JsonProcessingException e) {
            String cause =
                    ADVICE_FOR_PROGRAMMERS.matcher(e.getOriginalMessage()).replaceFirst("");
            throw refusal(
                    Objects.requireNonNullElse(e.getLocation(), parser.currentLocation()),
                    "This is not valid JSON. " + Words.printable(cause) + ".");
        }
    }

    private JsonNode value(int depth) throws IOException {
        JsonToken token = parser.currentToken();
        if (token.isStructStart() && depth > deepest) {
            throw refusal(
                    "The JSON is nested more than %s levels deep. Flatten it, or raise REPLAN_LIMITS_NESTING_DEPTH."
                            .formatted(deepest));
        }
        return switch (token) {
            case START_OBJECT -> object(depth);
            case START_ARRAY -> array(depth);
            case VALUE_STRING -> NODES.textNode(parser.getText());
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number();
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(token == JsonToken.VALUE_TRUE);
            default -> NODES.nullNode();
        };
    }

    private JsonNode object(int depth) throws IOException {
        ObjectNode object = NODES.objectNode();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            if (object.has(name)) {
                throw refusal("The field " + Words.quote(name) + " appears twice in one object. Keep one of them.");
            }
            parser.nextToken();
            object.set(name, value(depth + 1));
        }
        return object;
    }

    private JsonNode array(int depth) throws IOException {
        ArrayNode array = NODES.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            array.add(value(depth + 1));
        }
        return array;
    }

    private JsonNode number() throws IOException {
        if (parser.getTextLength() > longestNumber) {
            throw refusal("The number has more than " + longestNumber + " digits. Round it, or put it in quotes.");
        }
        if (parser.currentToken() == JsonToken.VALUE_NUMBER_INT) {
            return switch (parser.getNumberType()) {
                case INT -> NODES.numberNode(parser.getIntValue());
                case LONG -> NODES.numberNode(parser.getLongValue());
                default -> NODES.numberNode(parser.getBigIntegerValue());
            };
        }
        try {
            BigDecimal number = new BigDecimal(parser.getText());
            // Near the ends of an int, an exponent overflows when the number is written or compared.
            if (Math.abs((long) number.scale()) <= 2_000_000_000L) {
                return DecimalNode.valueOf(number);
            }
        } catch (NumberFormatException e) {
            // Refused below, like the exponents that only just fit.
        }
        throw refusal("The exponent of " + Words.quote(parser.getText()) + " is out of range. Give a smaller one.");
    }

    private BadInputException refusal(String message) {
        return refusal(parser.currentTokenLocation(), message);
    }

    private BadInputException refusal(JsonLocation at, String message) {
        return new BadInputException(
                "line " + (firstLine - 1 + at.getLineNr()) + ", column " + at.getColumnNr(), message);
    }

    static void write(JsonNode node, JsonGenerator out) throws IOException {
        switch (node.getNodeType()) {
            case OBJECT -> {
                out.writeStartObject();
                for (Map.Entry<String, JsonNode> field : node.properties()) {
                    out.writeFieldName(field.getKey());
                    write(field.getValue(), out);
                }
                out.writeEndObject();
            }
            case ARRAY -> {
                out.writeStartArray();
                for (JsonNode item : node) {
                    write(item, out);
                }
                out.writeEndArray();
            }
            case STRING -> out.writeString(node.textValue());
            case BINARY -> out.writeString(node.asText());
            case NUMBER -> out.writeNumber(node.asText());
            case BOOLEAN -> out.writeBoolean(node.booleanValue());
            case POJO ->
                out.writeRawValue(
                        ((RawValue) ((POJONode) node).getPojo()).rawValue().toString());
            case NULL, MISSING -> out.writeNull();
        }
    }
}

package io.replan.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.vertx.core.MultiMap;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** CloudEvents' binary mode over HTTP: the attributes are {@code ce-} headers, and the body is the data. */
final class BinaryMode {
    private static final String PREFIX = "ce-";
    private static final List<String> ATTRIBUTES = List.of("specversion", "source", "id", "type", "subject", "time");

    private BinaryMode() {}

    static boolean isUsed(MultiMap headers) {
        return !contentType(headers).toLowerCase(Locale.ROOT).startsWith("application/cloudevents")
                && ATTRIBUTES.stream().anyMatch(name -> headers.contains(PREFIX + name));
    }

    /** The same event in structured mode. */
    static ObjectNode envelope(MultiMap headers, byte[] body) {
        ObjectNode envelope = Json.object();
        for (String name : ATTRIBUTES) {
            String value = headers.get(PREFIX + name);
            if (value != null) {
                envelope.put(name, decoded(PREFIX + name, value));
            }
        }
        if (body.length > 0) {
            String type = contentType(headers);
            if (!type.matches("(?i)([^;]*[/+]json\\s*(;.*)?)?")) {
                throw new BadInputException(
                        "header Content-Type", "It is " + Words.quote(type) + ". Send the data as application/json.");
            }
            envelope.set("data", Json.parse(body));
        }
        return envelope;
    }

    private static String contentType(MultiMap headers) {
        return Objects.requireNonNullElse(headers.get("Content-Type"), "");
    }

    /** A value may be in quotes, and is percent-encoded. Many senders do not encode, so a lone percent sign stays. */
    private static String decoded(String header, String value) {
        String text = value.length() > 1 && value.startsWith("\"") && value.endsWith("\"")
                ? value.substring(1, value.length() - 1).replaceAll("\\\\(.)", "$1")
                : value;
        // The server gives each byte of a header as one character.
        String bytes = URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.ISO_8859_1);
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes.getBytes(StandardCharsets.ISO_8859_1)))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new BadInputException("header " + header, "It is not UTF-8. Percent-encode its bytes in UTF-8.");
        }
    }
}

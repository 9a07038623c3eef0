package io.replan.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Iso;
import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import io.replan.store.history.Page;
import io.replan.store.history.Slice;
import jakarta.ws.rs.core.UriInfo;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request's query parameters. An unknown one is refused, since a misspelt filter would give a wrong answer silently. */
final class Query {
    static final List<String> MOMENT = List.of("revision", "at", "asOf");
    static final List<String> PAGE = List.of("limit", "after", "before", "sort");

    private static final int USUAL_LIMIT = 100;

    private final String path;
    private final Map<String, String> given = new TreeMap<>();

    Query(UriInfo request, List<String> shared, String... own) {
        path = request.getRequestUri().getRawPath();
        List<String> known = Stream.concat(shared.stream(), Stream.of(own)).toList();
        request.getQueryParameters().forEach((name, values) -> {
            if (!known.contains(name)) {
                throw new BadInputException(
                        Words.printable(name),
                        "This route has no such parameter. "
                                + (known.isEmpty() ? "Leave it out." : Words.suggest(name, known)));
            }
            if (values.size() != 1 || values.get(0).isEmpty() || values.get(0).indexOf(0) >= 0) {
                throw new BadInputException(name, "Give it one value, with no U+0000 in it, or leave it out.");
            }
            given.put(name, values.get(0));
        });
    }

    @Nullable
    String text(String name) {
        return given.get(name);
    }

    @Nullable
    Long number(String name, long least, long most) {
        String text = text(name);
        if (text == null) {
            return null;
        }
        long number = text.matches("[0-9]{1,18}") ? Long.parseLong(text) : -1;
        if (number < least || number > most) {
            throw expected(name, "a whole number from " + least + (most == Long.MAX_VALUE ? " up" : " to " + most));
        }
        return number;
    }

    long numberOr(long standard, String name, long least) {
        return Objects.requireNonNullElse(number(name, least, Long.MAX_VALUE), standard);
    }

    /** Null where it is not given; otherwise one of the choices. */
    @Nullable
    String oneOf(String name, String... choices) {
        String text = text(name);
        if (text != null && !List.of(choices).contains(text)) {
            throw expected(name, String.join(" or ", choices));
        }
        return text;
    }

    /** Epoch seconds, rounded up. */
    @Nullable
    Long instant(String name, ZoneId zone) {
        String text = text(name);
        // An offset's plus sign arrives as a space unless it was encoded.
        Long instant =
                text == null ? null : Iso.parseInstant(text.replaceFirst("(T\\S+) (\\d\\d:\\d\\d)$", "$1+$2"), zone);
        if (text != null && instant == null) {
            throw expected(name, "an instant such as 2027-01-05T14:05 or 2027-01-05T13:05:00Z");
        }
        return instant;
    }

    BadInputException expected(String name, String wanted) {
        return new BadInputException(
                name, "It is %s. Give %s.".formatted(Words.quote(given.getOrDefault(name, "")), wanted));
    }

    Page page(int most) {
        return new Page(
                numberOr(0, "after", 0),
                numberOr(Long.MAX_VALUE, "before", 0),
                Objects.requireNonNullElse(number("limit", 1, most), (long) Math.min(most, USUAL_LIMIT))
                        .intValue(),
                "newest".equals(oneOf("sort", "newest", "oldest")));
    }

    /** Adds a page's entries to an answer, with the address of the next page. */
    byte[] answer(ObjectNode answer, String field, Slice<ObjectNode> slice) {
        answer.putArray(field).addAll(slice.entries());
        Page next = slice.next();
        if (next != null) {
            Map<String, String> parameters = new TreeMap<>(given);
            parameters.put(
                    next.newestFirst() ? "before" : "after",
                    String.valueOf(next.newestFirst() ? next.before() : next.after()));
            answer.put(
                    "next",
                    parameters.entrySet().stream()
                            .map(each ->
                                    each.getKey() + "=" + URLEncoder.encode(each.getValue(), StandardCharsets.UTF_8))
                            .collect(Collectors.joining("&", path + "?", "")));
        }
        return Json.bytes(answer);
    }
}

package io.replan.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.shop.Limits;
import io.replan.shop.Quantity;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value of a document being read, which knows its path. A reader that finds the value unusable records a fault and
 * returns a stand-in, so that reading goes on; {@link #finish} then throws, and the stand-ins are never seen.
 */
final class Field {
    /** Far beyond any real precision, and it keeps arithmetic on 1e-999999999 from running for ever. */
    static final int MOST_DECIMALS = 40;

    private static final int LONGEST_TEXT = 4000;

    /** The levels that an event and a shop put around an operation's {@code meta}. */
    private static final int LEVELS_ABOVE_META = 8;

    private static final Map<String, String> NOUNS = Map.of(
            "orders",
            "order",
            "operations",
            "operation",
            "machines",
            "machine",
            "resources",
            "resource",
            "calendars",
            "calendar",
            "materials",
            "material");

    private record Reading(Faults faults, Places places, boolean trusted) {}

    private final Reading reading;
    private final @Nullable Field parent;
    private final @Nullable String name;
    private final int index;
    private final JsonNode value;
    private boolean faulty;

    private Field(Reading reading, @Nullable Field parent, @Nullable String name, int index, JsonNode value) {
        this.reading = reading;
        this.parent = parent;
        this.name = name;
        this.index = index;
        this.value = value;
    }

    /** A user's document; {@code name} begins every path. */
    static Field root(String name, JsonNode document, Places places) {
        return new Field(new Reading(new Faults(), places, false), null, name, 0, document);
    }

    /** A document that this program wrote. Only its shape is checked: see {@link #refuse}. */
    static Field trustedRoot(JsonNode document) {
        return new Field(new Reading(new Faults(), Places.NONE, true), null, "", 0, document);
    }

    /** The result of the reading, or {@link BadInputException} with every fault of the document. */
    <T> T finish(T result) {
        reading.faults().throwIfAny();
        return result;
    }

    Field get(String field) {
        return new Field(reading, this, field, 0, value.path(field));
    }

    /** The same object, as if it lacked these fields. */
    Field without(Collection<String> fields) {
        return new Field(
                reading, parent, name, index, ((ObjectNode) value).deepCopy().without(fields));
    }

    /** The same value, read apart from its document: its faults are its own, and {@link #finish} throws only those. */
    Field apart() {
        return new Field(
                new Reading(reading.faults().apart(), reading.places(), reading.trusted()), parent, name, index, value);
    }

    JsonNode value() {
        return value;
    }

    /** Whether it has a value other than null. */
    boolean given() {
        return !value.isMissingNode() && !value.isNull();
    }

    /** Whether no fault has been found in it, so that what was read from it is no stand-in. */
    boolean sound() {
        return !faulty;
    }

    <T> @Nullable T optional(Function<Field, T> reader) {
        return given() ? reader.apply(this) : null;
    }

    <T> T or(T standard, Function<Field, T> reader) {
        return given() ? reader.apply(this) : standard;
    }

    /** For changes: a field that is left out keeps {@code current}, and null brings back the standard. */
    <T> T change(T current, T standard, Function<Field, T> reader) {
        return value.isMissingNode() ? current : or(standard, reader);
    }

    /** For changes: a field that is left out keeps {@code current}, and null clears it. */
    <T> @Nullable T change(@Nullable T current, Function<Field, T> reader) {
        return value.isMissingNode() ? current : optional(reader);
    }

    /** Checks that this is an object with no field but those named. */
    Field object(List<String> known) {
        if (!value.isObject()) {
            expected("an object in braces, with fields such as " + Words.quote(known.get(0)));
        }
        for (Map.Entry<String, JsonNode> field : value.properties()) {
            if (!known.contains(field.getKey())) {
                get(field.getKey())
                        .fault("There is no such field. " + reading.faults().suggest(field.getKey(), known));
            }
        }
        return this;
    }

    /** The items of a list; none where it is not given. */
    List<Field> items() {
        if (!value.isArray()) {
            if (given()) {
                expected("a list in square brackets");
            }
            return List.of();
        }
        List<Field> items = new ArrayList<>(value.size());
        for (int at = 0; at < value.size(); at++) {
            items.add(new Field(reading, this, null, at, value.get(at)));
        }
        return items;
    }

    <T> List<T> list(Function<Field, T> reader) {
        return given() ? items().stream().map(reader).toList() : List.of();
    }

    /** An object from ids to values, in its own order. */
    <T> Map<String, T> map(BiFunction<String, Field, T> reader) {
        if (!value.isObject()) {
            expected("an object such as {\"id\": 2}");
        }
        Map<String, T> map = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : value.properties()) {
            Field field = new Field(reading, this, entry.getKey(), 0, entry.getValue());
            field.checkId(entry.getKey());
            map.put(entry.getKey(), reader.apply(entry.getKey(), field));
        }
        return Collections.unmodifiableMap(map);
    }

    /** A list of things with ids that must differ, in its own order. */
    <T> Map<String, T> byId(Function<Field, T> reader, Function<T, String> idOf) {
        Map<String, T> map = new LinkedHashMap<>();
        for (Field item : items()) {
            T thing = reader.apply(item);
            String id = idOf.apply(thing);
            if (map.putIfAbsent(id, thing) != null && !id.isEmpty()) {
                item.get("id").fault(Words.quote(id) + " is used twice in this list. Give each its own id.");
            }
        }
        return Collections.unmodifiableMap(map);
    }

    String id() {
        if (!value.isTextual()) {
            expected("an id as text, in quotes");
            return "";
        }
        checkId(value.textValue());
        return value.textValue();
    }

    private void checkId(String id) {
        if (id.isBlank()) {
            refuse("The id is empty. Give it at least one visible character.");
        } else if (id.length() > Limits.CURRENT.idLength()) {
            refuse("%s has %s characters, and the limit is %s. Shorten it, or raise REPLAN_LIMITS_ID_LENGTH."
                    .formatted(Words.quote(id), id.length(), Limits.CURRENT.idLength()));
        } else if (hasUnprintable(id, "")) {
            refuse(Words.quote(id) + " holds a control character or half a surrogate pair. Remove it.");
        }
    }

    /** An id that must be among {@code known}. */
    String reference(String noun, Collection<String> known) {
        String id = id();
        refer(id, noun, known);
        return id;
    }

    void refer(String id, String noun, Collection<String> known) {
        if (sound() && !reading.trusted() && !known.contains(id)) {
            fault("There is no %s %s. %s"
                    .formatted(noun, Words.quote(id), reading.faults().suggest(id, known)));
        }
    }

    /** Free text. */
    String text() {
        if (!value.isTextual()) {
            expected("text in quotes");
            return "";
        }
        String text = value.textValue();
        if (text.length() > LONGEST_TEXT) {
            refuse("The text has %s characters, and the limit is %s. Shorten it, or keep it in meta."
                    .formatted(Words.count(text.length()), Words.count(LONGEST_TEXT)));
        } else if (hasUnprintable(text, "\t\r\n")) {
            refuse(shown() + " holds a control character or half a surrogate pair. Remove it.");
        }
        return text;
    }

    private static boolean hasUnprintable(String text, String allowed) {
        for (int at = 0; at < text.length(); ) {
            int point = text.codePointAt(at);
            if (!Words.isPrintable(point) && allowed.indexOf(point) < 0) {
                return true;
            }
            at += Character.charCount(point);
        }
        return false;
    }

    boolean flag() {
        if (!value.isBoolean()) {
            expected("true or false");
        }
        return value.booleanValue();
    }

    /** The option whose label this is. */
    <T> T choice(String noun, List<T> options, Function<T, String> label) {
        List<String> labels = options.stream().map(label).toList();
        int at = value.isTextual() ? labels.indexOf(value.textValue()) : -1;
        if (at < 0 && value.isTextual()) {
            fault("%s is no %s. %s".formatted(shown(), noun, reading.faults().suggest(value.textValue(), labels)));
        } else if (at < 0) {
            expected("one of " + String.join(", ", labels));
        }
        return options.get(Math.max(0, at));
    }

    int whole(int least, int most) {
        return (int) wholeLong(least, most);
    }

    long wholeLong(long least, long most) {
        boolean small = value.isInt() && value.intValue() >= least && value.intValue() <= most;
        return small ? value.intValue() : decimal(least, most, 0).longValue();
    }

    /** A quantity or a count of pieces, which may be 0. */
    Quantity count() {
        return Quantity.of(decimal(0, Limits.CURRENT.quantity(), Quantity.DECIMALS));
    }

    /** A quantity above 0. */
    Quantity quantity() {
        Quantity quantity = count();
        if (quantity.isZero()) {
            refuse(shown() + " is too small. Give more than 0.");
        }
        return quantity.isZero() ? Quantity.ONE : quantity;
    }

    int batchNumber() {
        return whole(1, Limits.CURRENT.quantity());
    }

    /** A weight, a capacity or a need. */
    BigDecimal amount() {
        return decimal(0, Limits.LARGEST_AMOUNT, Limits.AMOUNT_DECIMALS);
    }

    /** A cost, or an amount of a material. */
    BigDecimal measure() {
        return decimal(0, Limits.LARGEST_MEASURE, Limits.MEASURE_DECIMALS);
    }

    /** A number that other numbers are divided by, or must fit in. */
    BigDecimal positive(Function<Field, BigDecimal> reader) {
        BigDecimal number = reader.apply(this);
        if (number.signum() == 0) {
            refuse(shown() + " is too small. Give more than 0, or leave it out.");
        }
        return number.signum() == 0 ? BigDecimal.ONE : number;
    }

    /** A number within bounds, with no trailing zeros. */
    BigDecimal decimal(long least, long most, int decimals) {
        BigDecimal standIn = BigDecimal.valueOf(Math.max(least, 0));
        if (!isNumber()) {
            expected("a number, without quotes");
            return standIn;
        }
        BigDecimal number = value.decimalValue();
        if (number.compareTo(BigDecimal.valueOf(least)) < 0) {
            refuse("%s is too small. Give %s or more.".formatted(shown(), Words.count(least)));
        } else if (number.compareTo(BigDecimal.valueOf(most)) > 0) {
            refuse("%s is too large. The limit is %s.".formatted(shown(), Words.count(most)));
        } else if (number.scale() > decimals && number.stripTrailingZeros().scale() > decimals) {
            refuse(shown() + (decimals == 0 ? " is not a whole number." : " has over " + decimals + " decimals.")
                    + " Round it.");
        }
        return sound() ? plain(number) : standIn;
    }

    /** A tree built in memory can hold NaN and the infinities, which have no decimal value. */
    boolean isNumber() {
        return value.isNumber() && (!(value.isDouble() || value.isFloat()) || Double.isFinite(value.doubleValue()));
    }

    /** The one form of a number under which equal values are equal objects. */
    static BigDecimal plain(BigDecimal number) {
        if (number.scale() == 0) {
            return number;
        }
        BigDecimal stripped = number.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
    }

    /** The user's own JSON, as text. */
    String meta() {
        int most = Math.max(1, Limits.CURRENT.nestingDepth() - LEVELS_ABOVE_META);
        if (deeperThan(value, most)) {
            refuse("It is nested more than %s levels deep. Flatten it, or raise REPLAN_LIMITS_NESTING_DEPTH."
                    .formatted(most));
        }
        return sound() ? Json.text(value) : "";
    }

    private static boolean deeperThan(JsonNode node, int levels) {
        for (JsonNode child : node) {
            if (levels > 0 && deeperThan(child, levels - 1)) {
                return true;
            }
        }
        return levels == 0 && node.isContainerNode();
    }

    String shown() {
        return Words.show(value);
    }

    /** Records that the value is missing, or not of the kind wanted. */
    void expected(String wanted) {
        fault((value.isMissingNode() ? "It is missing" : "It is " + shown()) + ". Give " + wanted + ".");
    }

    /** Records a broken rule or limit. A trusted document may break them: they can have changed since it was written. */
    void refuse(String message) {
        if (!reading.trusted()) {
            fault(message);
        }
    }

    /** Records a value that cannot be read: once, and not where its owner is the real fault. */
    void fault(String message) {
        if (!faulty && (parent == null || name == null || parent.value.isObject())) {
            reading.faults().add(place(), message);
        }
        faulty = true;
    }

    private String place() {
        for (Field field = this; field.parent != null; field = field.parent) {
            String origin = reading.places().of(field.value, null);
            if (origin == null) {
                origin = reading.places().of(field.parent.value, field.name);
            }
            if (origin != null) {
                return origin;
            }
        }
        List<String> owners = new ArrayList<>();
        String path = path(owners);
        return owners.isEmpty() ? path : path + " (" + String.join(", ", owners) + ")";
    }

    private String path(List<String> owners) {
        if (parent == null) {
            return Objects.requireNonNull(name);
        }
        String above = parent.path(owners);
        if (name != null) {
            String quoted = Words.quote(name);
            return above + (above.isEmpty() ? "" : ".") + quoted.substring(1, quoted.length() - 1);
        }
        String noun = parent.name == null ? null : NOUNS.get(parent.name);
        if (noun != null && value.path("id").isTextual()) {
            owners.add(noun + " " + Words.show(value.path("id")));
        }
        return above + "[" + index + "]";
    }
}

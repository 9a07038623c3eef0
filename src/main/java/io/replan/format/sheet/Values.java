package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.replan.format.Faults;
import io.replan.format.Json;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns cells into the values of a shop document. Each reader gives null, with a fault, for a cell that it cannot use. */
final class Values {
    private static final Pattern SEPARATOR = Pattern.compile("[,;|\\r\\n]");
    private static final Pattern SHORTENED = Pattern.compile("\\d([.,]\\d+)?E\\+\\d\\d");
    private static final Pattern NEED = Pattern.compile("(?s)(.{1,600}?)\\h?[:=]\\h*(\\d[\\d.,]*)");
    private static final Pattern BETWEEN_NEEDS = Pattern.compile("[;|\\r\\n]|,(?!\\d+\\h*($|[,;|]))");
    private static final Pattern COUNTED = Pattern.compile("(.{0,30}\\d)\\h*(\\p{L}{1,10})\\.?");
    private static final Pattern TIMED =
            Pattern.compile("(?i)[T\\h](?!(0?0:00(:00(\\.0+)?)?|12:00(:00)?\\h*AM)$)\\d\\d?:");
    private static final List<Column> NUMBERS = List.of(
            Column.DURATION,
            Column.SETUP,
            Column.QUANTITY,
            Column.WEIGHT,
            Column.CAPACITY,
            Column.MIN_WAIT,
            Column.MAX_WAIT,
            Column.TRANSFER,
            Column.SPACE,
            Column.SPEED,
            Column.COST,
            Column.OVEN_CAPACITY,
            Column.STOCK,
            Column.RATE);
    private static final List<Column> DATES = List.of(
            Column.DUE,
            Column.RELEASE,
            Column.OPERATION_RELEASE,
            Column.AVAILABLE_FROM,
            Column.FROM,
            Column.TO,
            Column.VALUE);

    private final Faults faults;
    private final Decimals decimals;
    private final Durations durations;
    private final Dates dates;
    private final boolean dueHasTimes;

    /** Looks through the tables first, for what settles their decimal mark and their order of day and month. */
    Values(Map<Topic, Table> tables, Conventions conventions, Faults faults) {
        this.faults = faults;
        decimals = new Decimals(conventions.decimalComma());
        durations = new Durations(decimals, faults);
        dates = new Dates(conventions.dayFirst(), decimals, faults);
        dueHasTimes = tables.values().stream()
                .flatMap(table -> table.rows().stream())
                .anyMatch(row -> TIMED.matcher(row.at(Column.DUE).text()).find());
        tables.forEach((topic, table) -> {
            for (Table.Row row : table.rows()) {
                NUMBERS.stream()
                        .filter(row::has)
                        .map(row::at)
                        .filter(spot -> spot.cell().kind() == Cell.Kind.TEXT)
                        .forEach(spot -> decimals.see(spot.text()));
                DATES.stream()
                        .filter(column -> row.has(column) && topic != Topic.CHANGEOVERS && topic != Topic.SHIFTS)
                        .map(column -> row.at(column).text())
                        .filter(text -> topic != Topic.SETTINGS || !Decimals.isNumber(text))
                        .forEach(dates::see);
            }
        });
    }

    JsonNode text(Spot spot) {
        return TextNode.valueOf(spot.text());
    }

    JsonNode id(Spot spot) {
        Cell.Kind kind = spot.cell().kind();
        if (kind == Cell.Kind.DATE
                || kind == Cell.Kind.TIME
                || SHORTENED.matcher(spot.text()).matches()) {
            spot.fault(
                    faults,
                    "looks like an id that Excel turned into a date or a number. Format the column as text, and enter it again.");
        }
        return text(spot);
    }

    ArrayNode ids(Spot spot) {
        ArrayNode ids = Json.object().arrayNode();
        parts(SEPARATOR, id(spot).asText()).forEach(ids::add);
        return ids;
    }

    /** A dash or "none" is the empty list, which an empty cell cannot say. */
    ArrayNode idsOrNone(Spot spot) {
        return spot.text().matches("(?iu)[-–—]|none|keine|нет") ? Json.object().arrayNode() : ids(spot);
    }

    @Nullable
    JsonNode number(Spot spot) {
        BigDecimal number = decimals.read(spot, faults);
        return number == null ? null : DecimalNode.valueOf(number);
    }

    /** As in "40" or "40 pcs". */
    @Nullable
    JsonNode quantity(Spot spot) {
        Matcher parts = COUNTED.matcher(spot.text());
        if (!parts.matches() || !Lexicon.isPieces(parts.group(2))) {
            return number(spot);
        }
        BigDecimal number = decimals.read(parts.group(1), spot, faults);
        return number == null ? null : DecimalNode.valueOf(number);
    }

    /** Where every due date is at 00:00, the export has only padded its dates with a time. */
    @Nullable
    JsonNode due(Spot spot) {
        return dueHasTimes ? instant(spot) : day(spot);
    }

    /** An instant, or only its date where it is at midnight. */
    @Nullable
    JsonNode day(Spot spot) {
        JsonNode instant = instant(spot);
        return instant != null
                        && instant.asText().endsWith("T00:00:00")
                        && !TIMED.matcher(spot.text()).find()
                ? TextNode.valueOf(instant.asText().substring(0, 10))
                : instant;
    }

    @Nullable
    JsonNode duration(Spot spot) {
        return durations.read(spot);
    }

    @Nullable
    JsonNode instant(Spot spot) {
        return dates.read(spot);
    }

    @Nullable
    JsonNode timeOfDay(Spot spot) {
        Integer seconds = Dates.timeOfDay(spot.text());
        if (seconds == null) {
            spot.fault(faults, "is no time of day. Give one from 00:00 to 24:00.");
            return null;
        }
        return TextNode.valueOf(
                String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60));
    }

    @Nullable
    JsonNode flag(Spot spot) {
        Boolean flag = Lexicon.flag(spot.text());
        if (flag == null) {
            spot.fault(faults, "is neither yes nor no. Give one of them.");
        }
        return flag == null ? null : BooleanNode.valueOf(flag);
    }

    /** As in "crane; operator: 2". */
    JsonNode needs(Spot spot) {
        ObjectNode needs = Json.object();
        for (String need : parts(BETWEEN_NEEDS, spot.text())) {
            Matcher parts = NEED.matcher(need);
            boolean counted = parts.matches();
            BigDecimal amount = counted ? decimals.read(parts.group(2), spot, faults) : BigDecimal.ONE;
            if (amount != null
                    && needs.replace(counted ? parts.group(1).strip() : need, DecimalNode.valueOf(amount)) != null) {
                spot.fault(faults, "has a name twice. Give it once, with its amount, as in crane: 2.");
            }
        }
        return needs;
    }

    /** As in "mon-thu, sat". */
    @Nullable
    JsonNode days(Spot spot) {
        Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
        String text = Lexicon.isDaily(spot.text()) ? "mon-sun" : spot.text().replaceAll(" ?[-–] ?| (to|bis) ", "-");
        for (String range : parts(Pattern.compile("[,;|/\\s]"), text)) {
            DayOfWeek first = Lexicon.day(range.substring(0, (range + "-").indexOf('-')));
            DayOfWeek last = Lexicon.day(range.substring(range.indexOf('-') + 1));
            if (first == null || last == null) {
                spot.fault(faults, "is no list of days. Give one such as mon-fri, or mon, wed, sat.");
                return null;
            }
            Stream.iterate(first, day -> day != last, day -> day.plus(1)).forEach(days::add);
            days.add(last);
        }
        ArrayNode names = Json.object().arrayNode();
        days.forEach(day -> names.add(day.name().substring(0, 3).toLowerCase(Locale.ROOT)));
        return names;
    }

    private static List<String> parts(Pattern separator, String text) {
        return separator
                .splitAsStream(text)
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .toList();
    }
}

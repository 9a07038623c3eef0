package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.replan.format.Words;
import io.replan.shop.Limits;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes all of a shop but its orders from tables. Each method adds one table to the document. */
record PlantTables(ObjectNode shop, Findings findings, Values values) {
    /** The calendar of shifts and holidays that name none. It holds for every machine that has no other. */
    private static final String COMMON = "shifts";

    private static final double USUAL_SPEEDS = 5;

    private static final List<String> SETTINGS =
            List.of("name", "start", "timeUnit", "timeZone", "objective", "setupCrew", "dueTime", "clock", "progress");

    void settings(Table.Row row) {
        Spot name = row.at(Column.SETTING);
        String setting = SETTINGS.stream()
                .filter(known -> Column.key(known).equals(Column.key(name.text())))
                .findFirst()
                .orElse("");
        Spot value = row.at(Column.VALUE);
        switch (setting) {
            case "" -> name.fault(findings.faults, "is no setting. " + findings.faults.suggest(name.text(), SETTINGS));
            case "start" -> findings.set(shop, setting, value, values::instant);
            case "dueTime" -> findings.set(shop, setting, value, values::timeOfDay);
            case "clock", "progress" ->
                findings.set(shop.withObjectProperty("policy"), setting, value, spot -> TextNode.valueOf(word(spot)));
            case "setupCrew" -> findings.set(shop, setting, value, values::number);
            case "timeUnit" ->
                findings.set(
                        shop,
                        setting,
                        value,
                        spot -> TextNode.valueOf(word(spot).replaceFirst("s$", "")));
            case "objective" -> findings.set(shop, setting, value, spot -> TextNode.valueOf(word(spot)));
            default -> findings.set(shop, setting, value, values::text);
        }
    }

    private static String word(Spot spot) {
        return spot.text().toLowerCase(Locale.ROOT).replace(' ', '-');
    }

    void machine(Table.Row row) {
        ObjectNode machine = findings.add(shop.withArrayProperty("machines"), row);
        findings.set(machine, "id", row.at(Column.MACHINE), values::id);
        findings.set(machine, "group", row.at(Column.GROUP), values::id);
        findings.set(machine, "availableFrom", row.at(Column.AVAILABLE_FROM), values::instant);
        findings.set(machine, "family", row.at(Column.FAMILY), values::id);
        findings.set(machine, "calendar", row.at(Column.CALENDAR), values::id);
        findings.set(machine, "minTasks", row.at(Column.MIN_TASKS), values::number);
        findings.set(machine, "maxTasks", row.at(Column.MAX_TASKS), values::number);
        findings.set(machine, "speed", row.at(Column.SPEED), values::number);
        findings.set(machine, "cost", row.at(Column.COST), values::number);
        findings.set(machine, "capacity", row.at(Column.OVEN_CAPACITY), values::number);
        findings.set(machine, "needs", row.at(Column.NEEDS), values::needs);
        findings.set(machine, "setupNeeds", row.at(Column.SETUP_NEEDS), values::needs);
        if (machine.path("speed").asDouble() > USUAL_SPEEDS) {
            findings.noteOnce(
                    row.at(Column.SPEED).place(),
                    "A speed divides the machine's times, and 1 is the usual one. If this is another figure, begin its heading with #.");
        }
    }

    void shift(Table.Row row) {
        ObjectNode calendar =
                calendar(row.has(Column.CALENDAR) ? row.at(Column.CALENDAR).text() : COMMON, row);
        ObjectNode shift = findings.add(calendar.withArrayProperty("shifts"), row);
        findings.set(shift, "days", row.at(Column.DAYS), values::days);
        findings.set(shift, "from", row.at(Column.FROM), values::timeOfDay);
        findings.set(shift, "to", row.at(Column.TO), values::timeOfDay);
    }

    /** After the shifts. A holiday that names no calendar closes them all. */
    void holiday(Table.Row row) {
        if (shop.path("calendars").isEmpty() && !row.has(Column.CALENDAR)) {
            calendar(COMMON, row);
        }
        Iterable<JsonNode> calendars = row.has(Column.CALENDAR)
                ? List.of(calendar(row.at(Column.CALENDAR).text(), row))
                : shop.path("calendars");
        for (JsonNode calendar : calendars) {
            ArrayNode closed = ((ObjectNode) calendar).withArrayProperty("closed");
            ObjectNode span = findings.add(closed, row);
            findings.set(span, "from", row.at(Column.FROM), values::day);
            findings.set(span, "until", row.at(Column.TO), values::day);
            String from = span.path("from").asText();
            if (!row.has(Column.TO) && isDate(from)) {
                closed.set(closed.size() - 1, TextNode.valueOf(from));
            }
            includeLastDay(span);
        }
    }

    /** People name the last day of a closure, and not the midnight at which it ends. */
    private static void includeLastDay(ObjectNode span) {
        String until = span.path("until").asText();
        if (isDate(until)) {
            span.put("until", LocalDate.parse(until).plusDays(1).toString());
        }
    }

    static boolean isDate(String instant) {
        return instant.matches("\\d{4}-\\d\\d-\\d\\d");
    }

    private ObjectNode calendar(String id, Table.Row row) {
        ObjectNode known = withId("calendars", id);

        return known == null
                ? findings.add(shop.withArrayProperty("calendars"), row).put("id", id)
                : known;
    }

    /** After the machines and the people, whose absence it also holds. */
    void downtime(Table.Row row) {
        Spot name = row.at(Column.MACHINE);
        ObjectNode machine =
                Optional.ofNullable(withId("machines", name.text())).orElse(withId("resources", name.text()));
        if (machine == null) {
            name.fault(
                    findings.faults,
                    "is no machine or resource of this shop. "
                            + findings.faults.suggest(
                                    name.text(), shop.path("machines").findValuesAsText("id")));
            return;
        }
        ObjectNode outage = findings.add(machine.withArrayProperty("downtime"), row);
        findings.set(outage, "from", row.at(Column.FROM), values::instant);
        findings.set(outage, "until", row.at(Column.TO), values::instant);
        findings.set(outage, "reason", row.at(Column.REASON), values::text);
        includeLastDay(outage);
    }

    private @Nullable ObjectNode withId(String list, String id) {
        return (ObjectNode) shop.path(list)
                .valueStream()
                .limit(Limits.CURRENT.machines())
                .filter(item -> item.path("id").asText().equals(id))
                .findFirst()
                .orElse(null);
    }

    /** A row of a list of changeovers, or of a matrix with a column for each family that comes next. */
    void changeovers(Table.Row row) {
        Table table = row.table();
        if (table.has(Column.DURATION)) {
            changeover(row, row.at(Column.TO), row.at(Column.DURATION));
            return;
        }
        for (int at = table.header.position(Column.FROM) + 1;
                at < row.line().cells().size();
                at++) {
            Spot time = new Spot(table.grid, row.line(), at);
            if (at != table.header.position(Column.MACHINE) && !time.text().matches("[-–—]?")) {
                changeover(row, new Spot(table.grid, table.header.line, at), time);
            }
        }
    }

    private void changeover(Table.Row row, Spot to, Spot time) {
        ObjectNode setup = findings.add(shop.withArrayProperty("setups"), row);
        findings.set(setup, "machine", row.at(Column.MACHINE), values::id);
        findings.set(setup, "from", row.at(Column.FROM), values::id);
        findings.set(setup, "to", to, values::id);
        findings.set(setup, "duration", time, values::duration);
    }

    /** Last. Shifts that nothing refers to were meant for all machines, if that leaves no doubt. */
    void shareCalendar() {
        List<String> used = Stream.of("machines", "orders", "resources")
                .flatMap(list -> shop.path(list).findValuesAsText("calendar").stream())
                .toList();
        List<String> unused = shop.path("calendars").findValuesAsText("id").stream()
                .filter(id -> !used.contains(id))
                .toList();
        String common = withId("calendars", COMMON) != null
                ? COMMON
                : used.isEmpty() && unused.size() == 1 ? unused.get(0) : null;
        if (common != null) {
            shop.path("machines")
                    .forEach(machine -> ((ObjectNode) machine).putIfAbsent("calendar", TextNode.valueOf(common)));
        }
        unused.stream()
                .filter(id -> !id.equals(common))
                .forEach(id -> findings.note("", "Nothing has the calendar " + Words.quote(id) + "."));
    }
}

package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import io.replan.format.Words;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Looks over a finished document for what is read as it stands, but may not be what was meant.
 *
 * @param given what the user has said of the shop outside the files
 */
record Doubts(JsonNode shop, JsonNode given, Findings findings) {
    private static final Pattern UNSEEN = Pattern.compile("\\h|\\.$");

    void check(Table operations) {
        if (!isSet("timeUnit")) {
            units(operations);
        }
        dueDates();
        families();
        twins("machines", "group");
        List.of("orders", "resources", "materials").forEach(list -> twins(list, "id"));
    }

    private boolean isSet(String setting) {
        return shop.has(setting) || given.has(setting);
    }

    /** Where one column is in hours, the bare numbers of another are unlikely to be minutes. */
    private void units(Table table) {
        Header header = table.header;
        List<Column> timed = Stream.of(Column.values())
                .filter(column -> column.isTimed() && table.has(column))
                .toList();
        for (Column column : timed) {
            boolean other = timed.stream()
                    .anyMatch(one -> one != column
                            && (header.unitPosition(one) >= 0 || (header.unit(one) != 0 && header.unit(one) != 60)));
            boolean mixed =
                    table.rows().stream().anyMatch(row -> row.at(column).cell().unit() > 60);
            if ((other || mixed) && header.unit(column) == 0 && header.unitPosition(column) < 0) {
                table.rows().stream()
                        .map(row -> row.at(column))
                        .filter(spot -> spot.cell().unit() == 0 && Decimals.isNumber(spot.text()))
                        .findFirst()
                        .ifPresent(spot -> findings.note(
                                spot.place(),
                                "%s under %s is read as minutes, though other times have another unit. Put the unit in the heading, or give --time-unit."
                                        .formatted(spot.text(), Words.quote(header.text(header.position(column))))));
            }
        }
    }

    private void dueDates() {
        for (JsonNode order : shop.path("orders")) {
            JsonNode due = order.path("due");
            String place = String.valueOf(findings.of(order, "due"));
            if (due.isNumber() && !isSet("timeUnit")) {
                findings.noteOnce(place, "A due date that is a plain number is read as minutes since the start.");
            } else if (PlantTables.isDate(due.asText()) && !isSet("dueTime")) {
                findings.noteOnce(
                        place,
                        "A due date without a time is due as that day begins. For its end, give --due-time 24:00, the shop's dueTime.");
            }
        }
    }

    /** A family that is spelt in two ways would lose its changeovers. */
    private void families() {
        Set<String> listed = new HashSet<>();
        Map<String, String> spellings = new HashMap<>();
        for (JsonNode setup : shop.path("setups")) {
            for (String side : List.of("from", "to")) {
                listed.add(setup.path(side).asText());
                spellings.putIfAbsent(
                        folded(setup.path(side).asText()), setup.path(side).asText());
            }
        }
        Stream.of("orders", "machines")
                .flatMap(list -> shop.path(list).valueStream())
                .flatMap(owner ->
                        Stream.concat(Stream.of(owner), owner.path("operations").valueStream()))
                .filter(owner -> owner.has("family") && !listed.isEmpty())
                .forEach(owner -> {
                    String family = owner.path("family").asText();
                    String place = String.valueOf(findings.of(owner, "family"));
                    String other = spellings.computeIfAbsent(folded(family), unused -> family);
                    if (listed.contains(family)) {
                        return;
                    } else if (!other.equals(family)) {
                        findings.faults.add(
                                place,
                                "The family %s differs from %s only in case, spaces or the like. Spell them alike."
                                        .formatted(Words.quote(family), Words.quote(other)));
                    } else if (!listed.contains("*") && !owner.has("duration") && !owner.has("durations")) {
                        findings.noteOnce(
                                "family", place, "No changeover names the family " + Words.quote(family) + ".");
                    }
                });
    }

    /** Such names may be two things, so they are only noted. */
    private void twins(String list, String field) {
        Map<String, String> spellings = new HashMap<>();
        shop.path(list).valueStream().filter(owner -> owner.has(field)).forEach(owner -> {
            String name = owner.path(field).asText();
            String other = spellings.computeIfAbsent(folded(name), unused -> name);
            if (!other.equals(name)) {
                findings.noteOnce(
                        list,
                        String.valueOf(findings.of(owner, field)),
                        "%s and %s are read as two. If they are one, spell them alike."
                                .formatted(Words.quote(other), Words.quote(name)));
            }
        });
    }

    /** A name without what a reader would hardly notice: case, spaces, a closing dot, and the form of its letters. */
    static String folded(String name) {
        return UNSEEN.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT))
                .replaceAll("");
    }
}

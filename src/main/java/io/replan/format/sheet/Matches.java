package io.replan.format.sheet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of a header's unknown headings may be which column, by their words and by the values below them. */
record Matches(Header header) {
    private static final int MOST_HEADINGS = 200;
    private static final int MOST_LISTED = 30;
    private static final int SAMPLE = 20;
    private static final int SHOWN = 3;
    private static final List<Column> GUESSED = List.of(
            Column.ORDER, Column.OPERATION, Column.MACHINE, Column.DURATION, Column.SETUP, Column.QUANTITY, Column.DUE);

    /** The error for a header that lacks columns. */
    String complaint() {
        List<Column> missing = header.missing();
        List<String> found = header.line.cells().stream()
                .filter(cell -> !cell.isEmpty())
                .map(cell -> Words.quote(cell.text()))
                .toList();
        StringBuilder text = new StringBuilder("The header has no column %s. It has %s%s."
                .formatted(
                        missing.stream()
                                .map(column -> Words.quote(column.label()))
                                .collect(Collectors.joining(" or ")),
                        String.join(", ", found.subList(0, Math.min(MOST_LISTED, found.size()))),
                        found.size() > MOST_LISTED ? " and others" : ""));
        for (Column column : missing) {
            List<Integer> likely = candidates(column);
            if (!likely.isEmpty()) {
                text.append(" The %s may be %s."
                        .formatted(
                                column.label(),
                                likely.stream()
                                        .map(at -> Words.quote(header.text(at)))
                                        .collect(Collectors.joining(" or "))));
            }
        }
        return text
                + (header.topic.holdsOrders()
                        ? " Rename the headings, or match them in --mapping."
                        : " Rename the headings.");
    }

    /** A plan with no due dates looks fine and is of little use, so a column that may hold them is named. */
    String hintAtDueDates() {
        List<Integer> likely =
                header.topic.holdsOrders() && !header.has(Column.DUE) ? candidates(Column.DUE) : List.of();
        return likely.isEmpty()
                ? ""
                : " If %s is the due date, say so in --mapping.".formatted(Words.quote(header.text(likely.get(0))));
    }

    /** Each heading with what it is read as, what it may be, and its first values. */
    ObjectNode survey() {
        ObjectNode survey = Json.object();
        ArrayNode list = survey.putArray("headings");
        List<Column> open =
                GUESSED.stream().filter(column -> !header.has(column)).toList();
        List<List<Integer>> candidates = open.stream().map(this::candidates).toList();
        for (int at = 0; at < Math.min(MOST_HEADINGS, header.line.cells().size()); at++) {
            String heading = header.text(at);
            if (heading.isEmpty()) {
                continue;
            }
            Headings.Meaning meaning = header.meaning(at);
            String unread = header.headings.isIgnored(heading) ? Headings.IGNORE : Headings.KEEP;
            ObjectNode entry =
                    list.addObject().put("heading", heading).put("column", meaning == null ? unread : meaning.label());
            ArrayNode likely = entry.putArray("likely");
            int position = at;
            IntStream.range(0, open.size())
                    .filter(index -> candidates.get(index).contains(position))
                    .forEach(index -> likely.add(open.get(index).label()));
            ArrayNode values = entry.putArray("values");
            header.sample(at, SHOWN).forEach(cell -> values.add(cell.text()));
        }
        header.missing().stream().map(Column::label).forEach(survey.putArray("missing")::add);
        Headings.choices().forEach(survey.putArray("choices")::add);
        return survey;
    }

    /** The column that a heading looks like a slip for; null where there is none. */
    @Nullable
    String slip(String heading) {
        List<String> absent = header.topic.columns().stream()
                .filter(column -> !header.has(column) && !column.describes() && column != Column.UNIT)
                .map(Column::label)
                .toList();
        String meant = Words.nearest(heading.toLowerCase(Locale.ROOT), absent);
        return meant != null
                        && !header.headings.isKnown(heading)
                        && Math.abs(meant.length() - heading.length()) <= 1
                        && Character.toLowerCase(heading.charAt(0)) == meant.charAt(0)
                ? meant
                : null;
    }

    /** Those named alike, or failing that those whose values would do. */
    private List<Integer> candidates(Column column) {
        List<Integer> fitting = header.others().stream()
                .limit(MOST_HEADINGS)
                .filter(at -> fits(column, header.sample(at, SAMPLE)))
                .toList();
        List<Integer> named = fitting.stream()
                .filter(at -> likeness(at, column) > 0)
                .sorted(Comparator.comparingInt(at -> -likeness(at, column)))
                .toList();
        return (named.isEmpty()
                        ? fitting.stream().filter(at -> GUESSED.stream().allMatch(other -> likeness(at, other) == 0))
                        : named.stream())
                .limit(SHOWN)
                .toList();
    }

    /** The length of the longest of the column's names that the heading holds, shortens or misspells. */
    private int likeness(int at, Column column) {
        String key = Column.key(header.text(at));
        return Headings.namesOf(column).stream()
                .filter(name -> name.length() >= 3 && (key.contains(name) || Words.nearest(key, List.of(name)) != null))
                .mapToInt(String::length)
                .max()
                .orElse(0);
    }

    private static boolean fits(Column column, List<Cell> sample) {
        return !sample.isEmpty()
                && sample.stream().allMatch(cell -> switch (column) {
                    case DURATION, SETUP -> Durations.looksLikeOne(cell);
                    case QUANTITY -> Decimals.isNumber(cell.text());
                    case DUE, FROM, TO -> Dates.looksLikeOne(cell);
                    case MACHINE -> cell.isWords() || cell.text().matches("\\d{3,}");
                    default -> cell.isWords() || cell.text().matches("\\d+");
                });
    }
}

package io.replan.format;

import io.replan.shop.Changeover;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Reads changeovers, given as rows, as matrices, or as both. */
final class SetupReader {
    private final Times times;
    private final Names names;
    private final List<Changeover> rows = new ArrayList<>();
    private final Set<String> keys = new HashSet<>();

    private SetupReader(Times times, Names names) {
        this.times = times;
        this.names = names;
    }

    /** The rows of an object's {@code setups} and {@code setupMatrices}. */
    static List<Changeover> read(Field owner, Times times, Names names) {
        SetupReader reader = new SetupReader(times, names);
        owner.get("setups").items().forEach(reader::row);
        owner.get("setupMatrices").items().forEach(reader::matrix);
        return List.copyOf(reader.rows);
    }

    private void row(Field field) {
        field.object(List.of("from", "to", "duration", "machine"));
        add(
                field,
                new Changeover(
                        field.get("machine").optional(names::machine),
                        field.get("from").id(),
                        field.get("to").id(),
                        times.seconds(field.get("duration"))));
    }

    private void matrix(Field matrix) {
        matrix.object(List.of("machine", "families", "durations"));
        String machine = matrix.get("machine").optional(names::machine);
        Field named = matrix.get("families");
        if (!named.value().isArray()) {
            named.expected("a list of families");
            return;
        }
        List<String> families = named.list(Field::id);
        Set<String> seen = new HashSet<>();
        families.stream()
                .filter(family -> !seen.add(family))
                .findFirst()
                .ifPresent(family -> named.fault(
                        Words.quote(family) + " is listed twice. Give each family one row and one column."));
        List<Field> lines = oneForEach(matrix.get("durations"), families, "rows");
        for (int from = 0; from < lines.size() && named.sound(); from++) {
            List<Field> cells = oneForEach(lines.get(from), families, "durations");
            for (int to = 0; to < cells.size(); to++) {
                Field cell = cells.get(to);
                if (cell.given()) {
                    add(cell, new Changeover(machine, families.get(from), families.get(to), times.seconds(cell)));
                }
            }
        }
    }

    private static List<Field> oneForEach(Field list, List<String> families, String things) {
        if (!list.value().isArray()) {
            list.expected("a list of " + things + ", one for each family");
        } else if (list.value().size() != families.size()) {
            list.fault("It has %s %s for %s families. Give one for each; null stands for no changeover row."
                    .formatted(list.value().size(), things, families.size()));
        }
        return list.sound() ? list.items() : List.of();
    }

    private void add(Field field, Changeover row) {
        String key = String.join("\n", Objects.requireNonNullElse(row.machine(), ""), row.from(), row.to());
        if (!keys.add(key) && !row.from().isEmpty() && !row.to().isEmpty()) {
            field.refuse("The changeover from %s to %s is given twice. Keep one of them."
                    .formatted(Words.quote(row.from()), Words.quote(row.to())));
        }
        rows.add(row);
    }
}

package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Faults;
import io.replan.format.Places;
import io.replan.format.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one reading of tables has found: faults, notes, and the cell behind each part of the shop document. */
final class Findings implements Places {
    private static final int MOST_NAMED = 8;

    final Faults faults = new Faults();

    private final Consumer<String> notes;
    private final Set<String> noted = new HashSet<>();
    private final IdentityHashMap<JsonNode, Map<String, Spot>> origins = new IdentityHashMap<>();

    Findings(Consumer<String> notes) {
        this.notes = notes;
    }

    void note(String label, String text) {
        notes.accept(label.isEmpty() ? text : label + ": " + text);
    }

    /** Notes only the first place of which the same is to be said. */
    void noteOnce(String place, String text) {
        noteOnce(text, place, text);
    }

    void noteOnce(String kind, String place, String text) {
        if (noted.add(kind)) {
            note(place, text);
        }
    }

    /** The first few of many. */
    static String some(List<String> names) {
        return names.size() <= MOST_NAMED
                ? String.join(", ", names)
                : String.join(", ", names.subList(0, MOST_NAMED)) + " and " + Words.count(names.size() - MOST_NAMED)
                        + " more";
    }

    /** Adds an object to a list; its faults are blamed on the row, unless a field has a cell of its own. */
    ObjectNode add(ArrayNode list, Table.Row row) {
        ObjectNode object = list.addObject();
        trace(object, "", new Spot(row.table().grid, row.line(), -1));
        return object;
    }

    /** Sets a field from a cell that is not empty. Rows that give the same field must agree. */
    void set(ObjectNode owner, String field, Spot spot, Function<Spot, @Nullable JsonNode> reader) {
        if (spot.cell().kind() == Cell.Kind.ERROR) {
            spot.fault(faults, "is an error, or a formula with no saved result. Mend it, and save the workbook.");
        }
        JsonNode value = spot.cell().isEmpty() || spot.cell().kind() == Cell.Kind.ERROR ? null : reader.apply(spot);
        if (value == null && !owner.has(field) && spot.column() >= 0) {
            trace(owner, field, spot);
        } else if (value != null && !owner.has(field)) {
            owner.set(field, value);
            trace(owner, field, spot);
        } else if (value != null && !value.equals(owner.get(field))) {
            spot.fault(faults, "differs from " + of(owner, field) + ". Give the same in both, or leave one empty.");
        }
    }

    void trace(JsonNode owner, String field, Spot spot) {
        origins.computeIfAbsent(owner, unused -> new HashMap<>(8)).put(field, spot);
    }

    @Override
    public @Nullable String of(JsonNode owner, @Nullable String field) {
        Spot spot = origins.getOrDefault(owner, Map.of()).get(field == null ? "" : field);
        return spot == null ? null : spot.place();
    }
}

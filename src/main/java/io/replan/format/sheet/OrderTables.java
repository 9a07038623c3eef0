package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a shop's orders from its table of operations, and from its table of orders if it has one. */
record OrderTables(Findings findings, Values values, Routes routes, Statuses statuses) {
    ArrayNode read(Table table, @Nullable Table ofOrders) {
        Map<String, List<Table.Row>> work = byOrder(table);
        Map<String, List<Table.Row>> heads = new LinkedHashMap<>();
        for (Table.Row row : ofOrders == null ? List.<Table.Row>of() : ofOrders.rows()) {
            String id = row.at(Column.ORDER).text();
            if (work.containsKey(id) || !Lexicon.isTotal(id)) {
                heads.computeIfAbsent(id, unused -> new ArrayList<>()).add(row);
            }
        }
        ArrayNode list = Json.object().arrayNode();
        Stream.concat(work.keySet().stream(), heads.keySet().stream())
                .distinct()
                .forEach(id -> {
                    List<Table.Row> own = heads.getOrDefault(id, List.of());
                    List<Table.Row> rows = statuses.stillToPlan(id, work.getOrDefault(id, List.of()), own);
                    if (rows != null) {
                        order(list, rows, own);
                    }
                });
        if (table.rows().isEmpty()) {
            findings.faults.add(table.grid.label(), "There is no row below the header. Give one for each operation.");
        }
        statuses.note();
        return list;
    }

    private Map<String, List<Table.Row>> byOrder(Table table) {
        Map<String, List<Table.Row>> orders = new LinkedHashMap<>();
        List<Table.Row> order = null;
        for (Table.Row row : table.rows()) {
            Spot name = Routes.name(row);
            if (table.has(Column.OPERATION) && !row.has(Column.OPERATION)) {
                name.fault(findings.faults, "names no operation. Give one, or remove the row.");
            } else if (!row.has(Column.ORDER) && (order == null || name.cell().isEmpty())) {
                row.at(Column.ORDER).fault(findings.faults, "names no order. Give one, or remove the row.");
            } else {
                // An empty order cell goes on with the order above, as merged cells do.
                order = order == null || row.has(Column.ORDER)
                        ? orders.computeIfAbsent(row.at(Column.ORDER).text(), unused -> new ArrayList<>())
                        : order;
                order.add(row);
            }
        }
        return orders;
    }

    private void order(ArrayNode list, List<Table.Row> unsorted, List<Table.Row> heads) {
        List<Table.Row> named = Stream.concat(unsorted.stream(), heads.stream()).toList();
        ObjectNode order = findings.add(list, named.get(0));
        named.forEach(row -> findings.set(order, "id", row.at(Column.ORDER), values::id));
        List<Table.Row> rows = routes.sorted(unsorted);
        choose(order, "due", Column.DUE, rows, values::due);
        choose(order, "release", Column.RELEASE, rows, values::instant);
        choose(order, "quantity", Column.QUANTITY, rows, values::quantity);
        for (Table.Row row : heads) {
            findings.set(order, "due", row.at(Column.DUE), values::due);
            findings.set(order, "release", row.at(Column.RELEASE), values::instant);
            findings.set(order, "quantity", row.at(Column.QUANTITY), values::quantity);
        }
        named.forEach(row -> describe(order, row));
        List<Routes.Step> steps = routes.read(order, rows);
        keepDescriptions(order, steps, heads);
        statuses.record(order, steps, heads);
        if (!order.has("quantity")
                && steps.stream()
                        .anyMatch(step -> step.operation().path("perPiece").asBoolean())) {
            findings.noteOnce(
                    named.get(0).at(Column.QUANTITY).place(),
                    "An order has times per piece and no quantity, so one piece is planned.");
        }
    }

    private void describe(ObjectNode order, Table.Row row) {
        findings.set(order, "family", row.at(Column.FAMILY), values::id);
        findings.set(order, "weight", row.at(Column.WEIGHT), values::number);
        findings.set(order, "after", row.at(Column.AFTER), values::ids);
        findings.set(order, "minBatch", row.at(Column.MIN_BATCH), values::number);
        findings.set(order, "maxBatch", row.at(Column.MAX_BATCH), values::number);
        findings.set(order, "calendar", row.at(Column.CALENDAR), values::id);
    }

    /** Exports give each operation dates and a quantity of its own. The order is due with its last, and begins with its first. */
    private void choose(
            ObjectNode order,
            String field,
            Column column,
            List<Table.Row> rows,
            Function<Spot, @Nullable JsonNode> reader) {
        boolean last = column == Column.DUE;
        for (int at = 0; at < rows.size(); at++) {
            Spot spot = rows.get(last ? rows.size() - 1 - at : at).at(column);
            if (!order.has(field) || spot.cell().kind() == Cell.Kind.ERROR) {
                findings.set(order, field, spot, reader);
            } else if (!spot.cell().isEmpty() && !Objects.equals(reader.apply(spot), order.get(field))) {
                findings.noteOnce(
                        field,
                        spot.place(),
                        "The operations of %s differ in their %s. Such an order takes that of its %s operation."
                                .formatted(
                                        Words.quote(order.path("id").asText()),
                                        column == Column.QUANTITY ? field : field + " date",
                                        last ? "last" : "first"));
            }
        }
    }

    /** What all of an order's rows agree on describes the order; the rest describes single operations. */
    private static void keepDescriptions(ObjectNode order, List<Routes.Step> steps, List<Table.Row> heads) {
        for (Table.Row head : heads) {
            descriptions(head.table().header)
                    .forEach((at, name) -> keep(order, name, head.line().at(at)));
        }
        if (steps.isEmpty()) {
            return;
        }
        Header header = steps.get(0).rows().get(0).table().header;
        descriptions(header).forEach((at, name) -> {
            boolean shared = at != header.position(Column.OPERATION_TEXT)
                    && steps.stream()
                                    .flatMap(step -> step.rows().stream())
                                    .map(row -> row.line().at(at).text())
                                    .filter(text -> !text.isEmpty())
                                    .distinct()
                                    .count()
                            == 1;
            for (Routes.Step step : steps) {
                step.rows()
                        .forEach(row -> keep(
                                shared ? order : step.operation(),
                                name,
                                row.line().at(at)));
            }
        });
    }

    private static Map<Integer, String> descriptions(Header header) {
        Map<Integer, String> names = new LinkedHashMap<>();
        Stream.of(Column.values())
                .filter(column -> column.describes() && header.has(column))
                .forEach(column -> names.put(
                        header.position(column),
                        (column == Column.OPERATION_TEXT ? Column.DESCRIPTION : column).label()));
        header.others().forEach(at -> names.put(at, header.text(at)));
        return names;
    }

    private static void keep(ObjectNode owner, String name, Cell cell) {
        if (!cell.isEmpty() && !owner.path("meta").has(name)) {
            owner.withObjectProperty("meta").put(name, cell.text());
        }
    }
}

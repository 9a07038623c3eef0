package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Words;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a shop's orders from its table of operations, and from its table of orders if it has one. */
final class OrderTables {
    private final Findings findings;
    private final Values values;

    /** The machines and groups that the shop declares. Such a name is not split at a comma. */
    private final Set<String> declared;

    private final ArrayNode list = Json.object().arrayNode();
    private final Map<String, ObjectNode> orders = new LinkedHashMap<>();
    private final Map<List<String>, ObjectNode> operations = new HashMap<>();
    private final Map<String, Table.Row> machinesUsed = new LinkedHashMap<>();

    OrderTables(Findings findings, Values values, Set<String> declared) {
        this.findings = findings;
        this.values = values;
        this.declared = declared;
    }

    ArrayNode read(Table table, @Nullable Table ofOrders) {
        ObjectNode order = null;
        for (Table.Row row : table.rows()) {
            if (table.has(Column.OPERATION) && !row.has(Column.OPERATION)) {
                row.at(Column.OPERATION).fault(findings.faults, "names no operation. Give one, or remove the row.");
            } else if (!row.has(Column.ORDER) && (order == null || !row.has(Column.OPERATION))) {
                row.at(Column.ORDER).fault(findings.faults, "names no order. Give one, or remove the row.");
            } else {
                // An empty order cell goes on with the order above, as merged cells do.
                order = order == null || row.has(Column.ORDER) ? order(row) : order;
                describe(order, row);
                operation(order, row);
            }
        }
        for (Table.Row row : ofOrders == null ? List.<Table.Row>of() : ofOrders.rows()) {
            describe(order(row), row);
        }
        if (table.rows().isEmpty()) {
            findings.faults.add(table.grid.label(), "There is no row below the header. Give one for each operation.");
        }
        noteSurprises(table);
        return list;
    }

    /** Each machine that an operation names, with the first row that does. */
    Map<String, Table.Row> machinesUsed() {
        return machinesUsed;
    }

    private ObjectNode order(Table.Row row) {
        return orders.computeIfAbsent(row.at(Column.ORDER).text(), id -> {
            ObjectNode order = findings.add(list, row);
            findings.set(order, "id", row.at(Column.ORDER), values::id);
            return order;
        });
    }

    private void describe(ObjectNode order, Table.Row row) {
        findings.set(order, "due", row.at(Column.DUE), values::instant);
        findings.set(order, "release", row.at(Column.RELEASE), values::instant);
        findings.set(order, "quantity", row.at(Column.QUANTITY), values::number);
        findings.set(order, "family", row.at(Column.FAMILY), values::id);
        findings.set(order, "weight", row.at(Column.WEIGHT), values::number);
        findings.set(order, "after", row.at(Column.AFTER), values::ids);
        findings.set(order, "minBatch", row.at(Column.MIN_BATCH), values::number);
        findings.set(order, "calendar", row.at(Column.CALENDAR), values::id);
    }

    private void operation(ObjectNode order, Table.Row row) {
        ArrayNode route = order.withArrayProperty("operations");
        String id = row.has(Column.OPERATION) ? row.at(Column.OPERATION).text() : String.valueOf(route.size() + 1);
        List<String> key = List.of(order.path("id").asText(), id);
        ObjectNode operation = operations.get(key);
        ArrayNode machines = machines(row);
        if (operation == null) {
            operation = findings.add(route, row).put("id", id);
            operations.put(key, operation);
            findings.set(operation, "id", row.at(Column.OPERATION), values::id);
            findings.set(operation, "machines", row.at(Column.MACHINE), spot -> machines);
            findings.set(operation, "duration", row.at(Column.DURATION), values::duration);
        } else {
            addChoice(operation, machines, row);
        }
        findings.set(operation, "setup", row.at(Column.SETUP), values::duration);
        findings.set(operation, "perPiece", row.at(Column.PER_PIECE), values::flag);
        findings.set(operation, "needs", row.at(Column.NEEDS), values::needs);
        findings.set(operation, "unbroken", row.at(Column.UNBROKEN), values::flag);
        if (!row.has(Column.DURATION)) {
            row.at(Column.DURATION).fault(findings.faults, "gives no duration. Give one, such as 90 or 1:30.");
        }
    }

    private ArrayNode machines(Table.Row row) {
        Spot spot = row.at(Column.MACHINE);
        ArrayNode machines = declared.contains(spot.text()) ? list.arrayNode().add(spot.text()) : values.ids(spot);
        machines.forEach(machine -> machinesUsed.putIfAbsent(machine.asText(), row));
        return machines;
    }

    /** A further row for an operation offers other machines, with their own duration. */
    private void addChoice(ObjectNode operation, ArrayNode machines, Table.Row row) {
        Spot spot = row.at(Column.MACHINE);
        ObjectNode durations = operation.withObjectProperty("durations");
        JsonNode first = Objects.requireNonNullElse(operation.remove("duration"), IntNode.valueOf(0));
        operation.path("machines").forEach(machine -> durations.set(machine.asText(), first));
        operation.remove("machines");
        JsonNode duration = row.has(Column.DURATION) ? values.duration(row.at(Column.DURATION)) : null;
        boolean repeated = durations.isEmpty() || machines.isEmpty();
        for (JsonNode machine : machines) {
            repeated |= durations.replace(machine.asText(), duration == null ? first : duration) != null;
            findings.trace(durations, machine.asText(), spot);
        }
        if (repeated) {
            row.at(Column.OPERATION)
                    .fault(
                            findings.faults,
                            "is in %s too, and this row offers no other machine. Remove it, or give the operation another name."
                                    .formatted(findings.of(operation, null)));
        }
    }

    /** What is read as it stands, but may not be what was meant. */
    private void noteSurprises(Table table) {
        table.rows().stream()
                .filter(row -> !row.has(Column.MACHINE) && !row.has(Column.NEEDS))
                .findFirst()
                .ifPresent(row -> findings.note(
                        row.at(Column.MACHINE).place(), "An operation with no machine is planned as waiting time."));
        orders.values().stream()
                .filter(order -> isOutOfOrder(order.path("operations")))
                .findFirst()
                .ifPresent(order -> findings.note(
                        table.grid.label(),
                        "Operations run in the order of their rows, though those of %s are numbered otherwise."
                                .formatted(Words.quote(order.path("id").asText()))));
    }

    private static boolean isOutOfOrder(JsonNode route) {
        return IntStream.range(1, route.size()).anyMatch(at -> {
            long number = route.get(at).path("id").asLong(-1);
            return number >= 0 && number < route.get(at - 1).path("id").asLong(-1);
        });
    }
}

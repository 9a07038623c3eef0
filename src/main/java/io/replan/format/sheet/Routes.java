package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes an order's operations from its rows. */
final class Routes {
    private static final Pattern NUMBERED = Pattern.compile("(?iu)(?:op|ag|оп)?[ .-]?(\\d{1,15})(?:[.,]0)?");

    private final Findings findings;
    private final Values values;

    /** The machines and groups that the shop declares. Such a name is not split at a comma. */
    private final Set<String> declared;

    private final Map<String, Table.Row> machinesUsed = new LinkedHashMap<>();

    /** An operation, and the rows that it was made from. */
    record Step(ObjectNode operation, List<Table.Row> rows) {}

    Routes(Findings findings, Values values, Set<String> declared) {
        this.findings = findings;
        this.values = values;
        this.declared = declared;
    }

    /** Each machine that an operation names, with the first row that does. */
    Map<String, Table.Row> machinesUsed() {
        return machinesUsed;
    }

    /** The rows in the order of their numbers, where all have one. */
    List<Table.Row> sorted(List<Table.Row> rows) {
        if (rows.stream().anyMatch(row -> number(row) < 0)) {
            return rows;
        }
        List<Table.Row> sorted =
                rows.stream().sorted(Comparator.comparingLong(Routes::number)).toList();
        for (int at = 0; at < rows.size(); at++) {
            if (sorted.get(at).line().number() != rows.get(at).line().number()) {
                findings.noteOnce(
                        rows.get(at).at(Column.OPERATION).place(),
                        "Operations run in the order of their numbers, which is not that of their rows.");
                break;
            }
        }
        return sorted;
    }

    private static long number(Table.Row row) {
        Matcher number = NUMBERED.matcher(row.at(row.table().has(Column.SEQUENCE) ? Column.SEQUENCE : Column.OPERATION)
                .text());
        return number.matches() ? Long.parseLong(number.group(1)) : -1;
    }

    /** Neighbouring rows for one operation offer a choice. A name that comes again later is a further step. */
    List<Step> read(ObjectNode order, List<Table.Row> rows) {
        List<Step> steps = new ArrayList<>();
        Map<String, Integer> visits = new HashMap<>();
        for (Table.Row row : rows) {
            Spot name = name(row);
            Step step = steps.isEmpty() ? null : steps.get(steps.size() - 1);
            ArrayNode machines = machines(order, row);
            if (step != null && isSameStep(step.rows().get(0), row)) {
                addChoice(step.operation(), machines, row);
            } else {
                step = new Step(findings.add(order.withArrayProperty("operations"), row), new ArrayList<>());
                steps.add(step);
                String id = name.cell().isEmpty()
                        ? String.valueOf(steps.size())
                        : values.id(name).asText();
                int visit = visits.merge(id, 1, Integer::sum);
                if (visit > 1) {
                    findings.noteOnce(
                            name.place(),
                            "An operation that comes again later in its order is a further step, named as in \"turn (2)\".");
                }
                step.operation().put("id", visit == 1 ? id : id + " (" + visit + ")");
                findings.trace(step.operation(), "id", name);
                findings.set(step.operation(), "machines", row.at(Column.MACHINE), spot -> machines);
                findings.set(step.operation(), "duration", row.at(Column.DURATION), values::duration);
            }
            step.rows().add(row);
            describe(step.operation(), row);
        }
        return steps;
    }

    static Spot name(Table.Row row) {
        return row.at(row.table().has(Column.OPERATION) ? Column.OPERATION : Column.SEQUENCE);
    }

    private static boolean isSameStep(Table.Row one, Table.Row other) {
        return !name(one).cell().isEmpty()
                && name(one).text().equals(name(other).text())
                && (!other.has(Column.SEQUENCE)
                        || one.at(Column.SEQUENCE)
                                .text()
                                .equals(other.at(Column.SEQUENCE).text()));
    }

    private void describe(ObjectNode operation, Table.Row row) {
        findings.set(operation, "setup", row.at(Column.SETUP), values::duration);
        findings.set(operation, "perPiece", row.at(Column.PER_PIECE), values::flag);
        findings.set(operation, "needs", row.at(Column.NEEDS), values::needs);
        findings.set(operation, "unbroken", row.at(Column.UNBROKEN), values::flag);
        findings.set(operation, "follows", row.at(Column.FOLLOWS), values::idsOrNone);
        findings.set(operation, "minWait", row.at(Column.MIN_WAIT), values::duration);
        findings.set(operation, "maxWait", row.at(Column.MAX_WAIT), values::duration);
        findings.set(operation, "transfer", row.at(Column.TRANSFER), values::quantity);
        findings.set(operation, "setupNeeds", row.at(Column.SETUP_NEEDS), values::needs);
        findings.set(operation, "space", row.at(Column.SPACE), values::number);
        findings.set(operation, "consumes", row.at(Column.CONSUMES), values::needs);
        findings.set(operation, "produces", row.at(Column.PRODUCES), values::needs);
        findings.set(operation, "family", row.at(Column.OPERATION_FAMILY), values::id);
        findings.set(operation, "calendar", row.at(Column.OPERATION_CALENDAR), values::id);
        findings.set(operation, "release", row.at(Column.OPERATION_RELEASE), values::instant);
        findings.set(operation, "after", row.at(Column.OPERATION_AFTER), values::ids);
        if (row.table().header.isPerPiece() && !operation.has("perPiece")) {
            operation.put("perPiece", true);
        }
        if (!row.has(Column.DURATION)) {
            row.at(Column.DURATION).fault(findings.faults, "gives no duration. Give one, such as 90 or 1:30.");
        }
        if (!row.has(Column.MACHINE) && !row.has(Column.NEEDS)) {
            findings.noteOnce(
                    row.at(Column.MACHINE).place(), "An operation with no machine is planned as waiting time.");
        }
    }

    private ArrayNode machines(ObjectNode order, Table.Row row) {
        Spot spot = row.at(Column.MACHINE);
        ArrayNode machines = declared.contains(spot.text()) ? order.arrayNode().add(spot.text()) : values.ids(spot);
        if (machines.size() > 1
                && spot.text().contains(",")
                && !machines.valueStream().allMatch(machine -> declared.contains(machine.asText()))) {
            findings.noteOnce(
                    "comma",
                    spot.place(),
                    "%s is read as a choice of %d machines. If it is one, list it in a table of machines."
                            .formatted(Words.quote(spot.text()), machines.size()));
        }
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
            name(row)
                    .fault(
                            findings.faults,
                            "is in %s too, and this row offers no other machine. Remove it, or give the operation another name."
                                    .formatted(findings.of(operation, null)));
        }
    }
}

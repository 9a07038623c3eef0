package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Places;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A shop document made from a workbook or from CSV files.
 *
 * @param places the cell behind each part of the document
 * @param faults of cells that could not be read; the document lacks their values
 * @param finished the orders that the files list as finished, and the document leaves out
 * @param cancelled the same for cancelled orders
 */
public record Sheets(
        ObjectNode document,
        Places places,
        List<BadInputException.Fault> faults,
        Set<String> finished,
        Set<String> cancelled) {
    public Sheets(ObjectNode document, Places places, List<BadInputException.Fault> faults) {
        this(document, places, faults, Set.of(), Set.of());
    }

    public static boolean isWorkbook(byte[] file) {
        return WorkbookGrids.matches(file);
    }

    /** Throws {@link BadInputException} where no document can be made at all. */
    public static Sheets read(Map<String, byte[]> files, Conventions conventions, Consumer<String> notes) {
        return read(files, conventions, Json.object(), notes);
    }

    /** The same, with the part of a shop document that is {@code given} without the files, such as its settings and machines */
    public static Sheets read(
            Map<String, byte[]> files, Conventions conventions, JsonNode given, Consumer<String> notes) {
        Findings findings = new Findings(notes);
        Map<Topic, Header> headers = headers(files, conventions, findings);
        Map<Topic, Table> tables = new EnumMap<>(Topic.class);
        headers.forEach((topic, header) ->
                Optional.ofNullable(Table.of(header, findings)).ifPresent(table -> tables.put(topic, table)));
        if (tables.size() < headers.size() || !tables.containsKey(Topic.OPERATIONS)) {
            findings.faults.throwIfAny();
        }
        Statuses statuses = new Statuses(findings);
        ObjectNode document =
                document(tables, new Values(tables, conventions, findings.faults), given, statuses, findings);
        return new Sheets(document, findings, findings.faults.all(), statuses.finished, statuses.cancelled);
    }

    /**
     * The headings of the table of operations, each with the column that it is read as, those that it may be, and its first
     * values; null where the files hold no table.
     */
    public static @Nullable ObjectNode survey(Map<String, byte[]> files, Conventions conventions) {
        try {
            Header header =
                    headers(files, conventions, new Findings(note -> {})).get(Topic.OPERATIONS);
            return header == null ? null : new Matches(header).survey();
        } catch (BadInputException e) {
            return null;
        }
    }

    private static Map<Topic, Header> headers(Map<String, byte[]> files, Conventions conventions, Findings findings) {
        Headings headings = new Headings(conventions.mapping(), findings.faults);
        List<Grid> grids = new ArrayList<>();
        files.forEach((name, file) -> {
            String label = files.size() == 1 ? "" : Words.printable(name);
            try {
                grids.addAll(
                        isWorkbook(file)
                                ? WorkbookGrids.read(file)
                                : List.of(CsvGrids.read(
                                        name,
                                        label,
                                        file,
                                        conventions.encoding(),
                                        headings,
                                        note -> findings.note(label, note))));
            } catch (BadInputException e) {
                e.faults()
                        .forEach(fault ->
                                findings.faults.add(fault.place().isEmpty() ? label : fault.place(), fault.message()));
            }
        });
        findings.faults.throwIfAny();
        grids.stream()
                .filter(grid -> grid.lines().isEmpty() && grids.size() > 1 && Topic.named(grid.name()) != null)
                .forEach(grid -> findings.note(grid.label(), "It is empty."));
        grids.removeIf(grid -> grid.lines().isEmpty());
        return headers(grids, headings, findings);
    }

    /** Those named so; else those with the columns; else the longest that has no other name, so that its headings can be matched. */
    private static List<Grid> ofOperations(List<Grid> grids, Headings headings) {
        List<Grid> named = grids.stream()
                .filter(grid -> grids.size() == 1 || Topic.named(grid.name()) == Topic.OPERATIONS)
                .toList();
        List<Grid> suited = !named.isEmpty()
                ? named
                : grids.stream()
                        .filter(grid -> new Header(grid, Topic.OPERATIONS, headings)
                                .missing()
                                .isEmpty())
                        .toList();
        return !suited.isEmpty()
                ? suited
                : grids.stream()
                        .filter(grid -> Topic.named(grid.name()) == null)
                        .max(Comparator.comparingInt(grid -> grid.lines().size()))
                        .stream()
                        .toList();
    }

    private static Map<Topic, Header> headers(List<Grid> grids, Headings headings, Findings findings) {
        Map<Topic, Grid> chosen = new EnumMap<>(Topic.class);
        List<Grid> operations = ofOperations(grids, headings);
        List<String> labels = Arrays.stream(Topic.values()).map(Topic::label).toList();
        for (Grid grid : grids) {
            Topic topic = operations.contains(grid) ? Topic.OPERATIONS : Topic.named(grid.name());
            Grid rival = topic == null ? null : chosen.putIfAbsent(topic, grid);
            if (topic == null) {
                findings.note(
                        grid.label(),
                        "It is not read, since no table has this name. "
                                + Words.suggest(grid.name().replaceFirst("\\.\\w+$", ""), labels));
            } else if (rival != null) {
                findings.faults.add(
                        grid.label(),
                        "It holds %s, and so does %s. Keep one of them, or join them."
                                .formatted(topic.label(), rival.label()));
            }
        }
        Map<Topic, Header> headers = new EnumMap<>(Topic.class);
        chosen.forEach((topic, grid) -> headers.put(topic, new Header(grid, topic, headings)));
        if (!chosen.containsKey(Topic.OPERATIONS)) {
            findings.faults.add(
                    "",
                    "There is no table of operations. Give one with the columns order, operation, machine and duration.");
        }
        return headers;
    }

    private static ObjectNode document(
            Map<Topic, Table> tables, Values values, JsonNode given, Statuses statuses, Findings findings) {
        ObjectNode shop = Json.object();
        PlantTables plant = new PlantTables(shop, findings, values);
        Function<Topic, List<Table.Row>> rows =
                topic -> Optional.ofNullable(tables.get(topic)).map(Table::rows).orElse(List.of());
        rows.apply(Topic.SETTINGS).forEach(plant::settings);
        rows.apply(Topic.MACHINES).forEach(plant::machine);
        SupplyTables supply = new SupplyTables(shop, findings, values);
        supply.resources(rows.apply(Topic.RESOURCES));
        supply.materials(rows.apply(Topic.MATERIALS), rows.apply(Topic.RECEIPTS));
        rows.apply(Topic.COSTS).forEach(supply::cost);
        rows.apply(Topic.SHIFTS).forEach(plant::shift);
        rows.apply(Topic.HOLIDAYS).forEach(plant::holiday);
        rows.apply(Topic.CHANGEOVERS).forEach(plant::changeovers);
        Set<String> declared = Stream.of(shop, given)
                .flatMap(source -> source.path("machines").valueStream())
                .flatMap(machine -> Stream.of(machine.path("id"), machine.path("group")))
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .collect(Collectors.toSet());
        Routes routes = new Routes(findings, values, declared);
        Table operations = Objects.requireNonNull(tables.get(Topic.OPERATIONS));
        ArrayNode list = new OrderTables(findings, values, routes, statuses).read(operations, tables.get(Topic.ORDERS));
        if (!tables.containsKey(Topic.MACHINES)) {
            inferMachines(shop.withArrayProperty("machines"), routes.machinesUsed(), declared, findings);
        }
        shop.set("orders", list);
        rows.apply(Topic.DOWNTIME).forEach(plant::downtime);
        plant.shareCalendar();
        new Doubts(shop, given, findings).check(operations);
        return shop;
    }

    /** With no list to check against, a slip in a machine's name would make a second machine. */
    private static void inferMachines(
            ArrayNode machines, Map<String, Table.Row> used, Set<String> declared, Findings findings) {
        Map<String, String> spellings = new HashMap<>();
        declared.forEach(id -> spellings.put(Doubts.folded(id), id));
        used.forEach((id, row) -> {
            findings.add(machines, row).put("id", id);
            String other = spellings.putIfAbsent(Doubts.folded(id), id);
            if (other != null && !declared.contains(id)) {
                row.at(Column.MACHINE)
                        .fault(
                                findings.faults,
                                "differs from %s only in case, spaces or the like. Spell them alike, or list both in a table of machines."
                                        .formatted(Words.quote(other)));
            }
        });
    }
}

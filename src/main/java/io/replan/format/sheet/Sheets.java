package io.replan.format.sheet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Places;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A shop document made from a workbook or from CSV files.
 *
 * @param places the cell behind each part of the document
 * @param faults of cells that could not be read; the document lacks their values
 */
public record Sheets(ObjectNode document, Places places, List<BadInputException.Fault> faults) {
    public static boolean isWorkbook(byte[] file) {
        return WorkbookGrids.matches(file);
    }

    /** Throws {@link BadInputException} where no document can be made at all. */
    public static Sheets read(Map<String, byte[]> files, Conventions conventions, Consumer<String> notes) {
        Findings findings = new Findings(notes);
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
                                        note -> findings.note(label, note))));
            } catch (BadInputException e) {
                e.faults()
                        .forEach(fault ->
                                findings.faults.add(fault.place().isEmpty() ? label : fault.place(), fault.message()));
            }
        });
        findings.faults.throwIfAny();
        grids.removeIf(grid -> grid.lines().isEmpty());
        Map<Topic, Table> tables = tables(grids, findings);
        ObjectNode document = document(tables, new Values(tables, conventions, findings.faults), findings);
        return new Sheets(document, findings, findings.faults.all());
    }

    private static Map<Topic, Table> tables(List<Grid> grids, Findings findings) {
        Map<Topic, Grid> chosen = new EnumMap<>(Topic.class);
        boolean named = grids.stream().anyMatch(grid -> Topic.named(grid.name()) == Topic.OPERATIONS);
        List<String> labels = Arrays.stream(Topic.values()).map(Topic::label).toList();
        for (Grid grid : grids) {
            boolean operations = grids.size() == 1 || (!named && Table.suits(grid, Topic.OPERATIONS));
            Topic topic = operations ? Topic.OPERATIONS : Topic.named(grid.name());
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
        Map<Topic, Table> tables = new EnumMap<>(Topic.class);
        chosen.forEach((topic, grid) ->
                Optional.ofNullable(Table.of(grid, topic, findings)).ifPresent(table -> tables.put(topic, table)));
        if (!chosen.containsKey(Topic.OPERATIONS)) {
            findings.faults.add(
                    "",
                    "There is no table of operations. Give one with the columns order, operation, machine and duration.");
        }
        if (tables.size() < chosen.size() || !tables.containsKey(Topic.OPERATIONS)) {
            findings.faults.throwIfAny();
        }
        return tables;
    }

    private static ObjectNode document(Map<Topic, Table> tables, Values values, Findings findings) {
        ObjectNode shop = Json.object();
        PlantTables plant = new PlantTables(shop, findings, values);
        Function<Topic, List<Table.Row>> rows =
                topic -> Optional.ofNullable(tables.get(topic)).map(Table::rows).orElse(List.of());
        rows.apply(Topic.SETTINGS).forEach(plant::settings);
        rows.apply(Topic.MACHINES).forEach(plant::machine);
        rows.apply(Topic.RESOURCES).forEach(plant::resource);
        rows.apply(Topic.SHIFTS).forEach(plant::shift);
        rows.apply(Topic.HOLIDAYS).forEach(plant::holiday);
        rows.apply(Topic.CHANGEOVERS).forEach(plant::changeovers);
        Set<String> declared = new HashSet<>(shop.path("machines").findValuesAsText("id"));
        declared.addAll(shop.path("machines").findValuesAsText("group"));
        OrderTables orders = new OrderTables(findings, values, declared);
        ArrayNode list = orders.read(Objects.requireNonNull(tables.get(Topic.OPERATIONS)), tables.get(Topic.ORDERS));
        if (!tables.containsKey(Topic.MACHINES)) {
            inferMachines(shop.withArrayProperty("machines"), orders.machinesUsed(), findings);
        }
        shop.set("orders", list);
        rows.apply(Topic.DOWNTIME).forEach(plant::downtime);
        plant.shareCalendar();
        return shop;
    }

    /** With no list to check against, a slip in a machine's name would make a second machine. */
    private static void inferMachines(ArrayNode machines, Map<String, Table.Row> used, Findings findings) {
        Map<String, String> spellings = new HashMap<>();
        used.forEach((id, row) -> {
            findings.add(machines, row).put("id", id);
            String other = spellings.putIfAbsent(id.toLowerCase(Locale.ROOT).replace(" ", ""), id);
            if (other != null) {
                row.at(Column.MACHINE)
                        .fault(
                                findings.faults,
                                "differs from %s only in case or spaces. Spell them alike, or list both in a table of machines."
                                        .formatted(Words.quote(other)));
            }
        });
    }
}

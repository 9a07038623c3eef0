package io.replan.format.sheet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.replan.shop.Costs;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes a shop's tools, people, materials and costs from their tables. */
record SupplyTables(ObjectNode shop, Findings findings, Values values) {
    private static final Set<String> PEOPLE = Lexicon.words("people person staff Personal Personen персонал люди");

    /** People may have a row for each shift. */
    void resources(List<Table.Row> rows) {
        rows.stream()
                .collect(Collectors.groupingBy(
                        row -> row.at(Column.RESOURCE).text(), LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(this::resource);
    }

    private void resource(List<Table.Row> rows) {
        ObjectNode resource = findings.add(shop.withArrayProperty("resources"), rows.get(0));
        for (Table.Row row : rows) {
            findings.set(resource, "id", row.at(Column.RESOURCE), values::id);
            findings.set(resource, "skills", row.at(Column.SKILLS), values::ids);
            findings.set(
                    resource,
                    "kind",
                    row.at(Column.KIND),
                    spot -> TextNode.valueOf(
                            PEOPLE.contains(Column.key(spot.text())) ? "people" : Column.key(spot.text())));
        }
        if (rows.stream().anyMatch(row -> row.has(Column.CALENDAR))) {
            resource.putIfAbsent("kind", TextNode.valueOf("people"));
        }
        if (rows.size() > 1 && !resource.path("kind").asText().equals("people")) {
            rows.get(1)
                    .at(Column.RESOURCE)
                    .fault(
                            findings.faults,
                            "has a row already. Keep one, or give each its calendar if these are people.");
            return;
        }
        for (Table.Row row : rows) {
            ObjectNode staff = rows.size() == 1 ? resource : findings.add(resource.withArrayProperty("staff"), row);
            findings.set(staff, "capacity", row.at(Column.CAPACITY), values::number);
            findings.set(staff, "calendar", row.at(Column.CALENDAR), values::id);
        }
    }

    /** Without a table of materials, they are those that are expected. */
    void materials(List<Table.Row> stock, List<Table.Row> receipts) {
        Map<String, ObjectNode> materials = new HashMap<>();
        for (Table.Row row : stock) {
            ObjectNode material = material(row);
            findings.set(material, "stock", row.at(Column.STOCK), values::quantity);
            materials.put(row.at(Column.MATERIAL).text(), material);
        }
        for (Table.Row row : receipts) {
            Spot name = row.at(Column.MATERIAL);
            if (!stock.isEmpty() && !materials.containsKey(name.text())) {
                name.fault(
                        findings.faults,
                        "is not in the table of materials. "
                                + findings.faults.suggest(name.text(), materials.keySet()));
                continue;
            }
            ArrayNode expected = materials
                    .computeIfAbsent(name.text(), unused -> material(row))
                    .withArrayProperty("receipts");
            ObjectNode receipt = findings.add(expected, row);
            findings.set(receipt, "id", row.at(Column.RECEIPT), values::id);
            findings.set(receipt, "at", row.at(Column.FROM), values::instant);
            findings.set(receipt, "quantity", row.at(Column.QUANTITY), values::quantity);
        }
    }

    private ObjectNode material(Table.Row row) {
        ObjectNode material = findings.add(shop.withArrayProperty("materials"), row);
        findings.set(material, "id", row.at(Column.MATERIAL), values::id);
        return material;
    }

    void cost(Table.Row row) {
        Spot name = row.at(Column.COST);
        List<String> terms =
                Arrays.stream(Costs.Term.values()).map(Costs.Term::label).toList();
        terms.stream()
                .filter(term -> Column.key(term).equals(Column.key(name.text())))
                .findFirst()
                .ifPresentOrElse(
                        term -> findings.set(
                                shop.withObjectProperty("costs"), term, row.at(Column.RATE), values::number),
                        () -> name.fault(
                                findings.faults, "is no cost. " + findings.faults.suggest(name.text(), terms)));
    }
}

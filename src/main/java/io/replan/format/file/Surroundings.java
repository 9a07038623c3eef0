package io.replan.format.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import io.replan.format.Places;
import io.replan.format.ShopJson;
import io.replan.shop.Shop;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a file is read in the light of.
 *
 * @param state the document of the shop that the file brings up to date; empty for a new shop
 * @param now the start of a new shop that gives none
 */
record Surroundings(FileOptions options, JsonNode state, long now) {
    private static final List<String> SETTINGS = List.of("start", "asOf", "timeUnit", "timeZone", "dueTime");
    private static final List<String> PLANT = List.of("machines", "resources", "calendars", "materials");

    /** What the reader of tables may take as known. A shop in minutes may never have chosen them. */
    ObjectNode given() {
        ObjectNode given = Json.object();
        state.properties().forEach(field -> given.set(field.getKey(), field.getValue()));
        if (given.path("timeUnit").asText().equals("minute")) {
            given.remove("timeUnit");
        }
        options.settings().forEach(given::put);
        return given;
    }

    /** The document's shop, with the existing one's settings where it has none, and with the existing one's plant. */
    Shop check(ObjectNode document, Places origins, List<String> notes) {
        Places places = options.apply(document, origins);
        if (state.isEmpty()) {
            return ShopJson.read(document, now, places);
        }
        ObjectNode joined = Json.object().setAll(document);
        SETTINGS.stream().filter(state::has).forEach(field -> joined.putIfAbsent(field, state.get(field)));
        boolean passedOver = document.has("setups") || document.has("setupMatrices");
        for (String kind : PLANT) {
            Set<String> known = state.path(kind)
                    .valueStream()
                    .flatMap(item -> Stream.of(
                            item.path("id").asText(), item.path("group").asText()))
                    .collect(Collectors.toSet());
            if (state.has(kind) && (!document.has(kind) || document.path(kind).isArray())) {
                ArrayNode all = joined.putArray(kind);
                state.path(kind).forEach(all::add);
                for (JsonNode item : document.path(kind)) {
                    if (known.contains(item.path("id").asText("?"))) {
                        passedOver |= item.size() > 1;
                    } else {
                        all.add(item);
                    }
                }
            }
        }
        if (passedOver) {
            notes.add(
                    "The shop keeps its own machines, shifts, stock and changeovers. The file only adds to them, and changes orders.");
        }
        return ShopJson.read(joined, now, (owner, field) -> places.of(joined.equals(owner) ? document : owner, field));
    }
}

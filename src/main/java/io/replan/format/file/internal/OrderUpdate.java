package io.replan.format.file.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.format.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** What an export says of one order, set beside what the shop knows of it. Both are written as the shop's state writes them. */
final class OrderUpdate {
    /** An export that gives an operation gives these, if only by leaving them out. */
    private static final Set<String> ALWAYS_GIVEN = Set.of("id", "duration", "durations", "machines");

    /** The order's id, and each field that is new or other than it was. */
    final ObjectNode fields = Json.object();

    /** The shop's operations that the export lists as done. */
    final List<String> done = new ArrayList<>();

    private final JsonNode was;

    /**
     * @param was missing for a new order
     * @param given the order in the user's own document, which tells a field that is left out from one at its default
     * @param operationFields those that the export gives for any operation
     */
    OrderUpdate(JsonNode was, JsonNode listed, JsonNode given, Set<String> operationFields) {
        this.was = was;
        fields.set("id", listed.path("id"));
        given.fieldNames().forEachRemaining(field -> {
            JsonNode value = switch (field) {
                case "id", "progress" -> was.get(field);
                case "operations" -> route(listed, operationFields);
                case "meta" -> merged(was.path(field), listed.path(field));
                default -> listed.get(field);
            };
            if (!Objects.equals(value, was.get(field))) {
                fields.set(field, Objects.requireNonNullElse(value, NullNode.instance));
            }
        });
    }

    /** Exports tend to drop what is done, and the shop must keep what has begun. It need not learn of work that is over. */
    private ArrayNode route(JsonNode listed, Set<String> operationFields) {
        Map<String, JsonNode> known = byId(was.path("operations"));
        Set<String> over = inState(listed, Set.of("done"));
        Set<String> begun = inState(was, Set.of("setting-up", "running", "done"));
        Map<String, JsonNode> now = byId(listed.path("operations"));
        Map<String, ObjectNode> route = new LinkedHashMap<>();
        now.forEach((name, operation) -> {
            String id = aligned(name, now.keySet(), known.keySet());
            if (over.contains(name) && known.containsKey(id)) {
                done.add(id);
            }
            if (!over.contains(name) || known.containsKey(id)) {
                route.put(
                        id,
                        operation(known.getOrDefault(id, operation), operation, operationFields)
                                .put("id", id));
            }
        });
        List<String> order = new ArrayList<>(route.keySet());
        int place = 0;
        for (Map.Entry<String, JsonNode> step : known.entrySet()) {
            if (route.containsKey(step.getKey())) {
                place = order.indexOf(step.getKey()) + 1;
            } else if (begun.contains(step.getKey())) {
                route.put(step.getKey(), step.getValue().deepCopy());
                order.add(place++, step.getKey());
            }
        }
        ArrayNode list = fields.arrayNode();
        order.forEach(id -> list.add(route.get(id)));
        for (JsonNode operation : list) {
            if (operation.path("follows") instanceof ArrayNode follows) {
                follows.removeIf(id -> !route.containsKey(id.asText()));
            }
        }
        return list;
    }

    /** Where a route visits "turn" twice and the export has one visit left, that is "turn (2)". */
    private static String aligned(String id, Set<String> listed, Set<String> known) {
        String name = id.replaceFirst(" \\(\\d{1,6}\\)$", "");
        int gone = visits(name, known) - visits(name, listed);
        if (gone <= 0 || !listed.contains(name)) {
            return id;
        }
        int visit = name.equals(id) ? 1 : Integer.parseInt(id.substring(name.length() + 2, id.length() - 1));
        return name + " (" + (visit + gone) + ")";
    }

    private static int visits(String name, Set<String> ids) {
        int visits = 1;
        while (ids.contains(name + " (" + (visits + 1) + ")")) {
            visits++;
        }
        return visits;
    }

    private static ObjectNode operation(JsonNode before, JsonNode listed, Set<String> given) {
        ObjectNode operation = listed.deepCopy();
        before.properties().forEach(field -> {
            if (field.getKey().equals("meta")) {
                operation.set("meta", merged(field.getValue(), listed.path("meta")));
            } else if (!given.contains(field.getKey()) && !ALWAYS_GIVEN.contains(field.getKey())) {
                operation.putIfAbsent(field.getKey(), field.getValue().deepCopy());
            }
        });
        return operation;
    }

    private static JsonNode merged(JsonNode before, JsonNode now) {
        if (before instanceof ObjectNode old && now instanceof ObjectNode more) {
            return old.deepCopy().setAll(more);
        }
        return !now.isMissingNode() ? now : before.isMissingNode() ? NullNode.instance : before;
    }

    private static Set<String> inState(JsonNode order, Set<String> states) {
        return order.at("/progress/tasks")
                .valueStream()
                .filter(task -> states.contains(task.path("state").asText()))
                .map(task -> task.path("operation").asText())
                .collect(Collectors.toSet());
    }

    static Map<String, JsonNode> byId(JsonNode list) {
        Map<String, JsonNode> items = new LinkedHashMap<>();
        list.forEach(item -> items.put(item.path("id").asText(), item));
        return items;
    }
}

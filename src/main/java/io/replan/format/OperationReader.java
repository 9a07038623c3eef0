package io.replan.format;

import io.replan.shop.Links;
import io.replan.shop.Operation;
import io.replan.shop.Usage;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads an order's operations. */
record OperationReader(Times times, Names names) {
    static final List<String> FIELDS = List.of(
            "id",
            "duration",
            "machines",
            "durations",
            "perPiece",
            "setup",
            "needs",
            "unbroken",
            "meta",
            "progress",
            "follows",
            "release",
            "after",
            "minWait",
            "maxWait",
            "transfer",
            "calendar",
            "family",
            "setupNeeds",
            "space",
            "consumes",
            "produces");

    List<Operation> route(Field list) {
        List<String> ids = list.items().stream()
                .map(item -> item.value().path("id").asText())
                .toList();
        return List.copyOf(
                list.byId(operation -> operation(operation, ids), Operation::id).values());
    }

    private Operation operation(Field operation, List<String> route) {
        operation.object(FIELDS);
        String id = operation.get("id").id();
        Map<String, BigDecimal> durations = durations(operation);
        return new Operation(
                id,
                durations,
                durations.isEmpty() ? bareDuration(operation) : null,
                operation.get("perPiece").or(false, Field::flag),
                operation.get("setup").or(0L, times::seconds),
                operation.get("needs").or(Map.of(), names::amounts),
                operation.get("unbroken").or(false, Field::flag),
                operation.get("meta").optional(Field::meta),
                operation.get("progress").optional(PolicyReader::assumesProgress),
                links(operation, route),
                operation.get("calendar").optional(names::calendar),
                operation.get("family").optional(Names::family),
                usage(operation));
    }

    private BigDecimal bareDuration(Field operation) {
        boolean alreadyRefused =
                operation.get("durations").given() || operation.get("machines").given();
        return alreadyRefused ? BigDecimal.ZERO : times.exactSeconds(operation.get("duration"));
    }

    private Map<String, BigDecimal> durations(Field operation) {
        Field table = operation.get("durations");
        Field machines = operation.get("machines");
        if (table.given() && (machines.given() || operation.get("duration").given())) {
            table.fault("It cannot stand beside \"duration\" or \"machines\". Give either \"durations\" or those.");
            return Map.of();
        }
        Map<String, BigDecimal> durations;
        if (table.given()) {
            durations = table.map((machine, duration) -> {
                names.checkMachine(machine, duration);
                return times.exactSeconds(duration);
            });
        } else if (machines.given()) {
            durations = shared(machines.list(names::machine), times.exactSeconds(operation.get("duration")));
        } else {
            return Map.of();
        }
        if (durations.isEmpty()) {
            (table.given() ? table : machines)
                    .fault("It names no machine. Name one, or give \"duration\" alone for work that needs none.");
        }
        return durations;
    }

    private static Map<String, BigDecimal> shared(List<String> machines, BigDecimal duration) {
        if (machines.size() == 1) {
            return Map.of(machines.get(0), duration);
        }
        Map<String, BigDecimal> durations = new LinkedHashMap<>();
        machines.forEach(machine -> durations.put(machine, duration));
        return Collections.unmodifiableMap(durations);
    }

    private Links links(Field operation, List<String> route) {
        int position = route.indexOf(operation.value().path("id").asText());
        Links links = new Links(
                operation
                        .get("follows")
                        .optional(list -> list.list(item -> earlier(item, route, position)).stream()
                                .distinct()
                                .toList()),
                operation.get("release").optional(times::reachable),
                operation.get("after").list(Field::id).stream().distinct().toList(),
                operation.get("minWait").or(0L, times::seconds),
                operation.get("maxWait").optional(times::seconds),
                operation.get("transfer").optional(Field::quantity));
        Field most = operation.get("maxWait");
        if (links.maxWait() != null && links.maxWait() < links.minWait()) {
            most.refuse("%s is under minWait, %s. Raise the one or lower the other."
                    .formatted(most.shown(), operation.get("minWait").shown()));
        }
        return links;
    }

    private static String earlier(Field name, List<String> route, int position) {
        String id = name.reference("operation", route);
        if (route.indexOf(id) == position) {
            name.fault(Words.quote(id) + " is this operation itself. Name an earlier one, or give [] for none.");
        } else if (route.indexOf(id) > position) {
            name.fault(Words.quote(id) + " comes later in the list. List each operation after those that it follows.");
        }
        return id;
    }

    private Usage usage(Field operation) {
        return new Usage(
                operation.get("setupNeeds").or(Map.of(), names::amounts),
                operation.get("space").or(BigDecimal.ONE, Field::amount),
                operation.get("consumes").or(Map.of(), this::materials),
                operation.get("produces").or(Map.of(), this::materials));
    }

    private Map<String, BigDecimal> materials(Field map) {
        return map.map((material, amount) -> {
            amount.refer(material, "material", names.materials());
            return amount.measure();
        });
    }
}

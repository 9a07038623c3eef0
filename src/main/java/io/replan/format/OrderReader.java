package io.replan.format;

import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Progress;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads an order, or a change to one. */
record OrderReader(Times times, Names names) {
    static final List<String> FIELDS = List.of(
            "id",
            "operations",
            "family",
            "quantity",
            "release",
            "due",
            "weight",
            "after",
            "calendar",
            "minBatch",
            "meta");
    static final List<String> STATE_FIELDS =
            Stream.concat(FIELDS.stream(), Stream.of("progress")).toList();
    static final List<String> OPERATION_FIELDS = List.of(
            "id", "duration", "machines", "durations", "perPiece", "setup", "needs", "unbroken", "meta", "progress");

    /** An order of a shop document, which may say how far it has come. */
    Order readWithProgress(Field field) {
        Order order = fresh(field.object(STATE_FIELDS));
        return field.get("progress")
                .or(order, progress -> order.withProgress(new ProgressReader(times, names, order).read(progress)));
    }

    Order read(Field order) {
        return fresh(order.object(FIELDS));
    }

    /** The order with the fields of {@code change} in place of its own. */
    Order change(Order was, Field change) {
        return merge(was, change.object(FIELDS));
    }

    private Order fresh(Field order) {
        String id = order.get("id").id();
        return merge(
                new Order(id, List.of(), id, 1, null, null, BigDecimal.ONE, List.of(), null, null, null, Progress.NONE),
                order);
    }

    private Order merge(Order was, Field change) {
        Field operations = change.get("operations");
        Order order = new Order(
                was.id(),
                operations.change(
                        was.operations(),
                        List.of(),
                        list -> List.copyOf(
                                list.byId(this::operation, Operation::id).values())),
                change.get("family").change(was.family(), was.id(), Names::family),
                change.get("quantity").change(was.quantity(), 1, count -> count.pieces(1)),
                change.get("release").change(was.release(), times::reachable),
                change.get("due").change(was.due(), times::due),
                change.get("weight").change(was.weight(), BigDecimal.ONE, Field::amount),
                change.get("after")
                        .change(was.after(), List.of(), list -> List.copyOf(new LinkedHashSet<>(list.list(Field::id)))),
                change.get("calendar").change(was.calendar(), names::calendar),
                change.get("minBatch").change(was.minBatch(), count -> count.pieces(1)),
                change.get("meta").change(was.meta(), Field::meta),
                was.progress());
        if (order.operations().isEmpty()) {
            operations.fault("The order has no operations. Give a list of at least one.");
        }
        checkLength(order, change);
        return order;
    }

    private static void checkLength(Order order, Field field) {
        if (order.quantity() == 1) {
            return;
        }
        BigDecimal horizon = BigDecimal.valueOf(Limits.CURRENT.horizonSeconds());
        for (Operation operation : order.operations()) {
            if (!operation.perPiece()) {
                continue;
            }
            BigDecimal each = operation.duration() != null
                    ? operation.duration()
                    : Collections.max(operation.durations().values());
            if (each.multiply(BigDecimal.valueOf(order.quantity())).compareTo(horizon) > 0) {
                field.get("quantity")
                        .refuse(
                                "%s pieces take longer at operation %s than the planning horizon of %s days. Check the quantity and the time for a piece."
                                        .formatted(
                                                Words.count(order.quantity()),
                                                Words.quote(operation.id()),
                                                Words.count(Limits.CURRENT.horizonDays())));
            }
        }
    }

    private Operation operation(Field operation) {
        operation.object(OPERATION_FIELDS);
        String id = operation.get("id").id();
        Map<String, BigDecimal> durations = durations(operation);
        return new Operation(
                id,
                durations,
                durations.isEmpty() ? bareDuration(operation) : null,
                operation.get("perPiece").or(false, Field::flag),
                operation.get("setup").or(0L, times::seconds),
                operation.get("needs").or(Map.of(), needs -> needs.map(this::need)),
                operation.get("unbroken").or(false, Field::flag),
                operation.get("meta").optional(Field::meta),
                operation.get("progress").optional(PolicyReader::assumesProgress));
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

    private BigDecimal need(String resource, Field amount) {
        amount.refer(resource, "resource", names.resources());
        return amount.amount();
    }
}

package io.replan.format;

import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Progress;
import io.replan.shop.Quantity;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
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
            "maxBatch",
            "meta");
    static final List<String> STATE_FIELDS =
            Stream.concat(FIELDS.stream(), Stream.of("progress")).toList();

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
                operations.change(was.operations(), List.of(), new OperationReader(times, names)::route),
                change.get("family").change(was.family(), was.id(), Names::family),
                change.get("quantity").change(was.pieces(), Quantity.ONE, Field::quantity),
                change.get("release").change(was.release(), times::reachable),
                change.get("due").change(was.due(), times::due),
                change.get("weight").change(was.weight(), BigDecimal.ONE, Field::amount),
                change.get("after")
                        .change(was.after(), List.of(), list -> List.copyOf(new LinkedHashSet<>(list.list(Field::id)))),
                change.get("calendar").change(was.calendar(), names::calendar),
                change.get("minBatch").change(was.smallestBatch(), Field::quantity),
                change.get("maxBatch").change(was.largestBatch(), Field::quantity),
                change.get("meta").change(was.meta(), Field::meta),
                was.progress());
        if (order.operations().isEmpty()) {
            operations.fault("The order has no operations. Give a list of at least one.");
        }
        checkLength(order, change);
        checkBatches(order, change);
        return order;
    }

    private static void checkBatches(Order order, Field field) {
        Quantity least = order.smallestBatch();
        Quantity most = order.largestBatch();
        if (least == null || most == null) {
            return;
        }
        if (least.isAbove(most)) {
            field.get("maxBatch")
                    .refuse("%s is under minBatch, %s. Raise the one or lower the other.".formatted(most, least));
        } else if (least.min(order.pieces())
                .times(order.fewestBatches(order.pieces()))
                .isAbove(order.pieces())) {
            field.get("quantity")
                    .refuse("%s cannot be split into batches of %s to %s. Change it, or widen minBatch and maxBatch."
                            .formatted(order.pieces(), least, most));
        }
    }

    private static void checkLength(Order order, Field field) {
        if (!order.pieces().isAbove(Quantity.ONE)) {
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
            if (each.multiply(order.pieces().decimal()).compareTo(horizon) > 0) {
                field.get("quantity")
                        .refuse(
                                "%s pieces take longer at operation %s than the planning horizon of %s days. Check the quantity and the time for a piece."
                                        .formatted(
                                                Words.count(order.pieces()),
                                                Words.quote(operation.id()),
                                                Words.count(Limits.CURRENT.horizonDays())));
            }
        }
    }
}

package io.replan.format;

import io.replan.shop.Limits;
import io.replan.shop.Material;
import io.replan.shop.Quantity;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads a material, or a change to one. */
record MaterialReader(Times times, boolean live) {
    static final List<String> FIELDS = List.of("id", "stock", "receipts", "countedAt");

    /** An amount for a piece times a quantity, and sums of those. */
    private static final int BOOKED_DECIMALS = Limits.MEASURE_DECIMALS + Quantity.DECIMALS;

    Material read(Field material) {
        return change(new Material(material.get("id").id(), BigDecimal.ZERO, List.of(), null), material);
    }

    /** The material with the fields of {@code change} in place of its own. */
    Material change(Material was, Field change) {
        change.object(FIELDS);
        return new Material(
                was.id(),
                change.get("stock").change(was.stock(), BigDecimal.ZERO, this::stock),
                change.get("receipts").change(was.receipts(), List.of(), this::receipts),
                change.get("countedAt").change(was.countedAt(), times::instant));
    }

    /** In a live state the floor may have used more than was known of. */
    private BigDecimal stock(Field stock) {
        return live ? stock.decimal(Long.MIN_VALUE, Long.MAX_VALUE, BOOKED_DECIMALS) : stock.measure();
    }

    private List<Material.Receipt> receipts(Field list) {
        Set<String> ids = new HashSet<>();
        return list.list(receipt -> {
            receipt.object(List.of("id", "at", "quantity"));
            Field named = receipt.get("id");
            String id = named.optional(Field::id);
            if (id != null && !ids.add(id)) {
                named.fault(Words.quote(id) + " is used twice in this list. Give each its own id.");
            }
            return new Material.Receipt(
                    id,
                    times.reachable(receipt.get("at")),
                    receipt.get("quantity").measure());
        });
    }
}

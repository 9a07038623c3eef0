package io.replan.format;

import io.replan.event.Event;
import io.replan.shop.Limits;
import io.replan.shop.Material;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads a material, a change to one, or a delivery. */
record MaterialReader(Times times, boolean live) {
    static final List<String> FIELDS = List.of("id", "stock", "receipts", "countedAt");

    /** An amount for a piece times a quantity, and sums of those. */
    private static final int BOOKED_DECIMALS = Limits.MEASURE_DECIMALS + Quantity.DECIMALS;

    Material read(Field material) {
        material.object(FIELDS);
        return new Material(
                material.get("id").id(),
                material.get("stock").or(BigDecimal.ZERO, this::stock),
                receipts(material.get("receipts")),
                material.get("countedAt").optional(times::instant));
    }

    /** A field that is left out stays, and null clears it. */
    Event change(Field change, Shop shop) {
        String id = change.object(List.of("id", "stock", "receipts")).get("id").id();
        if (!shop.materials().containsKey(id)) {
            ShopReader.checkMaterialCount(change, shop.materials().size() + 1);
        }
        return new Event.MaterialChanged(
                id,
                change.value().has("stock") ? change.get("stock").or(BigDecimal.ZERO, this::stock) : null,
                change.value().has("receipts") ? receipts(change.get("receipts")) : null);
    }

    static Event delivery(Field delivery, Shop shop) {
        delivery.object(List.of("material", "quantity", "receipt"));
        return new Event.MaterialReceived(
                delivery.get("material").reference("material", shop.materials().keySet()),
                delivery.get("quantity").measure(),
                delivery.get("receipt").optional(Field::id));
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

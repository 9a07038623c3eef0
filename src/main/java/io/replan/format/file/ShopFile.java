package io.replan.format.file;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.shop.Shop;
import java.util.List;
import java.util.Set;

/**
 * A shop that was read from files, and checked.
 *
 * @param document the shop as {@code shop.defined} carries it
 * @param notes what the user should know of how it was read, such as columns that were passed over
 * @param finished the orders that a table lists as finished, which are not in the shop
 * @param cancelled the same for cancelled orders
 */
public record ShopFile(
        ObjectNode document, Shop shop, List<String> notes, Set<String> finished, Set<String> cancelled) {
    public ShopFile(ObjectNode document, Shop shop, List<String> notes) {
        this(document, shop, notes, Set.of(), Set.of());
    }
}

package io.replan.format.file;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.replan.shop.Shop;
import java.util.List;

/**
 * A shop that was read from files, and checked.
 *
 * @param document the shop as {@code shop.defined} carries it
 * @param notes what the user should know of how it was read, such as columns that were passed over
 */
public record ShopFile(ObjectNode document, Shop shop, List<String> notes) {}

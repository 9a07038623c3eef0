package io.replan.event;

import io.replan.shop.Shop;
import java.util.List;
import java.util.Map;

/**
 * What one event did to a shop.
 *
 * @param closed the orders that left it
 * @param causes for each warning that later events may well give again, a name for its cause
 */
public record Applied(
        Shop shop, Effect effect, List<String> warnings, Map<String, Closure> closed, Map<String, String> causes) {
    public Applied(Shop shop, Effect effect, List<String> warnings, Map<String, Closure> closed) {
        this(shop, effect, warnings, closed, Map.of());
    }
}

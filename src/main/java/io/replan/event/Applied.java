package io.replan.event;

import io.replan.shop.Shop;
import java.util.List;
import java.util.Map;

/**
 * What one event did to a shop.
 *
 * @param closed the orders that left it
 */
public record Applied(Shop shop, Effect effect, List<String> warnings, Map<String, Closure> closed) {}

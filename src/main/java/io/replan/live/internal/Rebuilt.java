package io.replan.live.internal;

import io.replan.event.Closure;
import io.replan.shop.Shop;
import java.util.Map;
import java.util.Set;

/**
 * The shop that events led to, with no plan.
 *
 * @param closed the orders that have left it
 * @param reopened the orders that a retraction has taken off the closed ones
 */
public record Rebuilt(Shop shop, Map<String, Closure> closed, Set<String> reopened) {}

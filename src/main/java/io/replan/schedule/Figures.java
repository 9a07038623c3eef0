package io.replan.schedule;

import java.math.BigDecimal;

/**
 * What a planner looks at first, whatever the objective. Times are in the shop's time units, as in a {@link Score}.
 *
 * @param tardiness summed over the orders that are not blocked, by weight
 * @param setupTime the working time of the setups that have not begun
 * @param makespan from the shop's clock to the end of the last order that is not blocked
 */
public record Figures(
        int lateOrders, int blockedOrders, BigDecimal tardiness, BigDecimal setupTime, BigDecimal makespan) {}

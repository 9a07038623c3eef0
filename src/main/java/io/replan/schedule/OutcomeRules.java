package io.replan.schedule;

import io.replan.shop.Objective;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What holds for the figures that a schedule claims: each order's end and tardiness, the objective and its bound. */
record OutcomeRules(Inspection inspection) {
    /** Checks against the ends of the orders that are not blocked. */
    void check(Map<String, Long> ends) {
        Shop shop = inspection.shop;
        Objective objective = shop.effectiveObjective();
        Set<String> unreported = new HashSet<>(ends.keySet());
        BigDecimal seconds = BigDecimal.ZERO;
        for (OrderOutcome outcome : inspection.schedule.orders()) {
            Order order = shop.orders().get(outcome.id());
            Long end = ends.get(outcome.id());
            if (order == null || end == null || !unreported.remove(outcome.id())) {
                inspection.fault(outcome.id() + " is among the orders, but is blocked, closed or there twice");
                continue;
            }
            long late = order.due() == null ? 0 : Math.max(0, end - order.due());
            if (outcome.end() != end || outcome.tardiness() != late) {
                inspection.fault(outcome.id() + " does not have the end and the tardiness of its tasks");
            }
            BigDecimal ahead = BigDecimal.valueOf(end - shop.asOf());
            seconds = switch (objective) {
                case MAKESPAN -> seconds.max(ahead);
                case TOTAL_COMPLETION -> seconds.add(ahead.multiply(order.weight()));
                case TOTAL_TARDINESS, TOTAL_COST ->
                    seconds.add(BigDecimal.valueOf(late).multiply(order.weight()));
            };
        }
        unreported.forEach(order -> inspection.fault(order + " is missing from the orders"));
        score(
                objective,
                seconds.divide(BigDecimal.valueOf(shop.unit().seconds()), Score.DECIMALS, RoundingMode.HALF_UP));
    }

    private void score(Objective objective, BigDecimal value) {
        Score claimed = inspection.schedule.objective();
        if (claimed.name() != objective) {
            inspection.fault("the objective is " + objective.label());
        }
        if (claimed.value().compareTo(value) != 0) {
            inspection.fault("the value is %s, not %s"
                    .formatted(value.stripTrailingZeros().toPlainString(), claimed.value()));
        }
        int bound = claimed.lowerBound().compareTo(claimed.value());
        if (bound > 0) {
            inspection.fault("the lower bound is above the value");
        } else if (bound < 0 && claimed.optimal()) {
            inspection.fault("it is called optimal, with a gap");
        }
    }
}

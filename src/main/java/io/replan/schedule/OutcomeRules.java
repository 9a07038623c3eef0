package io.replan.schedule;

import io.replan.shop.Costs;
import io.replan.shop.MachineSpec;
import io.replan.shop.Objective;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What holds for the figures that a schedule claims: each order's end and tardiness, the objective and its bound. */
final class OutcomeRules {
    private final Inspection inspection;
    private final Loads loads;

    /** In weighted seconds. */
    private final Map<Costs.Term, BigDecimal> terms = new EnumMap<>(Costs.Term.class);

    private BigDecimal hire = BigDecimal.ZERO;

    OutcomeRules(Inspection inspection, Loads loads) {
        this.inspection = inspection;
        this.loads = loads;
    }

    /** Checks against the tasks, and the ends of the orders that are not blocked. */
    void check(List<Listed> tasks, Map<String, Long> ends) {
        Shop shop = inspection.shop;
        Objective objective = shop.effectiveObjective();
        Set<String> unreported = new HashSet<>(ends.keySet());
        Map<String, Long> starts = new HashMap<>();
        for (Listed listed : tasks) {
            addWork(listed);
            if (objective == Objective.TOTAL_COST) {
                starts.merge(listed.order().id(), listed.task().start(), Math::min);
            }
        }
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
            terms.merge(Costs.Term.MAKESPAN, BigDecimal.valueOf(Math.max(0, end - shop.asOf())), BigDecimal::max);
            add(Costs.Term.COMPLETION, order.weight(), end - shop.asOf());
            add(Costs.Term.TARDINESS, order.weight(), late);
            add(Costs.Term.LATE_ORDER, order.weight(), late > 0 ? shop.unit().seconds() : 0);
            add(Costs.Term.EARLINESS, order.weight(), order.due() == null ? 0 : Math.max(0, order.due() - end));
            add(Costs.Term.FLOW, order.weight(), end - starts.getOrDefault(order.id(), end));
        }
        unreported.forEach(order -> inspection.fault(order + " is missing from the orders"));
        score(
                objective,
                inUnits(
                        switch (objective) {
                            case MAKESPAN -> term(Costs.Term.MAKESPAN);
                            case TOTAL_COMPLETION -> term(Costs.Term.COMPLETION);
                            case TOTAL_TARDINESS -> term(Costs.Term.TARDINESS);
                            case TOTAL_COST ->
                                Arrays.stream(Costs.Term.values())
                                        .map(term ->
                                                term(term).multiply(shop.costs().rate(term)))
                                        .reduce(hire, BigDecimal::add);
                        }));
        figures();
    }

    private void addWork(Listed listed) {
        Task task = listed.task();
        if (listed.isFact() || !loads.leads(listed)) {
            return;
        }
        Span setup = listed.isSetUp() ? null : task.setup();
        long setupWork = setup == null ? 0 : inspection.worked(listed).between(setup.from(), setup.until());
        add(Costs.Term.SETUP, BigDecimal.ONE, setupWork);
        BigDecimal rate = MachineSpec.of(inspection.machine(task)).cost();
        if (rate.signum() > 0) {
            hire = hire.add(rate.multiply(BigDecimal.valueOf(setupWork + loads.work(listed))));
        }
    }

    private void add(Costs.Term term, BigDecimal weight, long seconds) {
        if (seconds != 0) {
            terms.merge(term, weight.multiply(BigDecimal.valueOf(seconds)), BigDecimal::add);
        }
    }

    private BigDecimal term(Costs.Term term) {
        return terms.getOrDefault(term, BigDecimal.ZERO);
    }

    private BigDecimal inUnits(BigDecimal seconds) {
        return seconds.divide(
                BigDecimal.valueOf(inspection.shop.unit().seconds()), Score.DECIMALS, RoundingMode.HALF_UP);
    }

    private void figures() {
        Schedule schedule = inspection.schedule;
        Figures claimed = schedule.figures();
        if (claimed != null
                && (claimed.lateOrders()
                                != schedule.orders().stream()
                                        .filter(order -> order.tardiness() > 0)
                                        .count()
                        || claimed.blockedOrders()
                                != schedule.blocked().stream()
                                        .map(Blocked::order)
                                        .distinct()
                                        .count()
                        || claimed.tardiness().compareTo(inUnits(term(Costs.Term.TARDINESS))) != 0
                        || claimed.setupTime().compareTo(inUnits(term(Costs.Term.SETUP))) != 0
                        || claimed.makespan().compareTo(inUnits(term(Costs.Term.MAKESPAN))) != 0)) {
            inspection.fault("the figures are not those of its tasks and orders");
        }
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

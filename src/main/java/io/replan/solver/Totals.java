package io.replan.solver;

import io.replan.schedule.Blocked;
import io.replan.schedule.Figures;
import io.replan.schedule.Score;
import io.replan.shop.Costs;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds a plan up, order by order, into its objective and its figures. Sums are in weighted seconds. */
final class Totals {
    private final Shop shop;
    private final Map<Costs.Term, BigDecimal> terms = new EnumMap<>(Costs.Term.class);
    private BigDecimal hire = BigDecimal.ZERO;
    private int lateOrders;

    Totals(Shop shop) {
        this.shop = shop;
    }

    /** Counts an order that is not blocked, from the first start of its processing to its end. */
    void addOrder(Order order, long firstStart, long end) {
        terms.merge(Costs.Term.MAKESPAN, BigDecimal.valueOf(Math.max(0, end - shop.asOf())), BigDecimal::max);
        add(Costs.Term.COMPLETION, order, end - shop.asOf());
        add(Costs.Term.FLOW, order, end - firstStart);
        Long due = order.due();
        if (due != null && end > due) {
            lateOrders++;
            add(Costs.Term.TARDINESS, order, end - due);
            add(Costs.Term.LATE_ORDER, order, shop.unit().seconds());
        } else if (due != null) {
            add(Costs.Term.EARLINESS, order, due - end);
        }
    }

    /** Counts the seconds of setup and of processing that a task, or an oven's load, has not begun. */
    void addWork(@Nullable Machine machine, long setup, long processing) {
        if (setup > 0) {
            terms.merge(Costs.Term.SETUP, BigDecimal.valueOf(setup), BigDecimal::add);
        }
        BigDecimal rate = MachineSpec.of(machine).cost();
        if (rate.signum() > 0) {
            hire = hire.add(rate.multiply(BigDecimal.valueOf(setup + processing)));
        }
    }

    BigDecimal value() {
        return switch (shop.effectiveObjective()) {
            case MAKESPAN -> term(Costs.Term.MAKESPAN);
            case TOTAL_COMPLETION -> term(Costs.Term.COMPLETION);
            case TOTAL_TARDINESS -> term(Costs.Term.TARDINESS);
            case TOTAL_COST ->
                shop.costs().rates().entrySet().stream()
                        .map(rate -> rate.getValue().multiply(term(rate.getKey())))
                        .reduce(hire, BigDecimal::add);
        };
    }

    Figures figures(List<Blocked> blocked) {
        return new Figures(
                lateOrders,
                (int) blocked.stream().map(Blocked::order).distinct().count(),
                inUnits(Costs.Term.TARDINESS),
                inUnits(Costs.Term.SETUP),
                inUnits(Costs.Term.MAKESPAN));
    }

    private void add(Costs.Term term, Order order, long seconds) {
        terms.merge(term, order.weight().multiply(BigDecimal.valueOf(seconds)), BigDecimal::add);
    }

    private BigDecimal term(Costs.Term term) {
        return terms.getOrDefault(term, BigDecimal.ZERO);
    }

    private BigDecimal inUnits(Costs.Term term) {
        return Score.of(shop.effectiveObjective(), term(term), BigDecimal.ZERO, shop.unit())
                .value();
    }
}

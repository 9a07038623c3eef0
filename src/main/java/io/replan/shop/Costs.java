package io.replan.shop;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * The rates of the objective {@link Objective#TOTAL_COST}. Machines have their own.
 *
 * @param rates those that are not zero
 */
public record Costs(Map<Term, BigDecimal> rates) {
    public static final Costs NONE = new Costs(Map.of());

    /** What a rate is paid on. All but {@link #MAKESPAN} and {@link #SETUP} are summed over orders, by weight. */
    public enum Term {
        TARDINESS("tardiness"),
        EARLINESS("earliness"),
        LATE_ORDER("lateOrder"),
        COMPLETION("completion"),
        MAKESPAN("makespan"),
        FLOW("flow"),
        SETUP("setup");

        private final String label;

        Term(String label) {
            this.label = label;
        }

        /** The name in documents. */
        public String label() {
            return label;
        }
    }

    public BigDecimal rate(Term term) {
        return rates.getOrDefault(term, BigDecimal.ZERO);
    }

    public Costs with(Term term, BigDecimal rate) {
        Map<Term, BigDecimal> changed = new EnumMap<>(Term.class);
        changed.putAll(rates);
        changed.compute(term, (unused, was) -> rate.signum() == 0 ? null : rate);
        return new Costs(Collections.unmodifiableMap(changed));
    }
}

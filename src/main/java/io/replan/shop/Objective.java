package io.replan.shop;

import java.util.Locale;

/** What a plan minimises. */
public enum Objective {
    MAKESPAN,
    TOTAL_TARDINESS,
    TOTAL_COMPLETION,
    TOTAL_COST;

    /** The name in documents. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

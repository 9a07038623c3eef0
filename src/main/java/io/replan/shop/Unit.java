package io.replan.shop;

import java.util.Locale;

/** The unit of a shop's plain numbers: the contract's {@code timeUnit}. */
public enum Unit {
    SECOND(1),
    MINUTE(60),
    HOUR(3600),
    DAY(86_400);

    private final int seconds;

    Unit(int seconds) {
        this.seconds = seconds;
    }

    public int seconds() {
        return seconds;
    }

    /** The name in documents. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

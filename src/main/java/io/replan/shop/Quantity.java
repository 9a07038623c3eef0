package io.replan.shop;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** How much there is of an order: pieces, kilograms or metres, exact to three decimals. */
public record Quantity(long thousandths) implements Comparable<Quantity> {
    public static final int DECIMALS = 3;
    public static final Quantity ZERO = of(0);
    public static final Quantity ONE = of(1);

    private static final long PER_PIECE = 1000;

    public static Quantity of(long pieces) {
        return new Quantity(pieces * PER_PIECE);
    }

    /** Further decimals are rounded up. */
    public static Quantity of(BigDecimal pieces) {
        return new Quantity(pieces.movePointRight(DECIMALS)
                .setScale(0, RoundingMode.CEILING)
                .longValue());
    }

    public static Quantity sum(Iterable<Quantity> quantities) {
        long total = 0;
        for (Quantity quantity : quantities) {
            total += quantity.thousandths;
        }
        return new Quantity(total);
    }

    public Quantity plus(Quantity other) {
        return new Quantity(thousandths + other.thousandths);
    }

    /** What is left without {@code other}; never below zero. */
    public Quantity less(Quantity other) {
        return new Quantity(Math.max(0, thousandths - other.thousandths));
    }

    public Quantity times(long count) {
        return new Quantity(thousandths * count);
    }

    public Quantity min(Quantity other) {
        return isAbove(other) ? other : this;
    }

    public Quantity max(Quantity other) {
        return isAbove(other) ? this : other;
    }

    public boolean isAbove(Quantity other) {
        return thousandths > other.thousandths;
    }

    public boolean isZero() {
        return thousandths == 0;
    }

    public boolean isWhole() {
        return thousandths % PER_PIECE == 0;
    }

    /** How many lots of at most {@code size} it takes to hold this. */
    public long lotsOf(Quantity size) {
        return (thousandths + size.thousandths - 1) / size.thousandths;
    }

    public int roundedUp() {
        return (int) lotsOf(ONE);
    }

    /** With no trailing zeros. */
    public BigDecimal decimal() {
        return isWhole()
                ? BigDecimal.valueOf(thousandths / PER_PIECE)
                : BigDecimal.valueOf(thousandths, DECIMALS).stripTrailingZeros();
    }

    @Override
    public int compareTo(Quantity other) {
        return Long.compare(thousandths, other.thousandths);
    }

    @Override
    public String toString() {
        return decimal().toPlainString();
    }
}

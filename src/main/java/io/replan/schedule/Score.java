package io.replan.schedule;

import io.replan.shop.Objective;
import io.replan.shop.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * A schedule's objective, in the shop's time units, with at most {@link #DECIMALS} decimals and no trailing zeros.
 *
 * @param lowerBound no valid plan does better
 */
public record Score(Objective name, BigDecimal value, BigDecimal lowerBound, boolean optimal) {
    public static final int DECIMALS = 6;

    /** From exact figures in weighted seconds. */
    public static Score of(Objective name, BigDecimal valueSeconds, BigDecimal boundSeconds, Unit unit) {
        boolean optimal = boundSeconds.compareTo(valueSeconds) >= 0;
        BigDecimal value = inUnits(valueSeconds, unit, RoundingMode.HALF_UP);
        return new Score(name, value, optimal ? value : inUnits(boundSeconds, unit, RoundingMode.FLOOR), optimal);
    }

    /** The share of the value that may lie above the optimum. */
    public double gap() {
        return value.signum() == 0 ? 0 : 1 - lowerBound.doubleValue() / value.doubleValue();
    }

    private static BigDecimal inUnits(BigDecimal seconds, Unit unit, RoundingMode rounding) {
        BigDecimal units = seconds.divide(BigDecimal.valueOf(unit.seconds()), DECIMALS, rounding)
                .stripTrailingZeros();
        return units.scale() < 0 ? units.setScale(0, RoundingMode.UNNECESSARY) : units;
    }
}

package io.replan.shop;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Keeps the model's decimals in the one form under which equal values are equal objects. */
final class Decimals {
    private Decimals() {}

    static BigDecimal plain(BigDecimal number) {
        BigDecimal stripped = number.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
    }
}

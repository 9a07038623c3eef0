package io.replan.format.sheet;

import io.replan.format.Faults;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers with either decimal mark. Where one could be read both ways, the file's other numbers decide. */
final class Decimals {
    private static final Pattern POINT = Pattern.compile(
            "[-+]?(\\d{1,30}|[1-9]\\d{0,2}([,\\h'’]\\d{3}){1,6}|(?=\\.))(\\.\\d{1,30})?([eE][-+]?\\d\\d?)?");
    private static final Pattern COMMA = Pattern.compile(
            "[-+]?(\\d{1,30}|[1-9]\\d{0,2}([.\\h'’]\\d{3}){1,6}|(?=,))(,\\d{1,30})?([eE][-+]?\\d\\d?)?");
    private static final Pattern GROUPING = Pattern.compile("[\\h'’]");

    private final @Nullable Boolean declared;
    private boolean seenComma;
    private boolean seenPoint;

    Decimals(@Nullable Boolean decimalComma) {
        declared = decimalComma;
    }

    /** Learns from a cell that holds a number. */
    void see(String text) {
        boolean comma = COMMA.matcher(text).matches();
        boolean point = POINT.matcher(text).matches();
        seenComma |= comma && !point;
        seenPoint |= point && !comma;
    }

    static boolean isNumber(String text) {
        return POINT.matcher(text).matches() || COMMA.matcher(text).matches();
    }

    /** The cell's number; null, with a fault, where there is none for certain. */
    @Nullable
    BigDecimal read(Spot spot, Faults faults) {
        return spot.cell().kind() == Cell.Kind.NUMBER ? spot.cell().number() : read(spot.text(), spot, faults);
    }

    /** The same for a part of the cell's text. */
    @Nullable
    BigDecimal read(String text, Spot spot, Faults faults) {
        BigDecimal byPoint = POINT.matcher(text).matches() ? plain(text.replace(",", "")) : null;
        BigDecimal byComma =
                COMMA.matcher(text).matches() ? plain(text.replace(".", "").replace(',', '.')) : null;
        if (byPoint == null && byComma == null) {
            spot.fault(faults, "is no number. Give one such as 12 or 1.5.");
            return null;
        } else if (declared != null) {
            BigDecimal number = declared ? byComma : byPoint;
            if (number == null) {
                spot.fault(faults, "does not have the decimal mark that --decimal names. Mend the one or the other.");
            }
            return number;
        } else if (byPoint == null || byComma == null || byPoint.compareTo(byComma) == 0) {
            return byPoint == null ? byComma : byPoint;
        } else if (seenComma != seenPoint) {
            return seenComma ? byComma : byPoint;
        }
        spot.fault(
                faults,
                "is %s with --decimal point, and %s with --decimal comma. Give the right flag."
                        .formatted(byPoint.toPlainString(), byComma.toPlainString()));
        return null;
    }

    private static BigDecimal plain(String text) {
        return plain(new BigDecimal(GROUPING.matcher(text).replaceAll("")));
    }

    /** With no trailing zeros and no exponent, so that equal numbers are equal objects. */
    static BigDecimal plain(BigDecimal number) {
        BigDecimal stripped = number.stripTrailingZeros();
        return stripped.setScale(Math.max(0, stripped.scale()), RoundingMode.UNNECESSARY);
    }
}

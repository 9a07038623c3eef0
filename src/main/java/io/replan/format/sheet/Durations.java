package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.replan.format.Faults;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads durations as planners write them: 90, 1:30, 1.5 h, 1h 30m or PT90M. */
record Durations(Decimals decimals, Faults faults) {
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d))?");
    private static final Pattern PART = Pattern.compile("(\\d[\\d.,]{0,20})\\h*(\\p{L}{1,10})\\.?\\h*");

    /** The seconds of a unit's name, or 0. */
    static long unit(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "s", "sec", "secs", "second", "seconds" -> 1;
            case "m", "min", "mins", "minute", "minutes" -> 60;
            case "h", "hr", "hrs", "hour", "hours" -> 3600;
            case "d", "day", "days" -> 86_400;
            default -> 0;
        };
    }

    /** The seconds of hours and minutes, as in 1:30 or 1:30:15; null for other text. */
    static @Nullable Long clock(String text) {
        Matcher parts = CLOCK.matcher(text);
        return parts.matches()
                ? 3600 * Long.parseLong(parts.group(1))
                        + 60 * Long.parseLong(parts.group(2))
                        + Long.parseLong(Objects.requireNonNullElse(parts.group(3), "0"))
                : null;
    }

    /** A number in the shop's time unit, or ISO 8601 text; null, with a fault, where the cell is neither. */
    @Nullable
    JsonNode read(Spot spot) {
        Cell cell = spot.cell();
        if (cell.kind() == Cell.Kind.TIME) {
            return iso(cell.number());
        }
        if (cell.kind() == Cell.Kind.NUMBER || Decimals.isNumber(cell.text())) {
            BigDecimal count = decimals.read(spot, faults);
            if (count == null) {
                return null;
            }
            return spot.unit() == 0 || count.signum() < 0
                    ? DecimalNode.valueOf(count)
                    : iso(count.multiply(BigDecimal.valueOf(spot.unit())));
        }
        Long clock = clock(cell.text());
        if (clock != null
                && spot.unit() != 0
                && spot.unit() != 3600
                && cell.text().indexOf(':') == cell.text().lastIndexOf(':')) {
            spot.fault(
                    faults, "stands under a heading with another unit than hours. Write it as hours:minutes:seconds.");
            return null;
        } else if (clock != null) {
            return iso(BigDecimal.valueOf(clock));
        }
        return cell.text().startsWith("P") ? TextNode.valueOf(cell.text()) : inWords(spot);
    }

    private @Nullable JsonNode inWords(Spot spot) {
        BigDecimal seconds = BigDecimal.ZERO;
        Matcher part = PART.matcher(spot.text());
        for (int at = 0; at < spot.text().length(); at = part.end()) {
            if (!part.region(at, spot.text().length()).lookingAt() || unit(part.group(2)) == 0) {
                spot.fault(
                        faults, "is no duration. Give a number, hours and minutes as in 1:30, or a unit as in 90 min.");
                return null;
            }
            BigDecimal count = decimals.read(part.group(1), spot, faults);
            if (count == null) {
                return null;
            }
            seconds = seconds.add(count.multiply(BigDecimal.valueOf(unit(part.group(2)))));
        }
        return iso(seconds);
    }

    private static JsonNode iso(BigDecimal seconds) {
        return TextNode.valueOf("PT" + seconds.stripTrailingZeros().toPlainString() + "S");
    }
}

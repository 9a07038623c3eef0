package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.replan.format.Faults;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads durations as planners write them: 90, 1:30, 1.5 h, 1h 30m or PT90M. */
record Durations(Decimals decimals, Faults faults) {
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d))?");
    private static final Pattern PART = Pattern.compile("(\\d[\\d.,]{0,20})\\h*(\\p{L}{1,10})\\.?\\h*");

    static boolean looksLikeOne(Cell cell) {
        Matcher part = PART.matcher(cell.text());
        return Decimals.isNumber(cell.text())
                || clock(cell.text()) != null
                || (part.lookingAt() && Lexicon.unit(part.group(2)) != 0);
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
            long unit = count == null || count.signum() == 0 ? 0 : unitOf(spot);
            if (count == null || unit < 0) {
                return null;
            }
            return unit == 0 || count.signum() < 0
                    ? DecimalNode.valueOf(count)
                    : iso(count.multiply(BigDecimal.valueOf(unit)));
        }
        Long clock = clock(cell.text());
        long unit = clock == null ? 0 : unitOf(spot);
        if (clock != null
                && unit > 0
                && unit != 3600
                && cell.text().indexOf(':') == cell.text().lastIndexOf(':')) {
            spot.fault(faults, "has another unit than hours. Write it as hours:minutes:seconds.");
            return null;
        } else if (clock != null) {
            return iso(BigDecimal.valueOf(clock));
        }
        return cell.text().startsWith("P") ? TextNode.valueOf(cell.text()) : inWords(spot);
    }

    /** In seconds, from the row, the cell's format or the heading; 0 where none says, and -1, with a fault, where in doubt. */
    private long unitOf(Spot spot) {
        Spot beside = new Spot(spot.grid(), spot.line(), spot.unitColumn());
        long own = Lexicon.unit(beside.text());
        if (own == 0
                && spot.unitColumn() >= 0
                && (spot.unit() == 0 || !beside.cell().isEmpty())) {
            beside.fault(faults, "is no unit of time. Give s, min, h or d.");
            return -1;
        }
        long[] named = LongStream.of(own, spot.cell().unit(), spot.unit())
                .filter(unit -> unit != 0)
                .distinct()
                .toArray();
        if (named.length > 1) {
            spot.fault(
                    faults,
                    "is given both in %s and in %s. Make its heading, its format and its unit agree."
                            .formatted(Lexicon.sign(named[0]), Lexicon.sign(named[1])));
            return -1;
        }
        return named.length == 0 ? 0 : named[0];
    }

    private @Nullable JsonNode inWords(Spot spot) {
        BigDecimal seconds = BigDecimal.ZERO;
        Matcher part = PART.matcher(spot.text());
        for (int at = 0; at < spot.text().length(); at = part.end()) {
            if (!part.region(at, spot.text().length()).lookingAt() || Lexicon.unit(part.group(2)) == 0) {
                spot.fault(
                        faults, "is no duration. Give a number, hours and minutes as in 1:30, or a unit as in 90 min.");
                return null;
            }
            BigDecimal count = decimals.read(part.group(1), spot, faults);
            if (count == null) {
                return null;
            }
            seconds = seconds.add(count.multiply(BigDecimal.valueOf(Lexicon.unit(part.group(2)))));
        }
        return iso(seconds);
    }

    private static JsonNode iso(BigDecimal seconds) {
        return TextNode.valueOf("PT" + seconds.stripTrailingZeros().toPlainString() + "S");
    }
}

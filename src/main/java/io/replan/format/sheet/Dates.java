package io.replan.format.sheet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.replan.format.Faults;
import io.replan.format.Iso;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as people write them. Where day and month could be swapped, the file's other dates decide. */
final class Dates {
    private static final String TIME = "(?:(?:,?\\h+|T)(?<time>\\d\\d?:.*))?";
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)" + TIME);
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d)" + TIME);
    private static final Pattern DAY_NAME =
            Pattern.compile("(\\d\\d?)[-. ]+(\\p{L}{3,9})[-., ]+(\\d{4}|\\d\\d)" + TIME);
    private static final Pattern NAME_DAY = Pattern.compile("(\\p{L}{3,9})\\.? (\\d\\d?),? (\\d{4})" + TIME);
    private static final Pattern COMPACT = Pattern.compile("(20\\d\\d)([01]\\d)([0-3]\\d)" + TIME);
    private static final Pattern OF_DAY =
            Pattern.compile("(\\d\\d?)(?::([0-5]\\d)(?::([0-5]\\d)(?:\\.0+)?)?)?\\h*(?:([AaPp])\\.?[Mm]\\.?)?");

    /** As in "Di 05.01.2027 14:00 Uhr" and "5 января 2027 г.". */
    private static final Pattern WEEKDAY =
            Pattern.compile("(\\p{L}{2,11})\\.?,?\\h+(?=\\d\\d?[-./ ]+[\\d\\p{L}]+[-./ ]+\\d|\\d{4}-|\\p{L})");

    private static final Pattern FILLER =
            Pattern.compile("(?iu)\\h?(?:Uhr|года|г\\.?)(?=\\h|$)(?<=\\d\\h?(?:Uhr|года|г\\.?))");
    private static final Pattern DAY_AND_MONTH = Pattern.compile("(0?[1-9]|[12]\\d|3[01])\\.(0[1-9]|1[0-2])");
    private static final List<Pattern> FORMS = List.of(YEAR_FIRST, COMPACT, YEAR_LAST, DAY_NAME, NAME_DAY);

    /** Excel's numbers for the dates from 2017 to 2050. */
    private static final double FIRST_SERIAL = 42_736;

    private static final double LAST_SERIAL = 55_154;

    private final @Nullable Boolean declared;
    private final Decimals decimals;
    private final Faults faults;
    private boolean seenDayFirst;
    private boolean seenMonthFirst;
    private boolean seenOffset;

    Dates(@Nullable Boolean dayFirst, Decimals decimals, Faults faults) {
        declared = dayFirst;
        this.decimals = decimals;
        this.faults = faults;
    }

    static boolean looksLikeOne(Cell cell) {
        return FORMS.stream().anyMatch(form -> form.matcher(bare(cell.text())).matches());
    }

    private static String bare(String text) {
        Matcher weekday = WEEKDAY.matcher(text);
        boolean named = weekday.lookingAt() && Lexicon.day(weekday.group(1)) != null;
        return FILLER.matcher(named ? text.substring(weekday.end()) : text).replaceAll("");
    }

    /** Learns from a cell that holds a date. */
    void see(String text) {
        Matcher date = YEAR_LAST.matcher(bare(text));
        if (date.matches()) {
            seenDayFirst |= Integer.parseInt(date.group(1)) > 12;
            seenMonthFirst |= Integer.parseInt(date.group(3)) > 12;
        }
        seenOffset |= text.matches("[1-9]\\d{0,3}");
    }

    /** ISO 8601 text, or a number of time units since the start; null, with a fault, where the cell is neither. */
    @Nullable
    JsonNode read(Spot spot) {
        String text = spot.text();
        if (Decimals.isNumber(text) && !COMPACT.matcher(text).matches()) {
            return offset(spot);
        } else if (text.length() > 10 && Iso.parseInstant(text, null) != null) {
            return TextNode.valueOf(text);
        }
        try {
            String instant = local(spot);
            return instant == null ? null : TextNode.valueOf(instant);
        } catch (DateTimeException e) {
            spot.fault(
                    faults,
                    "is no date. Give one such as 2027-01-04 or 2027-01-04 14:30"
                            + (declared == null ? "." : ", or check --date-order."));
            return null;
        }
    }

    /** Seconds since midnight, up to 24:00; null for other text. */
    static @Nullable Integer timeOfDay(String text) {
        Matcher time = OF_DAY.matcher(text);
        if (!time.matches()) {
            return null;
        }
        int hour = Integer.parseInt(time.group(1));
        String half = time.group(4);
        if (half != null && (hour < 1 || hour > 12)) {
            return null;
        }
        int seconds = 3600 * (half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0))
                + 60 * Integer.parseInt(Objects.requireNonNullElse(time.group(2), "0"))
                + Integer.parseInt(Objects.requireNonNullElse(time.group(3), "0"));
        return seconds <= 86_400 ? seconds : null;
    }

    private @Nullable JsonNode offset(Spot spot) {
        if (DAY_AND_MONTH.matcher(spot.text()).matches() && !seenOffset) {
            spot.fault(
                    faults,
                    "may be a day and a month, or a time since the start. Add the year, or write +%s as text."
                            .formatted(spot.text()));
            return null;
        }
        BigDecimal count = decimals.read(spot, faults);
        if (count != null
                && count.doubleValue() >= FIRST_SERIAL
                && count.doubleValue() < LAST_SERIAL
                && !seenOffset
                && !spot.text().startsWith("+")) {
            spot.fault(
                    faults,
                    "may be Excel's number for %s, or a time since the start. Format it as a date, or write +%s as text."
                            .formatted(LocalDate.of(1899, 12, 30).plusDays(count.longValue()), spot.text()));
            return null;
        }
        return count == null ? null : DecimalNode.valueOf(count);
    }

    private @Nullable String local(Spot spot) {
        for (Pattern form : FORMS) {
            Matcher parts = form.matcher(bare(spot.text()));
            if (parts.matches()) {
                LocalDate date = form.equals(YEAR_LAST) ? eitherWay(parts, spot) : date(form, parts);
                return date == null ? null : withTime(date, parts.group("time"));
            }
        }
        throw new DateTimeException("no known form");
    }

    private static LocalDate date(Pattern form, Matcher parts) {
        if (form.equals(DAY_NAME)) {
            return date(parts.group(3), month(parts.group(2)), Integer.parseInt(parts.group(1)));
        } else if (form.equals(NAME_DAY)) {
            return date(parts.group(3), month(parts.group(1)), Integer.parseInt(parts.group(2)));
        }
        return date(parts.group(1), Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3)));
    }

    private static LocalDate date(String year, int month, int day) {
        return LocalDate.of(Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0), month, day);
    }

    private @Nullable LocalDate eitherWay(Matcher parts, Spot spot) {
        int first = Integer.parseInt(parts.group(1));
        int second = Integer.parseInt(parts.group(3));
        String year = parts.group(4);
        // Dates with dots put the day first wherever they are in use.
        boolean dayFirst = seenDayFirst || parts.group(2).equals(".");
        if (declared != null) {
            dayFirst = declared;
        } else if (seenDayFirst && seenMonthFirst && first != second) {
            spot.fault(
                    faults,
                    "is among dates with the day first and dates with the month first. Write all one way, and give --date-order dmy or mdy.");
            return null;
        } else if (dayFirst == seenMonthFirst && first != second && second <= 12) {
            spot.fault(
                    faults,
                    "is %s with --date-order dmy, and %s with --date-order mdy. Give the right flag."
                            .formatted(date(year, second, first), date(year, first, second)));
            return null;
        } else {
            dayFirst = !seenMonthFirst;
        }
        return dayFirst ? date(year, second, first) : date(year, first, second);
    }

    private static String withTime(LocalDate date, @Nullable String time) {
        if (time == null) {
            return date.toString();
        }
        Integer seconds = timeOfDay(time);
        if (seconds == null) {
            throw new DateTimeException("no time of day");
        }
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(date.atStartOfDay().plusSeconds(seconds));
    }

    private static int month(String name) {
        Month month = Lexicon.month(name);
        if (month == null) {
            throw new DateTimeException("no month");
        }
        return month.getValue();
    }
}

package io.replan.format;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Instants and durations as ISO 8601 and RFC 3339 text. */
public final class Iso {
    private static final Pattern INSTANT = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)"
            + "(?:[Tt ](\\d\\d):(\\d\\d)(?::([0-5]\\d|60)(?:[.,](\\d{1,30}))?)? ?([Zz]|[+-]\\d\\d(?::?\\d\\d)?)?)?");

    private static final String NUMBER = "(\\d{1,20}(?:[.,]\\d{1," + Field.MOST_DECIMALS + "})?)";
    private static final Pattern DURATION = Pattern.compile(
            "P(?=.)(?:#W)?(?:#D)?(?:T(?=.)(?:#H)?(?:#M)?(?:#S)?)?".replace("#", NUMBER), Pattern.CASE_INSENSITIVE);
    private static final int[] PART_SECONDS = {604_800, 86_400, 3600, 60, 1};

    private Iso() {}

    /** RFC 3339 in UTC, for the years 0 to 9999. */
    public static String instant(long epochSecond) {
        LocalDateTime time = LocalDateTime.ofEpochSecond(epochSecond, 0, ZoneOffset.UTC);
        char[] text = "0000-00-00T00:00:00Z".toCharArray();
        digits(text, 3, time.getYear());
        digits(text, 6, time.getMonthValue());
        digits(text, 9, time.getDayOfMonth());
        digits(text, 12, time.getHour());
        digits(text, 15, time.getMinute());
        digits(text, 18, time.getSecond());
        return new String(text);
    }

    private static void digits(char[] text, int last, int number) {
        for (int at = last, rest = number; rest > 0 && at >= 0; at--, rest /= 10) {
            text[at] = (char) ('0' + rest % 10);
        }
    }

    /**
     * The epoch second of an instant or a date, rounded up; null where the text is neither.
     *
     * @param zone for text without an offset; null where one is required
     */
    public static @Nullable Long parseInstant(String text, @Nullable ZoneId zone) {
        Matcher parts = INSTANT.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        try {
            LocalDateTime local = LocalDateTime.of(
                    LocalDate.of(part(parts, 1), part(parts, 2), part(parts, 3)),
                    LocalTime.of(part(parts, 4), part(parts, 5), Math.min(59, part(parts, 6))));
            String fraction = parts.group(7);
            int roundUp = fraction != null && fraction.chars().anyMatch(digit -> digit != '0') ? 1 : 0;
            String offset = parts.group(8);
            if (offset != null) {
                return roundUp + local.toEpochSecond(offset.length() == 1 ? ZoneOffset.UTC : ZoneOffset.of(offset));
            }
            return zone == null ? null : roundUp + local.atZone(zone).toEpochSecond();
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static int part(Matcher parts, int group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    /** The exact seconds of a duration in weeks, days, hours, minutes and seconds; null for other text. */
    public static @Nullable BigDecimal parseDuration(String text) {
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        BigDecimal seconds = BigDecimal.ZERO;
        for (int at = 0; at < PART_SECONDS.length; at++) {
            String count = parts.group(at + 1);
            if (count != null) {
                seconds = seconds.add(
                        new BigDecimal(count.replace(',', '.')).multiply(BigDecimal.valueOf(PART_SECONDS[at])));
            }
        }
        return Field.plain(seconds);
    }
}

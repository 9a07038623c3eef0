package io.replan.format;

import io.replan.shop.Limits;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Unit;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Reads durations and instants in one shop's terms.
 *
 * @param start what numbers count from
 * @param now the shop's clock, from which the planning horizon is measured
 * @param dueTime the time of day, in seconds, of a due that is only a date
 */
record Times(Unit unit, ZoneId zone, long start, long now, int dueTime) {
    private static final long FIRST_INSTANT = LocalDate.of(1900, 1, 1).toEpochDay() * 86_400;
    private static final long LAST_INSTANT = LocalDate.of(10_000, 1, 1).toEpochDay() * 86_400 - 1;

    /** A clock leaves room for a plan before RFC 3339 runs out of digits. */
    private static final long LAST_CLOCK = LocalDate.of(9000, 1, 1).toEpochDay() * 86_400 - 1;

    /** Any number within this can be multiplied by a unit in a long. */
    private static final long LARGEST_COUNT = 1_000_000_000_000L;

    private static final int DATE_LENGTH = "2027-01-04".length();

    static Times of(Shop shop, long eventTime) {
        return new Times(shop.unit(), shop.zone(), shop.start(), Math.max(shop.asOf(), eventTime), shop.dueTime());
    }

    /** A duration in exact seconds. */
    BigDecimal exactSeconds(Field field) {
        BigDecimal seconds = field.isNumber() ? fromUnits(field) : fromText(field);
        if (seconds.compareTo(BigDecimal.valueOf(Limits.CURRENT.horizonSeconds())) > 0) {
            field.refuse("%s is longer than the planning horizon of %s days. Plain numbers are in %ss here."
                    .formatted(field.shown(), Words.count(Limits.CURRENT.horizonDays()), unit.label()));
        }
        return field.sound() ? seconds : BigDecimal.ZERO;
    }

    private BigDecimal fromUnits(Field field) {
        if (field.value().decimalValue().signum() < 0) {
            return negative(field);
        }
        return Field.plain(
                field.decimal(0, LARGEST_COUNT, Field.MOST_DECIMALS).multiply(BigDecimal.valueOf(unit.seconds())));
    }

    private BigDecimal fromText(Field field) {
        String text = field.value().isTextual() ? field.value().textValue() : "";
        BigDecimal seconds = Iso.parseDuration(text);
        if (seconds != null) {
            return seconds;
        }
        if (text.startsWith("-P")) {
            return negative(field);
        }
        if (text.matches("P[\\d.]{1,20}[YM].*")) {
            field.fault(field.shown() + " counts months or years, whose length varies. Give days, as in \"P30D\";"
                    + " minutes are written \"PT30M\".");
        } else {
            field.expected("a number of " + unit.label() + "s, or ISO 8601 text such as \"PT45M\"");
        }
        return BigDecimal.ZERO;
    }

    private static BigDecimal negative(Field field) {
        field.fault(field.shown() + " is negative. Give a duration of 0 or more.");
        return BigDecimal.ZERO;
    }

    /** A duration, rounded up to whole seconds. */
    long seconds(Field field) {
        return exactSeconds(field).setScale(0, RoundingMode.CEILING).longValue();
    }

    /** A duration, rounded up to nanoseconds. */
    Duration duration(Field field) {
        return Duration.ofNanos(exactSeconds(field)
                .movePointRight(9)
                .setScale(0, RoundingMode.CEILING)
                .longValue());
    }

    long instant(Field field) {
        if (!field.isNumber()) {
            String wanted =
                    "an instant such as \"2027-01-04T09:00:00Z\", a date such as \"2027-01-04\", or a number of "
                            + unit.label() + "s since the shop's start";
            return within(field, parse(field, zone, wanted), LAST_INSTANT);
        }
        BigDecimal count = field.decimal(-LARGEST_COUNT, LARGEST_COUNT, Field.MOST_DECIMALS);
        long seconds = count.multiply(BigDecimal.valueOf(unit.seconds()))
                .setScale(0, RoundingMode.CEILING)
                .longValue();
        return within(field, start + seconds, LAST_INSTANT);
    }

    /** An instant that work waits for, which must lie within the planning horizon. */
    long reachable(Field field) {
        long instant = instant(field);
        if (field.sound() && instant - now > Limits.CURRENT.horizonSeconds()) {
            field.refuse(outsideHorizon(field, "after"));
        }
        return instant;
    }

    /** A due date. It may be as far off as some systems write "never", but not so long past that lateness overflows. */
    long due(Field field) {
        long instant = instant(field);
        if (dueTime > 0
                && field.sound()
                && field.value().isTextual()
                && field.value().textValue().strip().length() == DATE_LENGTH) {
            LocalDate date = LocalDate.ofInstant(Instant.ofEpochSecond(instant), zone);
            instant = Math.min(
                    LAST_INSTANT,
                    date.atStartOfDay().plusSeconds(dueTime).atZone(zone).toEpochSecond());
        }
        if (field.sound() && now - instant > Limits.CURRENT.horizonSeconds()) {
            field.refuse(outsideHorizon(field, "before"));
        }
        return instant;
    }

    private String outsideHorizon(Field field, String side) {
        return "%s is more than the planning horizon of %s days %s the shop's clock, %s. Give a nearer instant."
                .formatted(field.shown(), Words.count(Limits.CURRENT.horizonDays()), side, Iso.instant(now));
    }

    /** An instant that sets a shop's clock; {@code zone} is null where the text must carry its offset. */
    static long clock(Field field, @Nullable ZoneId zone) {
        String wanted = zone == null ? "an instant with its offset" : "a date or an instant";
        return within(field, parse(field, zone, wanted + ", such as \"2027-01-04T09:00:00Z\""), LAST_CLOCK);
    }

    static boolean isClock(long instant) {
        return instant >= FIRST_INSTANT && instant <= LAST_CLOCK;
    }

    private static long parse(Field field, @Nullable ZoneId zone, String wanted) {
        Long instant =
                field.value().isTextual() ? Iso.parseInstant(field.value().textValue(), zone) : null;
        if (instant == null) {
            field.expected(wanted);
            return 0;
        }
        return instant;
    }

    private static long within(Field field, long instant, long last) {
        // "9999-12-31T23:59:59" in a zone west of Greenwich still means "never".
        if (instant < FIRST_INSTANT || instant > last + 86_400) {
            field.refuse("%s is outside the years 1900 to %s. Give a nearer instant."
                    .formatted(field.shown(), Iso.instant(last).substring(0, 4)));
        }
        return field.sound() ? Math.min(instant, last) : 0;
    }

    /** The span between two fields. */
    Span span(Field from, Field until) {
        return span(instant(from), from, until);
    }

    /** The span from {@code begin}, which was read from {@code from} or stands in for it. */
    Span span(long begin, Field from, Field until) {
        long end = instant(until);
        if (from.sound() && end < begin) {
            until.refuse("%s is before its beginning, %s. Give a later instant."
                    .formatted(until.shown(), Iso.instant(begin)));
        }
        return new Span(begin, end);
    }

    static ZoneId zone(Field field) {
        String name = field.id();
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            String nearest = Words.nearest(name, new TreeSet<>(ZoneId.getAvailableZoneIds()));
            field.fault(field.shown() + " is no time zone. Give an IANA name such as "
                    + Words.quote(nearest == null ? "Europe/Berlin" : nearest) + ".");
            return ZoneOffset.UTC;
        }
    }

    /** An object from names to instants, sorted by name. */
    Map<String, Long> instants(Field object) {
        if (!object.value().isObject()) {
            object.expected("an object of instants");
        }
        Map<String, Long> instants = new TreeMap<>();
        object.value().fieldNames().forEachRemaining(name -> instants.put(name, instant(object.get(name))));
        return Collections.unmodifiableMap(instants);
    }
}

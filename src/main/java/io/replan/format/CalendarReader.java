package io.replan.format;

import io.replan.shop.Calendar;
import io.replan.shop.Shift;
import io.replan.shop.Span;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a shop's calendars. */
record CalendarReader(Times times) {
    static final List<String> FIELDS = List.of("id", "shifts", "closed", "open");
    static final List<String> SHIFT_FIELDS = List.of("days", "from", "to");

    private static final List<String> SPAN_FIELDS = List.of("from", "until");
    private static final Pattern WALL_TIME = Pattern.compile("(\\d\\d?):([0-5]\\d)(?::([0-5]\\d))?");
    private static final int DAY = 86_400;

    /** Each shift is laid out over the whole horizon. */
    private static final int MOST_SHIFTS = 100;

    Calendar read(Field calendar) {
        calendar.object(FIELDS);
        String id = calendar.get("id").id();
        Field shifts = calendar.get("shifts");
        if (shifts.value().size() > MOST_SHIFTS) {
            shifts.refuse("There are %s shifts, and the limit is %s. Put single days under \"open\"."
                    .formatted(Words.count(shifts.value().size()), MOST_SHIFTS));
        }
        List<LocalDate> dates = new ArrayList<>();
        List<Span> closed = new ArrayList<>();
        for (Field closure : calendar.get("closed").items()) {
            if (closure.value().isObject()) {
                closed.add(span(closure));
            } else {
                dates.add(date(closure));
            }
        }
        return new Calendar(
                id,
                shifts.list(CalendarReader::shift),
                List.copyOf(dates),
                List.copyOf(closed),
                calendar.get("open").list(this::span));
    }

    static String label(DayOfWeek day) {
        return day.name().substring(0, 3).toLowerCase(Locale.ROOT);
    }

    private Span span(Field span) {
        span.object(SPAN_FIELDS);
        return times.span(span.get("from"), span.get("until"));
    }

    private static LocalDate date(Field date) {
        String text = date.value().asText();
        Long midnight = text.length() == "2027-12-25".length() ? Iso.parseInstant(text, ZoneOffset.UTC) : null;
        if (midnight == null) {
            date.expected("a date such as \"2027-12-25\", or an object with \"from\" and \"until\"");
            return LocalDate.EPOCH;
        }
        return LocalDate.ofEpochDay(midnight / DAY);
    }

    private static Shift shift(Field shift) {
        shift.object(SHIFT_FIELDS);
        Field from = shift.get("from");
        int begin = wallTime(from);
        if (begin == DAY) {
            from.refuse("A shift cannot begin at \"24:00\". Give \"00:00\" and the next day.");
        }
        Set<DayOfWeek> days = shift.get("days").or(EnumSet.allOf(DayOfWeek.class), CalendarReader::days);
        return new Shift(Collections.unmodifiableSet(days), begin, wallTime(shift.get("to")));
    }

    private static Set<DayOfWeek> days(Field list) {
        Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
        days.addAll(list.list(day -> day.choice("day", List.of(DayOfWeek.values()), CalendarReader::label)));
        if (days.isEmpty()) {
            list.refuse("The list is empty. Name the days, \"mon\" to \"sun\", or leave it out for every day.");
        }
        return days;
    }

    static int wallTime(Field time) {
        Matcher parts = WALL_TIME.matcher(time.value().asText());
        if (parts.matches()) {
            int seconds = 3600 * Integer.parseInt(parts.group(1))
                    + 60 * Integer.parseInt(parts.group(2))
                    + Integer.parseInt(Objects.requireNonNullElse(parts.group(3), "0"));
            if (seconds <= DAY) {
                return seconds;
            }
        }
        time.expected("a time of day from \"00:00\" to \"24:00\"");
        return 0;
    }
}

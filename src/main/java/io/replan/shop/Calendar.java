package io.replan.shop;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * When a machine or a site works.
 *
 * @param shifts empty for a calendar that is open unless closed
 * @param closedDates each drops the shifts that begin on it
 * @param open overtime, which wins over the rest
 */
public record Calendar(String id, List<Shift> shifts, List<LocalDate> closedDates, List<Span> closed, List<Span> open) {

    /** The open time on the days from {@code first} to {@code last}; outside them the result means nothing. */
    WorkingTime expand(ZoneId zone, LocalDate first, LocalDate last) {
        WorkingTime regular;
        if (shifts.isEmpty()) {
            regular = WorkingTime.ALWAYS.without(closedDates.stream()
                    .map(day -> new Span(wall(zone, day, 0), wall(zone, day.plusDays(1), 0)))
                    .toList());
        } else {
            Set<LocalDate> holidays = new HashSet<>(closedDates);
            List<Span> spans = new ArrayList<>();
            for (LocalDate day = first.minusDays(1); !day.isAfter(last); day = day.plusDays(1)) {
                for (Shift shift : shifts) {
                    if (shift.days().contains(day.getDayOfWeek()) && !holidays.contains(day)) {
                        LocalDate endDay = shift.to() <= shift.from() ? day.plusDays(1) : day;
                        spans.add(new Span(wall(zone, day, shift.from()), wall(zone, endDay, shift.to())));
                    }
                }
            }
            regular = WorkingTime.of(spans);
        }
        return regular.without(closed).with(open);
    }

    /** A time that the clocks skip moves forward by the gap; one that they repeat is its first occurrence. */
    private static long wall(ZoneId zone, LocalDate day, int seconds) {
        return day.atStartOfDay().plusSeconds(seconds).atZone(zone).toEpochSecond();
    }
}

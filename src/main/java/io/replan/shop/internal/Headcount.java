package io.replan.shop.internal;

import io.replan.shop.Downtime;
import io.replan.shop.Limits;
import io.replan.shop.People;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** How many of a resource's people are there over time, in thousandths. Any thread may use it. */
public final class Headcount {
    private static final int REMEMBERED = 256;

    /** Adding shifts up over the horizon takes milliseconds, so the result outlives one state of a shop. */
    private static final Map<Key, Headcount> KNOWN = new ConcurrentHashMap<>();

    /** Expanded calendars are shared, so they compare by identity. */
    private record Key(List<People.Staff> staff, List<Downtime> downtime, List<WorkingTime> calendars) {}

    /** There are {@code counts[s]} from {@code times[s]} to the next time. */
    private final long[] times;

    private final long[] counts;
    private final Map<Long, WorkingTime> byAmount = new ConcurrentHashMap<>();

    private Headcount(Key key) {
        List<Span> absences = key.downtime().stream()
                .map(down -> new Span(down.from(), down.until()))
                .toList();
        TreeMap<Long, Long> changes = new TreeMap<>(Map.of(Long.MIN_VALUE, 0L));
        for (int row = 0; row < key.staff().size(); row++) {
            long count = thousandths(key.staff().get(row).capacity());
            for (Span span : key.calendars().get(row).without(absences).within(Long.MIN_VALUE, Span.FOREVER)) {
                changes.merge(span.from(), count, Long::sum);
                changes.merge(span.until(), -count, Long::sum);
            }
        }
        changes.entrySet().removeIf(change -> change.getValue() == 0 && change.getKey() != Long.MIN_VALUE);
        times = changes.keySet().stream().mapToLong(at -> at).toArray();
        counts = changes.values().stream().mapToLong(change -> change).toArray();
        for (int s = 1; s < counts.length; s++) {
            counts[s] += counts[s - 1];
        }
    }

    public static Headcount of(People people, WorkingTimes times) {
        if (KNOWN.size() > REMEMBERED) {
            KNOWN.clear();
        }
        List<WorkingTime> calendars = people.staff().stream()
                .map(row -> times.calendar(row.calendar()))
                .toList();
        return KNOWN.computeIfAbsent(new Key(people.staff(), people.downtime(), calendars), Headcount::new);
    }

    public static long thousandths(BigDecimal amount) {
        return amount.movePointRight(Limits.AMOUNT_DECIMALS).longValue();
    }

    public long at(long instant) {
        return counts[step(instant)];
    }

    /** The first instant after this one at which the count changes, or {@link Span#FOREVER}. */
    public long nextChange(long instant) {
        int next = step(instant) + 1;
        return next < times.length ? times[next] : Span.FOREVER;
    }

    /** Whether some go home at this very instant. */
    public boolean fallsAt(long instant) {
        return at(instant) < at(instant - 1);
    }

    /** When at least so many are there. */
    public WorkingTime atLeast(long amount) {
        return byAmount.computeIfAbsent(
                amount,
                unused -> WorkingTime.of(IntStream.range(0, times.length)
                        .filter(s -> counts[s] >= amount)
                        .mapToObj(s -> new Span(times[s], s + 1 < times.length ? times[s + 1] : Span.FOREVER))
                        .toList()));
    }

    /** Is told of a count and of when it begins. */
    public interface Steps {
        void see(long from, long count);
    }

    /** Tells the count at {@code from}, and each change before {@code until}. */
    public void each(long from, long until, Steps steps) {
        for (int s = step(from); s < times.length && times[s] < until; s++) {
            steps.see(Math.max(from, times[s]), counts[s]);
        }
    }

    private int step(long instant) {
        int found = Arrays.binarySearch(times, instant);
        return found >= 0 ? found : -found - 2;
    }
}

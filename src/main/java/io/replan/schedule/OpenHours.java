package io.replan.schedule;

import io.replan.shop.Downtime;
import io.replan.shop.Machine;
import io.replan.shop.People;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The working time of a setup or a processing within a plan's span, kept apart by what closes it. For one thread. */
final class OpenHours {

    /** What decides a working time. */
    record Key(
            @Nullable String machine,
            @Nullable String site,
            @Nullable String own,
            List<String> people) {}

    final List<Hindrance> closers = new ArrayList<>();

    /** The other work on its machine, if it has one. */
    final Hindrance queue;

    private final Span span;
    private final List<List<Span>> closures = new ArrayList<>();
    private final Map<BitSet, WorkingTime> known = new HashMap<>();
    private final WorkingTime actual;

    /** The last answer, since one question is asked for task after task. */
    private Predicate<Hindrance> asked = PlannedTask.NOTHING;

    private WorkingTime answer;

    OpenHours(Shop shop, WorkingTimes times, Key key, Span span) {
        this.span = span;
        queue = new Hindrance(Delay.Kind.MACHINE, key.machine() == null ? "" : key.machine());
        Machine machine = key.machine() == null ? null : shop.machines().get(key.machine());
        if (machine != null) {
            calendar(times, machine.calendar());
            add(Delay.Kind.OUTAGE, machine.id(), WorkingTime.ALWAYS.without(spans(machine.downtime())));
            Long available = machine.availableFrom();
            if (available != null) {
                add(Delay.Kind.MACHINE, machine.id(), WorkingTime.of(List.of(new Span(available, Span.FOREVER))));
            }
        }
        calendar(times, key.site());
        calendar(times, key.own());
        for (String id : key.people()) {
            Resource resource = shop.resources().get(id);
            People people = resource == null ? null : resource.people();
            if (people != null) {
                add(Delay.Kind.RESOURCE, id, presence(times, people));
            }
        }
        actual = without(new BitSet());
        answer = actual;
    }

    /** The working time if some hindrances were gone. */
    WorkingTime without(Predicate<Hindrance> gone) {
        if (gone == asked) {
            return answer;
        }
        BitSet lifted = null;
        for (int at = 0; at < closers.size(); at++) {
            if (gone.test(closers.get(at))) {
                lifted = lifted == null ? new BitSet() : lifted;
                lifted.set(at);
            }
        }
        asked = gone;
        answer = lifted == null ? actual : known.computeIfAbsent(lifted, this::without);
        return answer;
    }

    private WorkingTime without(BitSet lifted) {
        WorkingTime time = WorkingTime.ALWAYS;
        for (int at = lifted.nextClearBit(0); at < closures.size(); at = lifted.nextClearBit(at + 1)) {
            time = time.without(closures.get(at));
        }
        return time;
    }

    private void calendar(WorkingTimes times, @Nullable String id) {
        if (id != null) {
            add(Delay.Kind.CALENDAR, id, times.calendar(id));
        }
    }

    private WorkingTime presence(WorkingTimes times, People people) {
        return WorkingTime.of(people.staff().stream()
                        .filter(row -> row.capacity().signum() > 0)
                        .flatMap(row -> times.calendar(row.calendar()).within(span.from(), span.until()).stream())
                        .toList())
                .without(spans(people.downtime()));
    }

    private void add(Delay.Kind kind, String subject, WorkingTime open) {
        List<Span> closed = WorkingTime.of(open.within(span.from(), span.until()))
                .complement()
                .within(span.from(), span.until());
        if (!closed.isEmpty()) {
            closers.add(new Hindrance(kind, subject));
            closures.add(closed);
        }
    }

    private static List<Span> spans(List<Downtime> outages) {
        return outages.stream().map(down -> new Span(down.from(), down.until())).toList();
    }
}

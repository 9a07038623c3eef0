package io.replan.schedule;

import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A task that is not done, with all that it waits for, so that it can be timed again as if some of that were gone. */
final class PlannedTask {

    static final Predicate<Hindrance> NOTHING = hindrance -> false;

    /** What a wait holds back. */
    enum Part {
        /** The work's arrival, and with it a setup that includes loading. */
        ARRIVAL,
        SETUP,
        PROCESSING
    }

    /**
     * A moment before which a part cannot begin.
     *
     * @param hindrance null for the order's own route
     * @param source the moment comes earlier with this task's end; null where it is fixed
     * @param lag how long after the source's end it is
     */
    record Wait(
            @Nullable Hindrance hindrance,
            Part part,
            long until,
            @Nullable PlannedTask source,
            long lag) {

        long moment() {
            return source == null ? until : source.end + lag;
        }
    }

    final Task task;
    final Order order;
    final Operation operation;
    final @Nullable Machine machine;
    final OpenHours setupHours;
    final OpenHours hours;

    /** Whether its processing has begun, so that it waits for nothing. */
    final boolean running;

    /** The seconds of work that are left. */
    final long setup;

    final long work;
    final List<Wait> waits = new ArrayList<>(2);

    /** Before it on its machine: any task, the last of another order, and the last of its own. */
    @Nullable
    PlannedTask ahead;

    @Nullable
    PlannedTask otherAhead;

    @Nullable
    PlannedTask ownAhead;

    /** Where its waits do not account for its end: what it cannot be earlier without. */
    @Nullable
    Hindrance unexplained;

    /** Its end as last timed. */
    long end;

    final long plannedEnd;

    private final long asOf;

    /** Read for every timing, so kept at hand. */
    private final boolean loads;

    private final boolean unbroken;

    PlannedTask(Listed listed, @Nullable Machine machine, OpenHours setupHours, OpenHours hours, long asOf) {
        task = listed.task();
        order = listed.order();
        operation = listed.operation();
        running = listed.isFact();
        this.machine = machine;
        this.setupHours = setupHours;
        this.hours = hours;
        this.asOf = asOf;
        Span span = task.setup();
        setup = span == null || running
                ? 0
                : task.worked(setupHours.without(NOTHING), new Span(Math.max(asOf, span.from()), span.until()));
        work = task.worked(hours.without(NOTHING), new Span(Math.max(asOf, task.start()), task.end()));
        plannedEnd = task.end();
        end = plannedEnd;
        loads = operation.setup() > 0;
        unbroken = operation.unbroken() && !running;
    }

    void waitUntil(@Nullable Hindrance hindrance, Part part, long until, @Nullable PlannedTask source) {
        if (!running && until > asOf) {
            waits.add(new Wait(hindrance, part, until, source, source == null ? 0 : until - source.plannedEnd));
        }
    }

    /** When all its waits of one kind are over. */
    long ready(Part part, Predicate<Hindrance> gone) {
        long ready = asOf;
        for (int at = waits.size(); at > 0; at--) {
            Wait wait = waits.get(at - 1);
            if (wait.part() == part && (wait.hindrance() == null || !gone.test(wait.hindrance()))) {
                ready = Math.max(ready, wait.moment());
            }
        }
        return ready;
    }

    /** Its end in its own turn on its machine, and never later than planned. */
    long endInTurn(Predicate<Hindrance> gone) {
        return endFrom(endOf(ahead), setup, gone);
    }

    /** Its end on a machine that is free from then, after so much setup. */
    long endFrom(long free, long setupWork, Predicate<Hindrance> gone) {
        if (unexplained != null && !gone.test(unexplained)) {
            return plannedEnd;
        }
        long arrival = ready(Part.ARRIVAL, gone);
        long from = running ? asOf : Math.max(asOf, free);
        if (setupWork > 0) {
            from = Math.max(from, Math.max(ready(Part.SETUP, gone), loads ? arrival : asOf));
            from = setupHours.without(gone).advance(from, setupWork);
        }
        WorkingTime time = hours.without(gone);
        from = Math.max(from, Math.max(arrival, ready(Part.PROCESSING, gone)));
        if (unbroken) {
            from = time.within(from, task.end()).stream()
                    .filter(stretch -> stretch.until() - stretch.from() >= work)
                    .mapToLong(Span::from)
                    .findFirst()
                    .orElse(task.start());
        }
        return Math.min(plannedEnd, time.advance(from, work));
    }

    /** All that it waits for itself, apart from its machine. Some may come twice. */
    List<Hindrance> hindrances() {
        List<Hindrance> all = new ArrayList<>(hours.closers);
        if (setupHours != hours) {
            all.addAll(setupHours.closers);
        }
        for (Wait wait : waits) {
            if (wait.hindrance() != null) {
                all.add(wait.hindrance());
            }
        }
        if (unexplained != null) {
            all.add(unexplained);
        }
        return all;
    }

    /** False for shared capacity that was full at some earlier time, but did not hold this task back. */
    boolean isHeldBy(Hindrance hindrance) {
        return switch (hindrance.kind()) {
            case CREW, RESOURCE ->
                endInTurn(hindrance::equals) < task.end()
                        || waits.stream()
                                .anyMatch(wait -> hindrance.equals(wait.hindrance()) && wait.until() == task.start());
            default -> true;
        };
    }

    String family() {
        return order.familyOf(operation);
    }

    static long endOf(@Nullable PlannedTask task) {
        return task == null ? Long.MIN_VALUE : task.end;
    }
}

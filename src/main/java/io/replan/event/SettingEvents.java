package io.replan.event;

import io.replan.shop.Changeover;
import io.replan.shop.Changeovers;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.Attendance;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Objects;

/** Applies the events that change a shop's settings, calendars, resources and changeovers. */
record SettingEvents(Ledger ledger) {
    /** The year in which some systems write a due date that means "never". */
    private static final int NEVER_DUE = 9999;

    void change(Shop listed) {
        Shop changed = new PeopleEvents(ledger).keepingAbsence(listed);
        Shop was = ledger.shop();
        Attendance before = ledger.attendance();
        ledger.settle(changed);
        if (was.dueTime() != changed.dueTime()) {
            moveDueDates(was.dueTime(), changed);
        }
        if (!was.calendars().equals(changed.calendars()) || !was.resources().equals(changed.resources())) {
            for (Underway work : ledger.underway()) {
                WorkingTime becomes = ledger.timeOn(work.machine(), work.order(), work.id());
                ledger.restage(
                        work,
                        work.recounted(
                                before.time(work.machine(), work.order(), work.operation(), work.state()),
                                becomes,
                                ledger.now));
            }
        }
        if (!was.calendars().equals(changed.calendars())
                || !was.resources().equals(changed.resources())
                || !Objects.equals(was.setupCrew(), changed.setupCrew())) {
            ledger.note(Effect.UPSETS_PLAN);
        } else if (was.objective() != changed.objective()
                || !was.costs().equals(changed.costs())
                || !was.policy().equals(changed.policy())) {
            ledger.note(Effect.ADDS_CHOICES);
        }
    }

    /** A due at the old time of day is taken to be a date, and moves to the new time on that date. */
    private void moveDueDates(int oldTime, Shop changed) {
        for (Order order : List.copyOf(ledger.shop().orders().values())) {
            Long due = order.due();
            LocalDateTime date = due == null
                    ? null
                    : LocalDateTime.ofInstant(Instant.ofEpochSecond(due), changed.zone())
                            .minusSeconds(oldTime);
            if (date != null && date.toLocalTime().equals(LocalTime.MIDNIGHT) && date.getYear() < NEVER_DUE) {
                ledger.put(order.withDue(date.plusSeconds(changed.dueTime())
                        .atZone(changed.zone())
                        .toEpochSecond()));
                ledger.note(Effect.ADDS_CHOICES);
            }
        }
    }

    void changeSetups(List<Changeover> rows) {
        Changeovers changed = ledger.shop().changeovers().with(rows);
        if (!changed.equals(ledger.shop().changeovers())) {
            ledger.settle(ledger.shop().withChangeovers(changed));
            ledger.note(Effect.UPSETS_PLAN);
        }
    }
}

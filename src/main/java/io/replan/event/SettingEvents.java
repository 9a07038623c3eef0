package io.replan.event;

import io.replan.shop.Changeover;
import io.replan.shop.Changeovers;
import io.replan.shop.Shop;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.util.List;
import java.util.Objects;

/** Applies the events that change a shop's settings, calendars, resources and changeovers. */
record SettingEvents(Ledger ledger) {
    void change(Shop changed) {
        Shop was = ledger.shop();
        WorkingTimes before = new WorkingTimes(was);
        ledger.settle(changed);
        if (!was.calendars().equals(changed.calendars())) {
            for (Underway work : ledger.underway()) {
                WorkingTime becomes = ledger.timeOn(work.machine(), work.order());
                ledger.restage(work, work.recounted(before.of(work.machine(), work.order()), becomes, ledger.now));
            }
        }
        if (!was.calendars().equals(changed.calendars())
                || !was.resources().equals(changed.resources())
                || !Objects.equals(was.setupCrew(), changed.setupCrew())) {
            ledger.note(Effect.UPSETS_PLAN);
        } else if (was.objective() != changed.objective() || !was.policy().equals(changed.policy())) {
            ledger.note(Effect.ADDS_CHOICES);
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

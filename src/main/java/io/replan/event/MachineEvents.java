package io.replan.event;

import io.replan.shop.BadInputException;
import io.replan.shop.Downtime;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies the events about machines. */
record MachineEvents(Ledger ledger) {
    /** A late report needs the outages since it happened, so they are kept for this long after they end. */
    private static final long OUTAGE_MEMORY = Duration.ofDays(7).toSeconds();

    void add(Machine machine) {
        if (ledger.machine(machine.id()) != null) {
            throw new BadInputException(
                    "data.id",
                    "The shop has a machine \"%s\" already. Send machine.changed, or use another id."
                            .formatted(machine.id()));
        }
        if (ledger.shop().machines().size() >= Limits.CURRENT.machines()) {
            throw new BadInputException(
                    "data",
                    "The shop has %d machines, which is the limit. Split it, or raise REPLAN_LIMITS_MACHINES."
                            .formatted(Limits.CURRENT.machines()));
        }
        ledger.put(machine.family() == null ? machine : machine.withFamily(machine.family(), ledger.time));
        ledger.note(Effect.ADDS_CHOICES);
    }

    void change(Machine changed, boolean namesFamily) {
        Machine was = ledger.knownMachine(changed.id(), "data.id");
        WorkingTimes times = new WorkingTimes(ledger.shop());
        Map<Underway, WorkingTime> before = new LinkedHashMap<>();
        ledger.underwayOn(was.id())
                .forEach(work -> before.put(work, times.of(was.id(), work.order(), work.operation())));
        // Work may have begun since the event was read, so the family is taken from the ledger.
        ledger.put(with(changed, was.family(), was.familySince(), changed.meta()));
        if (!Objects.equals(was.calendar(), changed.calendar())) {
            before.forEach((work, time) -> ledger.restage(
                    work, work.recounted(time, ledger.timeOn(was.id(), work.order(), work.id()), ledger.now)));
        }
        if (!Objects.equals(was.availableFrom(), changed.availableFrom())) {
            before.keySet().forEach(work -> warnOfLostWork(work, changed));
        }
        if (namesFamily) {
            refit(was, changed.family());
        }
        Machine now = ledger.knownMachine(was.id(), "data.id");
        if (!with(now, now.family(), was.familySince(), was.meta()).equals(was)) {
            ledger.note(Effect.UPSETS_PLAN);
        }
    }

    void remove(String id) {
        Machine machine = ledger.knownMachine(id, "data.id");
        for (Underway work : ledger.underwayOn(id)) {
            ledger.restage(work, work.restAt(ledger, ledger.time));
            ledger.warn("%s was under way on %s, which has been removed. What is left of it is planned afresh."
                    .formatted(work.id(), id));
        }
        ledger.remove(machine);
        ledger.note(Effect.UPSETS_PLAN);
    }

    void down(String id, Downtime reported) {
        Machine machine = ledger.knownMachine(id, "data.machine");
        Downtime outage = reported;
        Long up = machine.upAt();
        if (up != null && ledger.time < up && reported.from() < up && up < reported.until()) {
            outage = new Downtime(reported.from(), up, reported.reason());
        }
        List<Downtime> outages = new ArrayList<>();
        for (Downtime known : machine.downtime()) {
            outages.add(
                    endsOpenOutage(outage, known) ? new Downtime(known.from(), outage.until(), known.reason()) : known);
        }
        long from = outage.from();
        long until = outage.until();
        if (outages.stream().noneMatch(known -> known.from() <= from && until <= known.until())) {
            outages.add(outage);
        }
        replaceOutages(machine, outages);
    }

    void up(String id) {
        Machine machine = ledger.knownMachine(id, "data.machine");
        long time = ledger.time;
        List<Downtime> outages = new ArrayList<>();
        for (Downtime known : machine.downtime()) {
            if (time < known.from() || known.until() <= time) {
                outages.add(known);
            } else if (known.from() < time) {
                outages.add(new Downtime(known.from(), time, known.reason()));
            }
        }
        replaceOutages(machine.withUpAt(machine.upAt() == null ? time : Math.max(time, machine.upAt())), outages);
    }

    /** Keeps the state from growing with the shop's age. */
    void forgetOldOutages() {
        long old = ledger.now - OUTAGE_MEMORY;
        for (Machine machine : List.copyOf(ledger.shop().machines().values())) {
            if (machine.downtime().stream().anyMatch(outage -> outage.until() < old)) {
                long needed = ledger.underwayOn(machine.id()).stream()
                        .mapToLong(Underway::since)
                        .reduce(old, Math::min);
                ledger.put(machine.withDowntime(machine.downtime().stream()
                        .filter(outage -> outage.until() >= needed)
                        .toList()));
            }
        }
    }

    /** A report that the machine is down now, until some time, gives the end that an earlier report lacked. */
    private boolean endsOpenOutage(Downtime report, Downtime known) {
        return known.until() == Span.FOREVER
                && known.from() <= ledger.time
                && report.from() <= ledger.time
                && ledger.time < report.until();
    }

    private void replaceOutages(Machine machine, List<Downtime> outages) {
        ledger.put(machine.withDowntime(outages));
        if (!outages.equals(machine.downtime())) {
            ledger.note(Effect.UPSETS_PLAN);
        }
    }

    private void refit(Machine was, @Nullable String family) {
        ledger.setUp(was.id(), family, ledger.time);
        String now = ledger.knownMachine(was.id(), "data.id").family();
        for (Underway work : ledger.underwayOn(was.id())) {
            if (work.state().stage() instanceof Stage.SettingUp setting
                    && !work.order().familyOf(work.operation()).equals(now)) {
                ledger.restage(work, setting.rest());
                ledger.note(Effect.UPSETS_PLAN);
                ledger.warn("%s is now set up for other work, so the setup of %s is planned afresh."
                        .formatted(was.id(), work.id()));
            }
        }
    }

    private void warnOfLostWork(Underway work, Machine machine) {
        if (machine.availableFrom() != null && machine.availableFrom() > work.since()) {
            ledger.warn(
                    "%s is under way on %s, which now has no working time before %s. Report what remains of it, or use machine.down for a pause."
                            .formatted(work.id(), machine.id(), ledger.shop().localTime(machine.availableFrom())));
        }
    }

    private static Machine with(
            Machine machine, @Nullable String family, @Nullable Long familySince, @Nullable String meta) {
        return new Machine(
                machine.id(),
                machine.group(),
                machine.availableFrom(),
                family,
                familySince,
                machine.calendar(),
                machine.downtime(),
                machine.upAt(),
                machine.minTasks(),
                machine.maxTasks(),
                meta,
                machine.setAt(),
                machine.spec());
    }
}

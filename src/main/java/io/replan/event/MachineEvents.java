package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.shop.BadInputException;
import io.replan.shop.Downtime;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Stage;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.Rules;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Applies the events about machines. */
record MachineEvents(Ledger ledger) {
    /** A late report needs the outages since it happened, so they are kept for this long after they end. */
    static final long OUTAGE_MEMORY = Duration.ofDays(7).toSeconds();

    /** Among a machine's stamps: its last breakdown with no id, and what stands before the id of an outage. */
    private static final String DOWN = "down";

    private static final String OUTAGE = "outage:";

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

    void change(Machine listed, boolean namesFamily, Event.Fields fields) {
        Machine was = ledger.knownMachine(listed.id(), "data.id");
        boolean relists = ledger.rules != Rules.LITERAL && !listed.downtime().equals(was.downtime());
        Machine changed = relists ? listed.withDowntime(outages(was).relisted(listed.downtime())) : listed;

        Map<Underway, WorkingTime> before = new LinkedHashMap<>();
        ledger.underwayOn(was.id()).forEach(work -> before.put(work, ledger.timeOn(was.id(), work.order(), work.id())));
        // Work may have begun since the event was read, so the family is taken from the ledger.
        ledger.put(with(changed, was.family(), was.familySince(), changed.meta()));
        if (!Objects.equals(was.calendar(), changed.calendar()) || !was.spec().equals(changed.spec())) {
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
        ledger.put(stamped(now, fields.set()));
        Stamps.warnOfOverruled(ledger, was.id(), fields.overruled());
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
        Outages outages = outages(machine);
        String stamp = reported.id() == null ? DOWN : OUTAGE + reported.id();
        if (reported.id() != null && Stamps.isNewer(ledger, machine.setAt(), stamp)) {
            long over = requireNonNull(machine.setAt().get(stamp));
            // Its end was reported first. That it happened is still news.
            if (machine.downtime().stream().noneMatch(known -> reported.id().equals(known.id()))
                    && reported.from() < over) {
                replaceOutages(machine, outages.down(Outages.past(reported, over)));
            }
            Stamps.warnOfOverruled(ledger, id, List.of("outage " + reported.id()));
            return;
        }
        List<Downtime> changed = outages.down(reported);
        replaceOutages(
                reported.id() != null || reported.from() <= ledger.time ? stamped(machine, List.of(stamp)) : machine,
                changed);
        boolean inside = reported.id() == null
                && Outages.covers(machine.downtime(), reported)
                && changed.containsAll(machine.downtime());
        if (inside || changed.equals(machine.downtime())) {
            ledger.warn(
                    "%s is known to be down then, so this changes nothing. To shorten an outage, send machine.up, or give it an id."
                            .formatted(id));
        }
    }

    void up(String id, @Nullable String outage) {
        Machine machine = ledger.knownMachine(id, "data.machine");
        if (outage != null && Stamps.isNewer(ledger, machine.setAt(), OUTAGE + outage)) {
            Stamps.warnOfOverruled(ledger, id, List.of("outage " + outage));
            return;
        }
        List<Downtime> changed =
                outage == null ? endAll(machine) : outages(machine).up(outage);
        long time = ledger.time;
        replaceOutages(
                outage == null
                        ? machine.withUpAt(machine.upAt() == null ? time : Math.max(time, machine.upAt()))
                        : stamped(machine, List.of(OUTAGE + outage)),
                changed);
        if (changed.equals(machine.downtime())) {
            ledger.warn(
                    outage == null
                            ? "%s is not down at %s, so this changes nothing. To call off a later outage, name its id."
                                    .formatted(id, ledger.shop().localTime(time))
                            : "%s has no outage \"%s\", so this changes nothing. Check the id.".formatted(id, outage));
        }
    }

    /** A machine that has been reported down since then is down again from that report on. */
    private List<Downtime> endAll(Machine machine) {
        List<Downtime> changed = outages(machine)
                .up(outage -> outage.id() == null || !Stamps.isNewer(ledger, machine.setAt(), OUTAGE + outage.id()));
        if (Stamps.isNewer(ledger, machine.setAt(), DOWN)) {
            long again = requireNonNull(machine.setAt().get(DOWN));
            machine.downtime().stream()
                    .filter(outage -> outage.id() == null && outage.from() <= ledger.time && again < outage.until())
                    .forEach(outage -> changed.add(outage.during(again, outage.until())));
        }
        return changed;
    }

    private Outages outages(Machine machine) {
        return new Outages(ledger, machine.downtime(), machine.upAt());
    }

    /** The stamps of outages are kept for as long as outages are. */
    private Machine stamped(Machine machine, List<String> things) {
        Map<String, Long> kept = new TreeMap<>(machine.setAt());
        kept.entrySet()
                .removeIf(stamp -> stamp.getKey().startsWith(OUTAGE) && stamp.getValue() < ledger.now - OUTAGE_MEMORY);
        return machine.withSetAt(Stamps.with(ledger, Collections.unmodifiableMap(kept), things));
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

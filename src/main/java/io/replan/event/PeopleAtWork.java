package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Resource;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskStaffing;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.Headcount;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Shares people out among the work that is under way, which has first call on them. It picks who meets each skill, and
 * where too few will be there for all, it says which task waits: work that is going on comes first, then that which ends
 * sooner. A wait begins only where a pause may, so work that overruns its people now goes on until their shift changes.
 */
final class PeopleAtWork {

    /** A task that is under way, and the time in which it could work if it had its people to itself. */
    private record Claimant(Underway work, Map<String, Long> people, WorkingTime time, long from, long left) {
        long end() {
            return time.advance(from, left);
        }
    }

    private final Ledger ledger;

    /** By resource: how many are taken from each instant on. */
    private final Map<String, TreeMap<Long, Long>> taken = new HashMap<>();

    PeopleAtWork(Ledger ledger) {
        this.ledger = ledger;
    }

    void settle() {
        if (ledger.shop().resources().values().stream()
                .allMatch(resource ->
                        resource.people() == null && resource.skills().isEmpty())) {
            return;
        }
        ledger.underway().forEach(this::pick);

        Map<List<Object>, List<Span>> loadWaits = new HashMap<>();
        List<Claimant> claimants =
                new ArrayList<>(ledger.underway().stream().map(this::claimant).toList());
        claimants.sort(Comparator.comparing(this::isWaiting).thenComparingLong(Claimant::end));
        for (Claimant claimant : claimants) {
            Underway work = claimant.work();
            boolean inOven = MachineSpec.of(ledger.machine(work.machine())).isOven();
            List<Object> load = List.of(inOven ? requireNonNull(work.machine()) : work.id(), claimant.people());
            note(work, loadWaits.computeIfAbsent(load, unused -> waits(claimant)));
        }
    }

    /** As planned where that resource is free; else the one with the most to spare. */
    private void pick(Underway work) {
        TaskStaffing staffing = work.state().notes().staffing();
        Map<String, String> uses = new LinkedHashMap<>(staffing.uses());
        Task planned = null;
        for (Map.Entry<String, BigDecimal> need : needs(work).entrySet()) {
            List<String> able = ledger.shop().providers(need.getKey()).stream()
                    .map(Resource::id)
                    .toList();
            if (able.isEmpty() || able.contains(need.getKey()) || able.contains(uses.get(need.getKey()))) {
                continue;
            }
            planned = planned != null ? planned : ledger.plan.find(work.id());
            String wanted = planned == null ? null : planned.uses().get(need.getKey());
            long amount = Headcount.thousandths(need.getValue());
            ToLongFunction<String> merit = id -> 2 * Math.min(amount, spare(id)) + (id.equals(wanted) ? 1 : 0);
            uses.put(need.getKey(), Collections.max(able, Comparator.comparingLong(merit)));
            if (!uses.get(need.getKey()).equals(wanted)) {
                ledger.note(Effect.UPSETS_PLAN);
            }
        }
        if (!uses.equals(staffing.uses())) {
            record(work, new TaskStaffing(Collections.unmodifiableMap(uses), staffing.waits()));
        }
    }

    private Map<String, BigDecimal> needs(Underway work) {
        Machine machine = ledger.machine(work.machine());
        return work.state().stage() instanceof Stage.Running
                ? work.operation().needsOn(machine)
                : work.operation().setupNeedsOn(machine);
    }

    /** The thousandths of a resource that are there now and that no work is using. */
    private long spare(String id) {
        Resource resource = requireNonNull(ledger.shop().resources().get(id));
        long spare = resource.people() == null
                ? Headcount.thousandths(resource.capacity())
                : ledger.attendance().headcount(id).at(ledger.now);
        for (Underway other : ledger.underway()) {
            for (Map.Entry<String, BigDecimal> need : needs(other).entrySet()) {
                if (id.equals(other.state().notes().staffing().uses().getOrDefault(need.getKey(), need.getKey()))
                        && (resource.people() == null
                                || ledger.timeOn(other.machine(), other.order(), other.id())
                                        .isOpen(ledger.now))) {
                    spare -= Headcount.thousandths(need.getValue());
                }
            }
        }
        return spare;
    }

    private Claimant claimant(Underway work) {
        Map<String, Long> people = ledger.attendance().people(work.machine(), work.operation(), work.state());
        WorkingTime time =
                ledger.attendance().staffed(ledger.times().of(work.machine(), work.order(), work.operation()), people);
        long whole = work.state().stage() instanceof Stage.Running running
                ? running.left()
                : ((Stage.SettingUp) work.state().stage()).setupWork();
        long done = people.isEmpty()
                ? whole
                : ledger.timeOn(work.machine(), work.order(), work.id()).between(work.since(), ledger.now);
        return new Claimant(work, people, time, Math.max(ledger.now, work.since()), Math.max(0, whole - done));
    }

    private boolean isWaiting(Claimant claimant) {
        return claimant.work().since() < ledger.now
                && claimant.work().state().notes().staffing().waits().stream()
                        .anyMatch(wait -> wait.contains(ledger.now));
    }

    /** Takes the claimant's people, and returns the times from now on in which it must wait for them. */
    private List<Span> waits(Claimant claimant) {
        List<Span> waits = new ArrayList<>();
        long horizon = ledger.now + Limits.CURRENT.horizonSeconds();
        long left = claimant.left();
        long at = claimant.time().next(claimant.from());
        boolean goesOn = at == ledger.now
                && !isWaiting(claimant)
                && (claimant.work().since() == at || !mayPauseAt(claimant, at));
        while (left > 0 && at < horizon) {
            boolean works = goesOn || areFree(claimant.people(), at);
            long until = claimant.time().within(at, at + left).get(0).until();
            for (String id : claimant.people().keySet()) {
                Long change = works ? null : taken(id).higherKey(at);
                until = Math.min(
                        Math.min(until, ledger.attendance().headcount(id).nextChange(at)),
                        change == null ? until : change);
            }
            if (works) {
                left -= until - at;
                take(claimant.people(), at, until);
            } else {
                waits.add(new Span(at, until));
            }
            at = claimant.time().next(until);
            goesOn = works && at == until && !mayPauseAt(claimant, at);
        }
        return waits;
    }

    private boolean mayPauseAt(Claimant claimant, long instant) {
        return !claimant.time().isOpen(instant - 1)
                || claimant.people().keySet().stream()
                        .anyMatch(id -> ledger.attendance().headcount(id).fallsAt(instant));
    }

    private boolean areFree(Map<String, Long> people, long instant) {
        return people.entrySet().stream()
                .allMatch(need -> taken(need.getKey()).floorEntry(instant).getValue() + need.getValue()
                        <= ledger.attendance().headcount(need.getKey()).at(instant));
    }

    private void take(Map<String, Long> people, long from, long until) {
        people.forEach((id, amount) -> {
            NavigableMap<Long, Long> steps = taken(id);
            steps.put(until, steps.floorEntry(until).getValue());
            steps.put(from, steps.floorEntry(from).getValue());
            steps.subMap(from, until).replaceAll((at, count) -> count + amount);
        });
    }

    private NavigableMap<Long, Long> taken(String id) {
        return taken.computeIfAbsent(id, unused -> new TreeMap<>(Map.of(Long.MIN_VALUE, 0L)));
    }

    /** The waits that have passed since the task's time is counted stay on record. */
    private void note(Underway work, List<Span> ahead) {
        TaskStaffing staffing = work.state().notes().staffing();
        List<Span> waits = WorkingTime.of(WorkingTime.of(staffing.waits()).within(work.since(), ledger.now))
                .with(ahead)
                .within(work.since(), Span.FOREVER);
        if (!waits.equals(staffing.waits())) {
            WorkingTime before = ledger.timeOn(work.machine(), work.order(), work.id());
            record(work, new TaskStaffing(staffing.uses(), List.copyOf(waits)));
            WorkingTime after =
                    ledger.timeOn(work.machine(), ledger.order(work.id().order()), work.id());
            long last = Stream.concat(waits.stream(), staffing.waits().stream())
                    .mapToLong(Span::until)
                    .max()
                    .orElse(ledger.now);
            if (!before.within(ledger.now, last).equals(after.within(ledger.now, last))) {
                ledger.note(Effect.UPSETS_PLAN);
            }
        }
    }

    private void record(Underway work, TaskStaffing staffing) {
        ledger.record(
                work.id(),
                work.size(),
                work.state().withNotes(work.state().notes().withStaffing(staffing)));
    }
}

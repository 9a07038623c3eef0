package io.replan.schedule;

import io.replan.shop.Machine;
import io.replan.shop.Resource;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.Headcount;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What holds for resources and the setup crew: work under way may overrun a capacity, and planned work may not add to
 * that. People are held only while a task works, and it pauses for them only where a pause may begin.
 */
final class CapacityRules {

    /** A task takes an amount, in thousandths, or gives it back. */
    private record Swing(long at, long amount, boolean planned, Task task) {}

    private static final Comparator<Swing> GIVING_FIRST =
            (a, b) -> a.at() != b.at() ? Long.compare(a.at(), b.at()) : Long.compare(a.amount(), b.amount());

    private final Inspection inspection;
    private final Shop shop;
    private final Loads loads;
    private final Map<String, List<Swing>> uses = new HashMap<>();

    CapacityRules(Inspection inspection, Loads loads) {
        this.inspection = inspection;
        this.loads = loads;
        shop = inspection.shop;
    }

    void check(List<Listed> tasks) {
        List<Swing> crew = new ArrayList<>();
        for (Listed listed : tasks) {
            Task task = listed.task();
            Machine machine = loads.leads(listed) ? inspection.machine(task) : null;
            Span setup = task.setup();
            Span work = new Span(task.start(), task.end());
            boolean planned = task.state() == Task.State.PLANNED;
            List<Headcount> setters =
                    setup == null ? List.of() : hold(listed, listed.operation().setupNeedsOn(machine), setup, planned);
            List<Headcount> workers = hold(listed, listed.operation().needsOn(machine), work, !listed.isFact());
            if (shop.setupCrew() != null && setup != null && loads.leads(listed)) {
                use(crew, setup, 1, planned, task);
            }
            for (Span pause : listed.isFact() || !loads.leads(listed) ? List.<Span>of() : task.pauses()) {
                if (setup == null || !setup.contains(pause.from())) {
                    checkPause(listed, pause, work, workers);
                } else if (planned) {
                    checkPause(listed, pause, setup, setters);
                }
            }
        }
        uses.forEach((id, swings) -> {
            Resource resource = shop.resources().get(id);
            if (resource != null && resource.people() != null) {
                sweepPeople(swings, inspection.attendance.headcount(id), id);
            } else {
                sweep(swings, resource == null ? 0 : Headcount.thousandths(resource.capacity()), id);
            }
        });
        if (shop.setupCrew() != null) {
            sweep(crew, shop.setupCrew(), "the setup crew");
        }
    }

    /** Notes what a task holds in one phase, and returns the people among that. */
    private List<Headcount> hold(Listed listed, Map<String, BigDecimal> needs, Span phase, boolean planned) {
        if (needs.isEmpty() || phase.from() >= phase.until()) {
            return List.of();
        }
        Task task = listed.task();
        List<Headcount> people = new ArrayList<>();
        needs.forEach((need, amount) -> {
            String id = shop.resources().containsKey(need) ? need : task.uses().getOrDefault(need, need);
            Resource resource = shop.resources().get(id);
            if (resource == null || !(id.equals(need) || resource.skills().contains(need))) {
                if (planned) {
                    inspection.fault(task, "uses nobody with the skill " + need);
                }
                return;
            }
            List<Span> spans = List.of(phase);
            if (resource.people() != null) {
                people.add(inspection.attendance.headcount(id));
                spans = inspection
                        .worked(listed)
                        .within(planned ? phase.from() : Math.max(phase.from(), resumes(listed)), phase.until());
            }
            List<Swing> swings = uses.computeIfAbsent(id, unused -> new ArrayList<>());
            spans.forEach(span -> use(swings, span, Headcount.thousandths(amount), planned, task));
        });
        return people;
    }

    /** Work that is reported as paused frees its people until it goes on. */
    private long resumes(Listed listed) {
        Span pause = listed.known().notes().pause();
        return pause == null || pause.until() == Span.FOREVER ? shop.asOf() : pause.until();
    }

    private void checkPause(Listed listed, Span pause, Span phase, List<Headcount> people) {
        Task task = listed.task();
        WorkingTime open = inspection.open(listed);
        boolean atEdge = open.isOpen(pause.from()) != open.isOpen(pause.from() - 1);
        if (pause.from() <= phase.from() || pause.until() >= phase.until()) {
            inspection.fault(task, "has a pause outside its setup and its processing");
        } else if (people.isEmpty() || !(atEdge || people.stream().anyMatch(count -> count.fallsAt(pause.from())))) {
            inspection.fault(task, "pauses for no reason");
        }
    }

    private static void use(List<Swing> swings, Span span, long amount, boolean planned, Task task) {
        if (span.from() < span.until() && amount > 0) {
            swings.add(new Swing(span.from(), amount, planned, task));
            swings.add(new Swing(span.until(), -amount, planned, task));
        }
    }

    private void sweep(List<Swing> swings, long capacity, String name) {
        swings.sort(GIVING_FIRST);
        long load = 0;
        int planned = 0;
        for (Swing swing : swings) {
            load += swing.amount();
            planned += swing.planned() ? Long.signum(swing.amount()) : 0;
            if (swing.amount() > 0 && planned > 0 && load > capacity) {
                inspection.fault(swing.task(), "overloads " + name);
            }
        }
    }

    /** Between two swings the load stays, and must fit the fewest who are there in that time. */
    private void sweepPeople(List<Swing> swings, Headcount there, String name) {
        swings.sort(GIVING_FIRST);
        long load = 0;
        Set<Task> planned = Collections.newSetFromMap(new IdentityHashMap<>());
        for (int at = 0; at + 1 < swings.size(); at++) {
            Swing swing = swings.get(at);
            load += swing.amount();
            if (swing.planned() && swing.amount() > 0) {
                planned.add(swing.task());
            } else if (swing.planned()) {
                planned.remove(swing.task());
            }
            for (long time = swing.at();
                    !planned.isEmpty() && time < swings.get(at + 1).at();
                    time = there.nextChange(time)) {
                if (load > there.at(time)) {
                    inspection.fault(
                            swing.planned() && swing.amount() > 0
                                    ? swing.task()
                                    : planned.iterator().next(),
                            "overloads " + name);
                    break;
                }
            }
        }
    }
}

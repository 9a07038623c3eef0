package io.replan.schedule;

import io.replan.shop.Machine;
import io.replan.shop.Span;
import io.replan.shop.WorkingTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What holds for each machine: one task or load at a time, each after the right setup, and as many as its limits allow. */
record MachineRules(Inspection inspection, Loads loads) {
    /** Checks tasks given in the schedule's order. */
    void check(List<Listed> tasks, Set<String> stalled) {
        Map<String, List<Listed>> lanes = new HashMap<>();
        for (Listed listed : tasks) {
            String machine = listed.task().machine();
            if (machine != null) {
                lanes.computeIfAbsent(machine, unused -> new ArrayList<>()).add(listed);
            } else if (!listed.isFact() && !listed.isSetUp()) {
                setup(listed, listed.operation().setup());
            }
        }
        for (Machine machine : inspection.shop.machines().values()) {
            List<Listed> lane = lanes.getOrDefault(machine.id(), List.of());
            sequence(machine, lane, stalled.contains(machine.id()) ? WorkingTime.NEVER : heldUntil(lane));
            boolean withinLimits = machine.minTasks() <= lane.size() && lane.size() <= machine.maxTasks();
            if (!withinLimits && !inspection.warnsOf(machine.id())) {
                inspection.fault(
                        machine.id() + " has " + lane.size() + " tasks, outside its limits, without a warning");
            }
        }
    }

    private static long heldUntil(List<Listed> lane) {
        return lane.stream()
                .filter(Listed::isFact)
                .mapToLong(listed -> listed.task().end())
                .max()
                .orElse(Long.MIN_VALUE);
    }

    private void sequence(Machine machine, List<Listed> lane, long heldUntil) {
        long free = heldUntil;
        String family = machine.family();
        boolean first = true;
        for (Listed listed : lane) {
            if (listed.isFact() || !loads.leads(listed)) {
                continue;
            }
            Task task = listed.task();
            if (listed.isSetUp() ? !first || task.start() < free : task.begin() < free) {
                inspection.fault(task, "overlaps other work on " + machine.id());
            }
            if (!listed.isSetUp()) {
                long changeover = inspection.shop.changeovers().seconds(machine, family, listed.family());
                long loading = 0;
                for (Listed member : loads.of(listed)) {
                    loading = Math.max(loading, member.operation().setup());
                }
                setup(listed, changeover + loading);
            }
            free = Math.max(free, task.end());
            family = listed.family();
            first = false;
        }
    }

    private void setup(Listed listed, long work) {
        Task task = listed.task();
        Span setup = task.setup();
        WorkingTime time = inspection.worked(listed);
        if (setup == null ? work > 0 : work == 0 || setup.until() != time.advance(setup.from(), work)) {
            inspection.fault(task, "needs a setup of " + work + " s");
        } else if (setup != null && !time.isOpen(setup.from())) {
            inspection.fault(task, "begins its setup outside working time");
        }
    }
}

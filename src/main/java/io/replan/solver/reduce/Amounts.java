package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.Headcount;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What decided work holds of the resources and of the crew, and each operation's equipment, in whole numbers. */
final class Amounts {
    private static final int[] NOTHING = {};

    private final TaskClassifier work;
    private final Teams teams;

    /** By resource, then the crew: how its load changes at each offset from the shop's clock, in seconds. */
    private final List<TreeMap<Long, Long>> changes = new ArrayList<>();

    Amounts(TaskClassifier work) {
        this.work = work;
        teams = work.teams;
        IntStream.rangeClosed(0, teams.unit.length).forEach(r -> changes.add(new TreeMap<>()));
        for (List<Task> tasks : List.of(work.openSetups, work.decided)) {
            Predicate<Task> leads = work.leadsLoad();
            tasks.stream().filter(task -> task.end() > work.shop.asOf()).forEach(task -> hold(task, leads.test(task)));
        }
    }

    /** Every offset at which a hold begins or ends. */
    LongStream edges() {
        return changes.stream().flatMapToLong(steps -> steps.keySet().stream().mapToLong(at -> at));
    }

    /** Holds on one resource do not overlap, and none is above its capacity. */
    Problem.Pools pools(int tick) {
        int[] capacity = teams.capacity;
        int crew = Objects.requireNonNullElse(work.shop.setupCrew(), 0);
        List<Hold> holds = new ArrayList<>();
        for (int r = 0; r <= capacity.length; r++) {
            long load = 0;
            long since = 0;
            for (Map.Entry<Long, Long> change : changes.get(r).entrySet()) {
                int amount = (int) Math.min(load, r < capacity.length ? capacity[r] : crew);
                if (amount > 0) {
                    holds.add(new Hold(r, (int) (since / tick), (int) (change.getKey() / tick), amount));
                }
                load += change.getValue();
                since = change.getKey();
            }
        }
        return new Problem.Pools(capacity, crew, List.copyOf(holds));
    }

    /** The equipment that an operation itself needs by its id, and how much of each. */
    int[][] of(Operation operation) {
        if (operation.needs().isEmpty()) {
            return new int[][] {NOTHING, NOTHING};
        }
        int[][] needs = new int[2][operation.needs().size()];
        int count = 0;
        for (Map.Entry<String, BigDecimal> need : operation.needs().entrySet()) {
            if (teams.isEquipment(need.getKey()) && need.getValue().signum() > 0) {
                int r = teams.place(need.getKey());
                needs[0][count] = r;
                needs[1][count++] = (int) (Headcount.thousandths(need.getValue()) / teams.unit[r]);
            }
        }
        return new int[][] {Arrays.copyOf(needs[0], count), Arrays.copyOf(needs[1], count)};
    }

    /** A load takes one of the crew, and its machine's needs once. */
    private void hold(Task task, boolean leads) {
        Operation operation = work.operation(task);
        Machine machine = leads ? work.fleet.machine(work.fleet.place(task.machine())) : null;
        hold(task, operation.needsOn(machine), new Span(task.start(), task.end()));
        Span setup = task.setup();
        if (setup != null) {
            hold(task, operation.setupNeedsOn(machine), setup);
            hold(teams.unit.length, setup, leads ? 1 : 0);
        }
    }

    private void hold(Task task, Map<String, BigDecimal> needs, Span phase) {
        needs.forEach((need, amount) -> {
            int r = teams.place(teams.place(need) >= 0 ? need : task.uses().getOrDefault(need, need));
            if (r >= 0) {
                List<Span> spans = teams.resources.get(r).people() == null ? List.of(phase) : worked(task, phase);
                spans.forEach(span -> hold(r, span, Headcount.thousandths(amount) / teams.unit[r]));
            }
        });
    }

    /** People are free outside working time, in a task's pauses, and while it is reported as paused. */
    private List<Span> worked(Task task, Span phase) {
        Span reported = work.state(task).notes().pause();
        boolean begun = work.state(task).stage() instanceof Stage.Running
                || (task.state() == Task.State.RUNNING && phase.equals(task.setup()));
        long from = reported == null || reported.until() == Span.FOREVER || !begun
                ? phase.from()
                : Math.max(phase.from(), reported.until());
        return WorkingTime.of(work.times
                        .of(task.machine(), work.order(task), work.operation(task))
                        .within(from, phase.until()))
                .without(task.pauses())
                .within(from, phase.until());
    }

    private void hold(int r, Span span, long amount) {
        long from = Math.max(0, span.from() - work.shop.asOf());
        long until = span.until() - work.shop.asOf();
        if (from < until && amount > 0) {
            changes.get(r).merge(from, amount, Long::sum);
            changes.get(r).merge(until, -amount, Long::sum);
        }
    }
}

package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Operation;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A shop's machines, and how the work that is already decided leaves them. */
final class Fleet {
    final Machine[] machines;

    /** By machine, in epoch seconds. */
    final long[] freeAt;

    /** By machine. */
    final @Nullable String[] family;

    /** By machine: how many decided tasks are listed on it. */
    final int[] taken;

    /** By machine: a setup has begun there for a task that is still to be timed. */
    final boolean[] prepared;

    final boolean hasOvens;

    private final Shop shop;
    private final WorkingTimes times;
    private final long[] committedUntil;
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<String, List<Integer>> groups = new HashMap<>();
    private final Map<List<String>, Choice> choices = new HashMap<>();

    Fleet(Shop shop, WorkingTimes times) {
        this.shop = shop;
        this.times = times;
        machines = shop.machines().values().toArray(Machine[]::new);
        hasOvens = Arrays.stream(machines).anyMatch(machine -> machine.spec().isOven());
        freeAt = new long[machines.length];
        family = new String[machines.length];
        taken = new int[machines.length];
        prepared = new boolean[machines.length];
        committedUntil = new long[machines.length];
        Arrays.fill(committedUntil, Long.MIN_VALUE);
        for (int m = 0; m < machines.length; m++) {
            Machine machine = machines[m];
            places.put(machine.id(), m);
            if (machine.group() != null) {
                groups.computeIfAbsent(machine.group(), unused -> new ArrayList<>())
                        .add(m);
            }
            freeAt[m] = machine.availableFrom() == null ? shop.asOf() : Math.max(shop.asOf(), machine.availableFrom());
            family[m] = machine.family();
        }
    }

    /** A machine's place, or {@link Problem#NO_MACHINE} where the shop has none of that id. */
    int place(@Nullable String id) {
        return places.getOrDefault(id, Problem.NO_MACHINE);
    }

    /** Notes that a machine is held until then. */
    void hold(@Nullable String id, long until) {
        int m = place(id);
        if (m >= 0) {
            freeAt[m] = Math.max(freeAt[m], until);
        }
    }

    /** Notes a listed task. */
    void take(Task task) {
        hold(task.machine(), task.end());
        int m = place(task.machine());
        if (m >= 0) {
            taken[m]++;
        }
    }

    /** Notes the family that a committed task leaves. Of tasks that end together, the last one noted counts. */
    void leave(Task task, String leftFamily) {
        int m = place(task.machine());
        if (m >= 0 && task.end() >= committedUntil[m]) {
            committedUntil[m] = task.end();
            family[m] = leftFamily;
        }
    }

    /** A machine's working time from when it comes free; machines that differ only before then share one. */
    WorkingTime time(int m) {
        boolean outage = machines[m].downtime().stream().anyMatch(down -> down.until() > freeAt[m]);
        return outage ? times.at(machines[m].id(), null) : times.calendar(machines[m].calendar());
    }

    /** When a machine can next work. */
    long readyAt(int m) {
        return time(m).next(freeAt[m]);
    }

    boolean canWork(int m) {
        return readyAt(m) < shop.asOf() + Limits.CURRENT.horizonSeconds();
    }

    /** The machines that an operation names and that can still work. Ask only once all begun work is noted. */
    Choice choice(Operation operation) {
        if (!operation.needsMachine()) {
            return Choice.NO_MACHINE;
        }
        return choices.computeIfAbsent(
                List.copyOf(operation.durations().keySet()),
                unused -> choiceOf(
                        operation, named(operation).filter(this::canWork).toArray()));
    }

    /** One machine, whether or not the operation names it. */
    Choice only(Operation operation, int m) {
        return m < 0 ? Choice.NO_MACHINE : choiceOf(operation, new int[] {m});
    }

    private Choice choiceOf(Operation operation, int[] able) {
        return new Choice(
                able,
                Arrays.stream(able).mapToObj(m -> key(operation, m)).toArray(String[]::new),
                Arrays.stream(able).mapToObj(m -> machines[m].spec().speed()).toArray(BigDecimal[]::new));
    }

    /** The machine at a place; null for {@link Problem#NO_MACHINE}. */
    @Nullable
    Machine machine(int m) {
        return m < 0 ? null : machines[m];
    }

    /** Whether a machine can take so many pieces of an operation at once. Only an oven has a limit. */
    boolean holds(int m, Operation operation, Quantity pieces) {
        BigDecimal capacity = MachineSpec.of(machine(m)).capacity();
        return capacity == null
                || operation.usage().space().multiply(pieces.decimal()).compareTo(capacity) <= 0;
    }

    /** The largest batch of an operation that any of its machines holds; null for any size. */
    @Nullable
    Quantity largestLoad(Operation operation) {
        BigDecimal space = operation.usage().space();
        BigDecimal largest = BigDecimal.ZERO;
        for (int m : choice(operation).machines()) {
            BigDecimal capacity = MachineSpec.of(machine(m)).capacity();
            if (capacity == null || space.signum() == 0) {
                return null;
            }
            largest = largest.max(capacity.divide(space, Quantity.DECIMALS, RoundingMode.FLOOR));
        }
        return Quantity.of(largest);
    }

    /** The machines that an operation names, rising. */
    IntStream named(Operation operation) {
        BitSet found = new BitSet();
        for (String name : operation.durations().keySet()) {
            if (places.containsKey(name)) {
                found.set(place(name));
            }
            groups.getOrDefault(name, List.of()).forEach(found::set);
        }
        return found.stream();
    }

    private String key(Operation operation, int m) {
        Machine machine = machines[m];
        return operation.durations().containsKey(machine.id()) || machine.group() == null
                ? machine.id()
                : machine.group();
    }
}

package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Shop;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import io.replan.solver.model.Problem;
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
        return choices.computeIfAbsent(List.copyOf(operation.durations().keySet()), unused -> {
            int[] able = named(operation).filter(this::canWork).toArray();
            return new Choice(
                    able, Arrays.stream(able).mapToObj(m -> key(operation, m)).toArray(String[]::new));
        });
    }

    /** One machine, whether or not the operation names it. */
    Choice only(Operation operation, int m) {
        return m < 0 ? Choice.NO_MACHINE : new Choice(new int[] {m}, new String[] {key(operation, m)});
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

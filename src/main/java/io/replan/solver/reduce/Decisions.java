package io.replan.solver.reduce;

import io.replan.schedule.Task;
import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the planner has settled about a shop before reducing it.
 *
 * @param sizes by order: its free batches, used where they still add up and are large enough
 * @param committed tasks whose machine and times are taken as given
 * @param unplaceable tasks that were found not to fit, with the cause
 * @param abandoned tasks whose setup has begun but which are planned afresh
 * @param onlyCounted leave out the orders that are blocked in part, which do not count in the objective
 * @param earlier the last schedule's tasks in its order, whose loads, people and pauses a plan keeps where it can
 */
public record Decisions(
        Map<String, int[]> sizes,
        Map<TaskId, Task> committed,
        Function<TaskId, @Nullable String> unplaceable,
        Set<TaskId> abandoned,
        boolean onlyCounted,
        Map<TaskId, Task> earlier) {

    /** With no earlier schedule. */
    public Decisions(
            Map<String, int[]> sizes,
            Map<TaskId, Task> committed,
            Function<TaskId, @Nullable String> unplaceable,
            Set<TaskId> abandoned,
            boolean onlyCounted) {
        this(sizes, committed, unplaceable, abandoned, onlyCounted, Map.of());
    }

    public static final Decisions NONE = new Decisions(Map.of(), Map.of(), task -> null, Set.of(), false);

    /** Keeps the free batches, the loads and the people of an earlier schedule. */
    public static Decisions keepingBatches(Shop shop, List<Task> earlier) {
        Map<String, SortedMap<Integer, Integer>> batches = new HashMap<>();
        for (Task task : earlier) {
            Order order = shop.orders().get(task.id().order());
            if (order != null
                    && order.smallestBatch() != null
                    && !order.progress().sizes().containsKey(task.id().batch())) {
                batches.computeIfAbsent(order.id(), unused -> new TreeMap<>())
                        .putIfAbsent(task.id().batch(), (int) task.pieces()
                                .lotsOf(Sizing.of(order, order.freePieces(), null)
                                        .grain()));
            }
        }
        Map<String, int[]> sizes = new HashMap<>();
        batches.forEach((order, byNumber) -> sizes.put(
                order, byNumber.values().stream().mapToInt(size -> size).toArray()));
        Map<TaskId, Task> shared = new LinkedHashMap<>();
        for (Task task : earlier) {
            Machine machine = task.machine() == null ? null : shop.machines().get(task.machine());
            if (!task.uses().isEmpty()
                    || !task.pauses().isEmpty()
                    || MachineSpec.of(machine).isOven()) {
                shared.put(task.id(), task);
            }
        }
        return new Decisions(sizes, Map.of(), NONE.unplaceable, Set.of(), false, shared);
    }

    public Decisions withSizes(Map<String, int[]> changed) {
        return new Decisions(changed, committed, unplaceable, abandoned, onlyCounted, earlier);
    }

    public Decisions committing(Map<TaskId, Task> tasks) {
        return new Decisions(sizes, tasks, unplaceable, abandoned, onlyCounted, earlier);
    }

    public Decisions blocking(Function<TaskId, @Nullable String> causes) {
        Function<TaskId, @Nullable String> both = task -> {
            String known = unplaceable.apply(task);
            return known != null ? known : causes.apply(task);
        };
        return new Decisions(sizes, committed, both, abandoned, onlyCounted, earlier);
    }

    public Decisions abandoning(TaskId task) {
        Set<TaskId> more = new HashSet<>(abandoned);
        more.add(task);
        return new Decisions(sizes, committed, unplaceable, more, onlyCounted, earlier);
    }

    public Decisions withOnlyCounted() {
        return new Decisions(sizes, committed, unplaceable, abandoned, true, earlier);
    }
}

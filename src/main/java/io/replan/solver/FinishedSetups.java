package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.schedule.Task;
import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.solver.model.Problem;
import io.replan.solver.reduce.Reduction;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A finished setup whose work has not arrived does not hold its machine. Its task is planned like any other, and keeps
 * that setup if it still comes first there.
 */
final class FinishedSetups {

    private FinishedSetups() {}

    /** The tasks that must let go of a machine that other work could use. */
    static List<TaskId> idle(Problem p) {
        Reduction reduction = Reduction.behind(p);
        return IntStream.range(0, p.tasks)
                .filter(t -> reduction.hasBegunSetup(t) && (p.before[t].length > 0 || p.release[t] > 0))
                .filter(t -> isOver(reduction, reduction.id(t)) && p.options[t][0] >= 0)
                .filter(t -> IntStream.range(0, p.tasks)
                        .anyMatch(other -> other != t && p.duration(other, p.options[t][0]) >= 0))
                .mapToObj(reduction::id)
                .toList();
    }

    /** Whether a setup has ended since a schedule without its work being due, so that the clock alone has freed a machine. */
    static boolean anySince(Schedule previous, long asOf) {
        return previous.tasks().stream()
                .anyMatch(task -> task.setup() != null
                        && task.setup().until() > previous.asOf()
                        && task.setup().until() <= asOf
                        && task.start() > asOf);
    }

    /** Gives their setups back to those that no other work goes before, and returns them. Tasks are in their plan's order. */
    static List<TaskId> restore(Reduction reduction, List<Task> tasks) {
        Shop shop = reduction.shop();
        List<TaskId> restored = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int at = 0; at < tasks.size(); at++) {
            Task task = tasks.get(at);
            boolean waits = task.state() == Task.State.PLANNED || reduction.begunSetup(task.id()) != null;
            if (waits
                    && task.machine() != null
                    && taken.add(task.machine())
                    && task.setup() == null
                    && isOver(reduction, task.id())
                    && isSetUpAlone(shop, task)) {
                tasks.set(
                        at,
                        new Task(
                                task.id(),
                                task.pieces(),
                                task.machine(),
                                Task.State.RUNNING,
                                reduction.begunSetup(task.id()),
                                task.start(),
                                task.end(),
                                task.pinned(),
                                false,
                                task.uses(),
                                task.pauses()));
                restored.add(task.id());
            }
        }
        return restored;
    }

    /** The tasks whose finished setup the previous schedule had given up already, and warned of. */
    static List<TaskId> lostBefore(Reduction reduction, Schedule previous) {
        return previous.tasks().stream()
                .filter(task -> task.state() == Task.State.PLANNED)
                .map(Task::id)
                .filter(id -> {
                    Span setup = reduction.begunSetup(id);
                    return setup != null && setup.from() < previous.asOf() && setup.until() <= previous.asOf();
                })
                .toList();
    }

    private static boolean isOver(Reduction reduction, TaskId id) {
        Span setup = reduction.begunSetup(id);
        return setup != null && setup.until() <= reduction.shop().asOf();
    }

    /** A load shares its setup, and one with needs lists who did it, so neither can be given back to a single task. */
    private static boolean isSetUpAlone(Shop shop, Task task) {
        Order order = Objects.requireNonNull(shop.orders().get(task.id().order()));
        Machine machine = Objects.requireNonNull(shop.machines().get(task.machine()));
        return order.progress().of(task.id().operation(), task.id().batch()).stage() instanceof Stage.SettingUp setting
                && machine.id().equals(setting.machine())
                && !machine.spec().isOven()
                && order.operation(task.id().operation()).setupNeedsOn(machine).isEmpty();
    }
}

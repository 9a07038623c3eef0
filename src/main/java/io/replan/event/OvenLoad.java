package io.replan.event;

import io.replan.schedule.Task;
import io.replan.shop.MachineSpec;
import io.replan.shop.Order;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.internal.RunningEnds;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The other tasks of the load that a reported task is in. A load has one setup, whichever of its tasks reports it. */
record OvenLoad(TaskAtHand task, @Nullable String machine) {

    boolean isOven() {
        return MachineSpec.of(task.ledger().machine(machine)).isOven();
    }

    /** Whether other work in the oven has begun as this does, at about the event's time. */
    boolean has(Underway other) {
        long began = other.state().stage() instanceof Stage.Running running ? running.start() : other.since();
        return isOven()
                && !other.id().equals(task.id())
                && Math.abs(began - task.ledger().time) <= RunningEnds.LOAD_WINDOW;
    }

    /** The setup that the task joins, or else its own, made long enough for the rest of its planned load. */
    Stage.SettingUp setup(Stage.SettingUp own) {
        if (!isOven()) {
            return own;
        }
        for (Underway other : task.ledger().underwayOn(machine)) {
            if (other.state().stage() instanceof Stage.SettingUp begun
                    && has(other)
                    && other.order().familyOf(other.operation()).equals(task.family())) {
                return new Stage.SettingUp(machine, begun.setupStart(), begun.setupWork(), own.rest());
            }
        }
        long loading = plannedMates().stream()
                .mapToLong(mate -> order(mate).operation(mate.id().operation()).setup())
                .max()
                .orElse(0);
        return new Stage.SettingUp(
                machine,
                own.setupStart(),
                own.setupWork() + Math.max(0, loading - task.operation().setup()),
                own.rest());
    }

    /** The rest of the planned load is being set up too. */
    void share(Stage.SettingUp setup) {
        for (Task mate : isOven() ? plannedMates() : List.<Task>of()) {
            TaskState state =
                    order(mate).progress().of(mate.id().operation(), mate.id().batch());
            task.ledger()
                    .record(
                            mate.id(),
                            mate.pieces(),
                            state.withStage(new Stage.SettingUp(
                                    machine, setup.setupStart(), setup.setupWork(), (Stage.Waiting) state.stage())));
        }
    }

    /** The setup that the load which the task starts with has had, if that was over by then. */
    @Nullable
    Span setupOfMates() {
        return task.ledger().underwayOn(isOven() ? machine : null).stream()
                .filter(this::has)
                .map(other -> other.state().stage() instanceof Stage.Running running ? running.setup() : null)
                .filter(setup -> setup != null && setup.until() <= task.ledger().time)
                .findFirst()
                .orElse(null);
    }

    /** Those that are still waiting. None where the plan is out of date. */
    private List<Task> plannedMates() {
        Task planned = task.ledger().plan.find(task.id());
        if (planned == null
                || !Objects.equals(planned.machine(), machine)
                || task.ledger().plan.isUpset()) {
            return List.of();
        }
        return task.ledger().plan.tasks().stream()
                .filter(mate -> !mate.id().equals(task.id())
                        && Objects.equals(mate.machine(), machine)
                        && mate.begin() == planned.begin()
                        && mate.end() == planned.end())
                .filter(mate ->
                        task.ledger().shop().orders().containsKey(mate.id().order())
                                && order(mate).position(mate.id().operation()) >= 0)
                .filter(mate -> order(mate)
                                .progress()
                                .of(mate.id().operation(), mate.id().batch())
                                .stage()
                        instanceof Stage.Waiting)
                .toList();
    }

    private Order order(Task mate) {
        return task.ledger().order(mate.id().order());
    }
}

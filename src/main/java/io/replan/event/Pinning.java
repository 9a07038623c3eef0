package io.replan.event;

import io.replan.shop.BadInputException;
import io.replan.shop.Pin;
import io.replan.shop.Stage;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Records a dispatcher's pins. Whether a pin can hold is for the planner to say. */
record Pinning(TaskAtHand task) {
    void pin(Pin wish) {
        Stage stage = task.state().stage();
        String machine = wish.machine() == null ? null : task.machine(wish.machine());
        boolean setUpElsewhere =
                stage instanceof Stage.SettingUp setting && machine != null && !machine.equals(setting.machine());
        if (stage instanceof Stage.Done) {
            throw new BadInputException(
                    "data", task.id() + " is done, so it cannot be pinned. Pin work that has not begun.");
        }
        if (stage instanceof Stage.Running || setUpElsewhere) {
            throw new BadInputException(
                    "data",
                    task.id()
                            + " has begun, and begun work never moves. To move what is left, send operation.interrupted first.");
        }
        Pin was = Objects.requireNonNullElse(task.state().pin(), new Pin(null, null));
        replace(machine != null ? machine : was.machine(), wish.start() != null ? wish.start() : was.start());
    }

    void unpin(Event.OperationUnpinned event) {
        Pin was = task.state().pin();
        if (was != null) {
            replace(event.machine() ? null : was.machine(), event.start() ? null : was.start());
        }
    }

    private void replace(@Nullable String machine, @Nullable Long start) {
        Pin pin = machine == null && start == null ? null : new Pin(machine, start);
        if (!Objects.equals(pin, task.state().pin())) {
            task.ledger().record(task.id(), task.size(), task.state().withPin(pin));
            task.ledger().note(Effect.UPSETS_PLAN);
        }
    }
}

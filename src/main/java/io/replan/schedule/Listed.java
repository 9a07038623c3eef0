package io.replan.schedule;

import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;

/** A task of a schedule under inspection, beside what the shop knows of it. */
record Listed(Task task, Order order, int position, TaskState known) {
    Operation operation() {
        return order.operations().get(position);
    }

    String family() {
        return order.familyOf(operation());
    }

    /** Its processing has begun, so its times are facts. */
    boolean isFact() {
        return known.stage() instanceof Stage.Running || known.stage() instanceof Stage.Done;
    }

    /** It goes on from a setup that has begun. */
    boolean isSetUp() {
        return known.stage() instanceof Stage.SettingUp && task.state() == Task.State.RUNNING;
    }

    /** From when its work must be at the machine: a pure changeover may run before that, and loading may not. */
    long needsWorkAt() {
        return operation().setup() > 0 && !isSetUp() ? task.begin() : task.start();
    }
}

package io.replan.event;

import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.shop.internal.Rules;
import org.jspecify.annotations.Nullable;

/** A task whose setup or processing has begun and not ended. */
record Underway(Order order, TaskId id, TaskState state) {
    static boolean covers(Stage stage) {
        return stage instanceof Stage.SettingUp || stage instanceof Stage.Running;
    }

    @Nullable
    String machine() {
        return state.stage() instanceof Stage.Running running
                ? running.machine()
                : ((Stage.SettingUp) state.stage()).machine();
    }

    /** From when its working time is counted. */
    long since() {
        return state.stage() instanceof Stage.Running running
                ? running.since()
                : ((Stage.SettingUp) state.stage()).setupStart();
    }

    Quantity size() {
        return order.progress().sizes().getOrDefault(id.batch(), order.pieces());
    }

    Operation operation() {
        return order.operation(id.operation());
    }

    /** The seconds that all of it takes on its machine. */
    long whole(Ledger ledger) {
        int position = order.position(id.operation());
        return order.operations()
                .get(position)
                .secondsOn(ledger.machine(machine()), order.piecesAt(position, id.batch(), size()));
    }

    /** What would be left of it, if it were taken off its machine at that instant. */
    Stage.Waiting restAt(Ledger ledger, long instant) {
        if (!(state.stage() instanceof Stage.Running running)) {
            return ((Stage.SettingUp) state.stage()).rest();
        }
        long unused = leftAt(running, ledger.timeOn(machine(), order, id), instant);
        if (ledger.rules == Rules.LITERAL) {
            return share(unused, whole(ledger));
        }
        Quantity pieces = order.piecesAt(order.position(id.operation()), id.batch(), size());
        return new Remainder(operation(), ledger.machine(machine()), pieces, state.counted()).whenStopped(unused);
    }

    /** The same progress, counted in other working time: what was worked before {@code instant} stays worked. */
    Stage recounted(WorkingTime was, WorkingTime becomes, long instant) {
        if (state.stage() instanceof Stage.Running running) {
            boolean same = was.between(running.since(), instant) == becomes.between(running.since(), instant);
            return same
                    ? running
                    : new Stage.Running(
                            running.machine(),
                            running.setup(),
                            running.start(),
                            instant,
                            leftAt(running, was, instant));
        }
        Stage.SettingUp setting = (Stage.SettingUp) state.stage();
        long until = Math.min(instant, was.advance(setting.setupStart(), setting.setupWork()));
        long work = setting.setupWork()
                - was.between(setting.setupStart(), until)
                + becomes.between(setting.setupStart(), until);
        return new Stage.SettingUp(setting.machine(), setting.setupStart(), work, setting.rest());
    }

    static Stage.Waiting share(long left, long whole) {
        return left == whole || whole == 0 ? Stage.Waiting.WHOLE : new Stage.Waiting(left, whole);
    }

    static long leftAt(Stage.Running running, WorkingTime time, long instant) {
        return Math.max(0, running.left() - time.between(running.since(), instant));
    }
}

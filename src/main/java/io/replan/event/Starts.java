package io.replan.event;

import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Records that a task's setup or processing has begun. Facts beat the plan: what breaks a rule is recorded, with a warning. */
record Starts(TaskAtHand task) {
    void setup(@Nullable String named) {
        String machine = task.machine(named);
        Stage stage = task.state().stage();
        if (!task.isAssumed() && !isNews(machine)) {
            if (stage instanceof Stage.SettingUp && new OvenLoad(task, machine).isOven()) {
                task.ledger().confirm();
            }
            fillInSetup(machine);
            return;
        }
        Ledger ledger = task.ledger();
        OvenLoad load = new OvenLoad(task, machine);
        Stage.SettingUp setup =
                load.setup(new Stage.SettingUp(machine, ledger.time, setupWork(stage, machine), rest()));
        task.report(setup);
        take(machine, task.operation().setup() > 0);
        load.share(setup);
    }

    void processing(@Nullable String named) {
        String machine = task.machine(named);
        Stage stage = task.state().stage();
        boolean afterSetup = stage instanceof Stage.SettingUp && !task.isOvertaken();
        if (!task.isAssumed() && !afterSetup && !isNews(machine)) {
            fillInStart(machine);
            return;
        }
        long time = task.ledger().time;
        Span setup = setupBefore(machine, time);
        task.report(new Stage.Running(
                machine,
                setup != null ? setup : new OvenLoad(task, machine).setupOfMates(),
                time,
                time,
                rest().secondsLeft(task.whole(machine))));
        take(machine, true);
    }

    /** The setup that the task has had on this machine, ended by that instant at the latest. */
    @Nullable
    Span setupBefore(@Nullable String machine, long start) {
        Stage stage = task.state().stage();
        Span setup = null;
        if (stage instanceof Stage.SettingUp setting) {
            long end = task.ledger()
                    .timeOn(setting.machine(), task.order(), task.id())
                    .advance(setting.setupStart(), setting.setupWork());
            setup = new Span(setting.setupStart(), end);
        } else if (stage instanceof Stage.Running running) {
            setup = running.setup();
        } else if (stage instanceof Stage.Done done) {
            setup = done.setup();
        }
        boolean counts = setup != null
                && setup.from() < Math.min(setup.until(), start)
                && Objects.equals(machine, task.machine(null));
        return counts && setup != null ? new Span(setup.from(), Math.min(setup.until(), start)) : null;
    }

    /** The task takes a machine at the event's time; {@code needsWork} is false for a pure changeover. */
    void take(@Nullable String machine, boolean needsWork) {
        Ledger ledger = task.ledger();
        new Breaches(task).warn(machine, needsWork);

        OvenLoad load = new OvenLoad(task, machine);
        boolean setsUp = ledger.order(task.id().order())
                        .progress()
                        .of(task.id().operation(), task.id().batch())
                        .stage()
                instanceof Stage.SettingUp;
        for (Underway other : ledger.underwayOn(machine)) {
            if (other.id().equals(task.id())
                    || (load.has(other) && setsUp == (other.state().stage() instanceof Stage.SettingUp))) {
                continue;
            }
            if (other.state().stage() instanceof Stage.SettingUp setting && setting.setupStart() <= ledger.time) {
                ledger.restage(other, setting.rest());
                if (task.isFirstReport()
                        && !(load.isOven() && task.state().stage() instanceof Stage.SettingUp)
                        && !hasLetGo(other, setting)) {
                    task.warn(
                            "has taken %s, so the setup of %s there is planned afresh. If that is the wrong machine, retract the event."
                                    .formatted(machine, other.id()));
                }
            } else if (task.isFirstReport()) {
                task.warnOnce(
                        "shared " + machine,
                        "is reported on %s, where %s is under way too. If that has stopped, report its completion or interruption."
                                .formatted(machine, other.id()));
            }
            ledger.note(Effect.UPSETS_PLAN);
        }
        ledger.setUp(machine, task.family(), ledger.time);
    }

    /** False for a report that is repeated, or that newer ones have overtaken. */
    private boolean isNews(@Nullable String machine) {
        Stage stage = task.state().stage();
        if (task.isOvertaken() || stage instanceof Stage.Done) {
            return false;
        }
        return stage instanceof Stage.Waiting
                || !Objects.equals(machine, task.underway().machine());
    }

    /** What is left to do from the event's time. Work that was only assumed to have begun has done nothing. */
    private Stage.Waiting rest() {
        Stage stage = task.state().stage();
        if (!Underway.covers(stage)) {
            return stage instanceof Stage.Waiting waiting ? waiting : Stage.Waiting.WHOLE;
        }
        Underway work = task.underway();
        return work.restAt(task.ledger(), task.isAssumed() ? work.since() : task.ledger().time);
    }

    /** A finished setup whose work has not arrived holds no machine, so the plan itself may put other work first. */
    private boolean hasLetGo(Underway other, Stage.SettingUp setting) {
        Ledger ledger = task.ledger();
        Order order = other.order();
        long end =
                ledger.timeOn(setting.machine(), order, other.id()).advance(setting.setupStart(), setting.setupWork());
        return end <= ledger.time
                && Arrays.stream(order.predecessors(order.position(other.id().operation())))
                        .mapToObj(at -> order.progress()
                                .of(order.operations().get(at).id(), other.id().batch()))
                        .anyMatch(earlier -> !(earlier.stage() instanceof Stage.Done));
    }

    private long setupWork(Stage stage, @Nullable String id) {
        if (stage instanceof Stage.SettingUp setting && Objects.equals(id, setting.machine())) {
            return setting.setupWork();
        }
        Ledger ledger = task.ledger();
        // An assumed setup has changed the machine's family already, so its length is taken from the record.
        Span assumed = setupBefore(id, ledger.now);
        if (assumed != null) {
            return ledger.timeOn(id, task.order(), task.id()).between(assumed.from(), assumed.until());
        }
        Machine machine = ledger.machine(id);
        return task.operation().setup()
                + (machine == null ? 0 : ledger.shop().changeovers().seconds(machine, machine.family(), task.family()));
    }

    /** A setup that is reported after its task's start or end completes the record. */
    private void fillInSetup(@Nullable String machine) {
        long time = task.ledger().time;
        Stage stage = task.state().stage();
        if (!Objects.equals(machine, task.machine(null))) {
            return;
        }
        if (stage instanceof Stage.Running running && running.setup() == null && time < running.start()) {
            task.report(new Stage.Running(
                    machine, new Span(time, running.start()), running.start(), running.since(), running.left()));
        } else if (stage instanceof Stage.Done done && done.setup() == null && time < done.start()) {
            task.report(new Stage.Done(machine, new Span(time, done.start()), done.start(), done.end()));
        }
    }

    /** A start that is reported after its task's progress or end completes the record, and corrects a guessed machine. */
    private void fillInStart(@Nullable String machine) {
        long time = task.ledger().time;
        TaskState state = task.state();
        boolean sameMachine = Objects.equals(machine, task.machine(null));
        if (state.stage() instanceof Stage.Running running
                && time < running.start()
                && (sameMachine || state.goodPieces() != null || running.machine() == null)) {
            task.report(new Stage.Running(machine, setupBefore(machine, time), time, running.since(), running.left()));
        } else if (state.stage() instanceof Stage.Done done
                && time < done.start()
                && (sameMachine || done.start() == done.end())) {
            task.report(new Stage.Done(machine, setupBefore(machine, time), time, done.end()));
        } else {
            if (task.isOvertaken() && !sameMachine) {
                task.warn("has newer reports than this start, which changes nothing.");
            }
            return;
        }
        task.ledger().setUp(machine, task.family(), time);
    }
}

package io.replan.schedule;

import io.replan.shop.Machine;
import io.replan.shop.Pin;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.WorkingTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What holds for each task by itself: facts stand, and planned work gets its machine, its working time and its pin. */
record TaskRules(Inspection inspection, Loads loads) {
    void check(Listed listed) {
        Task task = listed.task();
        Stage stage = listed.known().stage();
        if (stage instanceof Stage.Done done) {
            recorded(task, Task.State.DONE, done.machine(), done.setup(), new Span(done.start(), done.end()));
        } else if (stage instanceof Stage.Running running) {
            Span work = new Span(
                    running.start(),
                    inspection.endOf(
                            listed.order(), task.id().operation(), task.id().batch()));
            recorded(task, Task.State.RUNNING, running.machine(), running.setup(), work);
            require(
                    task.pauses()
                            .equals(inspection.attendance.pauses(
                                    running.machine(), listed.order(), listed.operation(), listed.known(), work)),
                    task,
                    "does not pause when its people are away");
        } else if (stage instanceof Stage.SettingUp setting) {
            if (listed.isSetUp()) {
                begunSetup(listed, setting);
            } else {
                require(
                        setupEnd(listed, setting) <= inspection.shop.asOf()
                                || inspection.warnsOf(task.id().toString()),
                        task,
                        "loses its begun setup without a warning");
                planned(listed);
            }
            processing(listed);
        } else {
            planned(listed);
            processing(listed);
        }
    }

    private void recorded(Task task, Task.State state, @Nullable String machine, @Nullable Span setup, Span work) {
        require(
                task.state() == state,
                task,
                state == Task.State.DONE ? "is done, and not listed so" : "is running, and not listed so");
        require(
                Objects.equals(task.machine(), machine)
                        && Objects.equals(task.setup(), setup)
                        && task.start() == work.from(),
                task,
                "had begun, and moved");
        require(task.end() == work.until(), task, "does not end when its reports say");
    }

    private long setupEnd(Listed listed, Stage.SettingUp setting) {
        return inspection
                .attendance
                .time(setting.machine(), listed.order(), listed.operation(), listed.known())
                .advance(setting.setupStart(), setting.setupWork());
    }

    private void begunSetup(Listed listed, Stage.SettingUp setting) {
        Task task = listed.task();
        require(
                Objects.equals(task.machine(), setting.machine())
                        && new Span(setting.setupStart(), setupEnd(listed, setting)).equals(task.setup()),
                task,
                "had begun its setup, and moved");
    }

    private void planned(Listed listed) {
        Task task = listed.task();
        require(task.state() == Task.State.PLANNED, task, "has not begun, and is not listed as planned");
        require(task.begin() >= inspection.shop.asOf(), task, "is planned in the past");
        Machine machine = inspection.machine(task);
        if ((machine == null && task.machine() != null) || listed.operation().durationOn(machine) == null) {
            inspection.fault(task, "cannot run on " + Objects.requireNonNullElse(task.machine(), "no machine"));
        }
    }

    private void processing(Listed listed) {
        Task task = listed.task();
        WorkingTime time = inspection.worked(listed);
        long work = loads.work(listed);
        require(task.start() >= inspection.shop.asOf(), task, "starts in the past");
        require(
                task.setup() == null || task.setup().until() <= task.start(),
                task,
                "starts before its setup has ended");
        if (task.end() != time.advance(task.start(), work)) {
            inspection.fault(task, "does not get " + work + " s of working time");
        }
        require(work == 0 || time.isOpen(task.start()), task, "starts outside working time");
        require(!listed.operation().unbroken() || task.end() - task.start() == work, task, "is broken by a pause");
        Pin pin = listed.known().pin();
        if (pin != null && !holds(pin, task)) {
            require(inspection.warnsOf(task.id().toString()), task, "leaves its pin without a warning");
        }
    }

    private static boolean holds(Pin pin, Task task) {
        return (pin.machine() == null || pin.machine().equals(task.machine()))
                && (pin.start() == null || pin.start() == task.start());
    }

    private void require(boolean holds, Task task, String fault) {
        if (!holds) {
            inspection.fault(task, fault);
        }
    }
}

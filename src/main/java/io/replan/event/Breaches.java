package io.replan.event;

import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Resource;
import io.replan.shop.Stage;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Warns, once for each, of the rules that reported work breaks and that a dispatcher can do something about. */
record Breaches(TaskAtHand task) {
    /** For work on a machine at the event's time; {@code needsWork} is false for a pure changeover. */
    void warn(@Nullable String id, boolean needsWork) {
        Ledger ledger = task.ledger();
        if (ledger.plan.isRecalled()) {
            return; // They were told of at the time.
        }
        Machine machine = ledger.machine(id);
        if (task.operation().durationOn(machine) == null && !wasOn(id)) {
            task.warn(
                    id == null
                            ? "is reported with no machine, so it holds none in the plan. Report its start with the machine."
                            : "is reported on " + id
                                    + ", which its operation does not list. Add the machine to the operation, or retract the report.");
        }
        if (machine != null
                && machine.downtime().stream()
                        .anyMatch(down -> down.from() < ledger.time && ledger.time < down.until())) {
            task.warnOnce(
                    "down " + id,
                    "is reported on " + id + ", which is down. If the machine works again, send machine.up.");
        }
        if (task.order().progress().held()) {
            task.warnOnce(
                    "held " + task.id(),
                    "is reported while its order is on hold. Stop the work, or send order.resumed.");
        }
        Pin pin = task.state().pin();
        if (pin != null && pin.machine() != null && !pin.machine().equals(id) && !wasOn(id)) {
            task.warn("was pinned to " + pin.machine()
                    + ", and is reported elsewhere. If it must run there, interrupt it and pin it again.");
        }
        if (!task.isFirstReport()) {
            return;
        }
        WorkingTime time = ledger.timeOn(null, task.order(), task.id());
        WorkingTime shifts = machine == null
                ? time
                : time.intersect(ledger.times().offShift(machine).complement());
        if (!shifts.isOpen(ledger.time) && !shifts.isOpen(ledger.time - 1)) {
            task.warnOnce(
                    "overtime " + id,
                    "is reported at " + ledger.shop().localTime(ledger.time)
                            + ", outside working time. If overtime is worked, add it to the calendar.");
        }
        if (needsWork) {
            warnOfSequence(task.order(), ledger);
            warnOfNeeds(ledger);
        }
    }

    private boolean wasOn(@Nullable String machine) {
        TaskState state = task.state();
        return Underway.covers(state.stage())
                ? Objects.equals(machine, task.underway().machine())
                : machine != null && machine.equals(state.notes().lastMachine());
    }

    /** Beginning on the first pieces of a step that is under way is everyday work, and the plan allows for it. */
    private void warnOfSequence(Order order, Ledger ledger) {
        if (order.release() != null && ledger.time < order.release()) {
            task.warn("is reported before its order's release. If that is out of date, change it.");
        }
        Links links = task.operation().links();
        if (links.release() != null && ledger.time < links.release()) {
            task.warn("is reported before its release. If that is out of date, change it.");
        }
        Arrays.stream(order.predecessors(task.position()))
                .mapToObj(order.operations()::get)
                .filter(earlier -> {
                    TaskState state =
                            order.progress().of(earlier.id(), task.id().batch());
                    return state.stage() instanceof Stage.Waiting && state.reportedAt() == null;
                })
                .reduce((first, last) -> last)
                .ifPresent(earlier -> task.warnOnce(
                        "sequence " + order.id(),
                        "is reported before " + earlier.id()
                                + " has begun. If a scan was missed there, report its completion."));
        Stream.concat(order.after().stream(), links.after().stream())
                .filter(id -> !Ledger.isDoneBy(ledger.shop().orders().get(id), ledger.time))
                .forEach(id ->
                        task.warn("is reported before order " + id + " has ended. If that one is done, report it."));
    }

    private void warnOfNeeds(Ledger ledger) {
        task.operation().needs().keySet().forEach(id -> {
            Resource resource = ledger.shop().resources().get(id);
            boolean people = resource != null && resource.people() != null;
            BigDecimal load = ledger.underway().stream()
                    .filter(work -> work.state().stage() instanceof Stage.Running)
                    .filter(work -> !people
                            || ledger.timeOn(work.machine(), work.order(), work.id())
                                    .isOpen(ledger.time))
                    .map(work -> work.order()
                            .operations()
                            .get(work.order().position(work.id().operation()))
                            .needs()
                            .getOrDefault(id, BigDecimal.ZERO))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);

            if (resource != null && load.compareTo(resource.capacity()) > 0) {
                task.warnOnce(
                        "capacity " + id,
                        "is reported while more of " + id
                                + " is in use than its capacity. Report the work that has stopped, or raise the capacity.");
            }
        });
    }
}

package io.replan.event;

import io.replan.shop.Links;
import io.replan.shop.Machine;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Resource;
import io.replan.shop.Stage;
import java.math.BigDecimal;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Warns of the rules that reported work breaks. The work is recorded all the same. */
record Breaches(TaskAtHand task) {
    /** For work on a machine at the event's time; {@code needsWork} is false for a pure changeover. */
    void warn(@Nullable String id, boolean needsWork) {
        Ledger ledger = task.ledger();
        Machine machine = ledger.machine(id);
        if (task.operation().durationOn(machine) == null) {
            task.warn(
                    id == null
                            ? "is reported with no machine."
                            : "is reported on " + id + ", which its operation does not list.");
        }
        if (!ledger.timeOn(id, task.order(), task.id()).isOpen(ledger.time)
                && !ledger.timeOn(id, task.order(), task.id()).isOpen(ledger.time - 1)) {
            task.warn("is reported at " + ledger.shop().localTime(ledger.time) + ", outside working time.");
        }
        if (task.order().progress().held()) {
            task.warn("is reported while its order is on hold.");
        }
        Pin pin = task.state().pin();
        if (pin != null && pin.machine() != null && !pin.machine().equals(id)) {
            task.warn("was pinned to " + pin.machine() + ", and is reported elsewhere.");
        }
        if (needsWork) {
            warnOfSequence(task.order(), ledger);
            warnOfNeeds(ledger);
        }
    }

    private void warnOfSequence(Order order, Ledger ledger) {
        if (order.release() != null && ledger.time < order.release()) {
            task.warn("is reported before its order's release.");
        }
        Links links = task.operation().links();
        if (links.release() != null && ledger.time < links.release()) {
            task.warn("is reported before its release.");
        }
        order.upstream(task.position()).stream()
                .filter(earlier -> !links.overlaps(task.pieces()))
                .mapToObj(order.operations()::get)
                .filter(earlier -> !Ledger.isDoneBy(
                        order.progress().of(earlier.id(), task.id().batch()), ledger.time))
                .reduce((first, last) -> last)
                .ifPresent(earlier -> task.warn("is reported before " + earlier.id() + " has ended."));
        Stream.concat(order.after().stream(), links.after().stream())
                .filter(id -> !Ledger.isDoneBy(ledger.shop().orders().get(id), ledger.time))
                .forEach(id -> task.warn("is reported before order " + id + " has ended."));
    }

    private void warnOfNeeds(Ledger ledger) {
        task.operation().needs().keySet().forEach(id -> {
            BigDecimal load = ledger.underway().stream()
                    .filter(work -> work.state().stage() instanceof Stage.Running)
                    .map(work -> work.order()
                            .operations()
                            .get(work.order().position(work.id().operation()))
                            .needs()
                            .getOrDefault(id, BigDecimal.ZERO))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            Resource resource = ledger.shop().resources().get(id);
            if (resource != null && load.compareTo(resource.capacity()) > 0) {
                task.warn("is reported while more of " + id + " is in use than its capacity.");
            }
        });
    }
}

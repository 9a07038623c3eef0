package io.replan.event;

import io.replan.schedule.Wording;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import io.replan.shop.internal.Rules;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies events to a shop. It is a pure function: the same shop, plan and event always give the same result. */
public final class Events {
    private static final Duration LEAP = Duration.ofDays(7);

    private Events() {}

    /**
     * The shop after an event, or {@link BadInputException} with the reason why the event cannot apply.
     *
     * @param shop null where it is not defined yet
     * @param plan what the floor was last told to do
     * @param time when the event happened
     */
    public static Applied apply(@Nullable Shop shop, LastPlan plan, long time, Event event, ClosedOrders closed) {
        return apply(shop, plan, time, event, closed, Rules.CURRENT);
    }

    /** The same under the rules of some release, for a history that it wrote. */
    public static Applied apply(
            @Nullable Shop shop, LastPlan plan, long time, Event event, ClosedOrders closed, Rules rules) {
        if (shop == null) {
            return define(event, rules);
        }
        if (event instanceof Event.ShopClosed) {
            // A shop may be closed long after its last event.
            Applied last = apply(shop, plan, time, new Event.ClockTicked(true), closed, rules);
            return new Applied(
                    last.shop(),
                    last.effect(),
                    List.of("The shop is closed. This is its last schedule."),
                    last.closed());
        }
        checkClock(shop, time, event);
        Ledger ledger = new Ledger(shop, plan, time, closed, rules);
        warnOfLeap(ledger, shop, event);
        if (time > shop.asOf()) {
            new Pauses(ledger).pass(shop.asOf());
        }
        if (rules != Rules.LITERAL) {
            BatchReview.mend(ledger);
        }
        if (ledger.assumes) {
            new AssumedProgress(ledger, shop.asOf()).advance();
        }
        // A report may say that work which was assumed to be over is not.
        if (!(event instanceof Event.OfTask)) {
            ledger.closeFinished();
        }
        if (!(event instanceof Event.ClockTicked)) {
            ledger.expectNews(() -> dispatch(ledger, event), () -> subject(event), event instanceof Event.OfTask);
        }
        ledger.closeFinished();
        new MachineEvents(ledger).forgetOldOutages();
        new PeopleEvents(ledger).forgetOldAbsence();
        new PeopleAtWork(ledger).settle();
        new MaterialEvents(ledger).warnOfOverdrawn(shop);
        return ledger.result();
    }

    private static void warnOfLeap(Ledger ledger, Shop before, Event event) {
        boolean ownTick = before.policy().wallClock() && event instanceof Event.ClockTicked tick && tick.force();
        if (ledger.time - before.asOf() > LEAP.toSeconds() && !ownTick) {
            ledger.warn(
                    "This event moves the clock by %s, from %s to %s. If its date is wrong, take it back with event.retracted."
                            .formatted(
                                    Wording.length(ledger.time - before.asOf()),
                                    before.localTime(before.asOf()),
                                    before.localTime(ledger.time)));
        }
    }

    private static String subject(Event event) {
        if (event instanceof Event.OfTask report) {
            return "The event about " + report.task();
        }
        if (event instanceof Event.OfOrder about) {
            return "The event about order " + about.id();
        }
        if (event instanceof Event.MachineChanged changed) {
            return "The event about " + changed.machine().id();
        }
        return event instanceof Event.OrdersSynced ? "The list of orders" : "The event";
    }

    private static Applied define(Event event, Rules rules) {
        if (!(event instanceof Event.ShopDefined defined)) {
            throw new BadInputException("subject", "The shop is not defined yet. Send shop.defined first.");
        }
        Shop shop = defined.shop();
        Ledger ledger = new Ledger(shop, LastPlan.NONE, shop.asOf(), ClosedOrders.NONE, rules);
        shop.orders().values().forEach(ledger::put);
        ledger.closeFinished();
        ledger.note(Effect.UPSETS_PLAN);
        new PeopleAtWork(ledger).settle();
        return ledger.result();
    }

    private static void checkClock(Shop shop, long time, Event event) {
        long most = shop.policy().maxClockJump().toSeconds();
        if (time - shop.asOf() > most && !(event instanceof Event.ClockTicked tick && tick.force())) {
            throw new BadInputException(
                    "time",
                    "%s is %s ahead of the shop's clock, and maxClockJump is %s. Check the sender's clock; if the time is right, send clock.ticked with force: true first."
                            .formatted(
                                    Instant.ofEpochSecond(time),
                                    Wording.length(time - shop.asOf()),
                                    Wording.length(most)));
        }
    }

    private static void dispatch(Ledger ledger, Event event) {
        if (event instanceof Event.OfTask report) {
            TaskAtHand.find(ledger, report).ifPresent(task -> {
                if (ledger.rules == Rules.LITERAL) {
                    record(task, report);
                } else {
                    new Evidence(task).weigh(report);
                }
            });
        } else if (event instanceof Event.Retracted) {
            throw new BadInputException("type", "No history is at hand here, so no event can be retracted.");
        } else if (event instanceof Event.OrdersSynced synced) {
            new OrderSync(ledger).apply(synced);
        } else if (event instanceof Event.BatchSplit split) {
            new BatchSplit(ledger).apply(split);
        } else if (event instanceof Event.ShopDefined) {
            throw new BadInputException("type", "The shop exists already. Send shop.changed, or use another subject.");
        } else if (event instanceof Event.ShopChanged changed) {
            new SettingEvents(ledger).change(changed.shop());
        } else if (event instanceof Event.SetupChanged changed) {
            new SettingEvents(ledger).changeSetups(changed.setups());
        } else if (event instanceof Event.ResourceDown down) {
            new PeopleEvents(ledger).down(down.resource(), down.outage());
        } else if (event instanceof Event.ResourceUp up) {
            new PeopleEvents(ledger).up(up.resource(), up.outage());
        } else if (event instanceof Event.MaterialChanged changed) {
            new MaterialEvents(ledger).change(changed);
        } else if (event instanceof Event.MaterialReceived received) {
            new MaterialEvents(ledger).receive(received);
        } else if (event instanceof Event.OrderArrived arrived) {
            new OrderEvents(ledger).arrive(arrived.order());
        } else if (event instanceof Event.OrderChanged changed) {
            new OrderEvents(ledger).change(changed);
        } else if (event instanceof Event.OrderCancelled cancelled) {
            new OrderEvents(ledger).cancel(cancelled.id());
        } else if (event instanceof Event.OrderHeld held) {
            new OrderEvents(ledger).hold(held.id(), true);
        } else if (event instanceof Event.OrderResumed resumed) {
            new OrderEvents(ledger).hold(resumed.id(), false);
        } else {
            dispatch(new MachineEvents(ledger), event);
        }
    }

    private static void dispatch(MachineEvents machines, Event event) {
        if (event instanceof Event.MachineAdded added) {
            machines.add(added.machine());
        } else if (event instanceof Event.MachineChanged changed) {
            machines.change(changed.machine(), changed.namesFamily(), changed.fields());
        } else if (event instanceof Event.MachineRemoved removed) {
            machines.remove(removed.id());
        } else if (event instanceof Event.MachineDown down) {
            machines.down(down.machine(), down.outage());
        } else {
            Event.MachineUp up = (Event.MachineUp) event;
            machines.up(up.machine(), up.outage());
        }
    }

    /** Takes a report at its word. */
    static void record(TaskAtHand task, Event.OfTask event) {
        if (event instanceof Event.SetupStarted started) {
            new Starts(task).setup(started.machine());
        } else if (event instanceof Event.OperationStarted started) {
            new Starts(task).processing(started.machine());
        } else if (event instanceof Event.OperationProgressed progressed) {
            new Reports(task).progress(progressed);
        } else if (event instanceof Event.OperationCompleted completed) {
            new Reports(task).complete(completed);
        } else if (event instanceof Event.OperationInterrupted interrupted) {
            new Reports(task).interrupt(interrupted.remaining());
        } else if (event instanceof Event.OperationPaused paused) {
            new Pauses(task.ledger()).pause(task, paused.until());
        } else if (event instanceof Event.OperationPinned pinned) {
            new Pinning(task).pin(pinned.pin());
        } else {
            new Pinning(task).unpin((Event.OperationUnpinned) event);
        }
    }
}

package io.replan.event;

import io.replan.schedule.Wording;
import io.replan.shop.BadInputException;
import io.replan.shop.Shop;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Applies events to a shop. It is a pure function: the same shop, plan and event always give the same result. */
public final class Events {
    private Events() {}

    /**
     * The shop after an event, or {@link BadInputException} with the reason why the event cannot apply.
     *
     * @param shop null where it is not defined yet
     * @param plan what the floor was last told to do
     * @param time when the event happened
     */
    public static Applied apply(@Nullable Shop shop, LastPlan plan, long time, Event event, ClosedOrders closed) {
        if (shop == null) {
            return define(event);
        }
        checkClock(shop, time, event);
        Ledger ledger = new Ledger(shop, plan, time, closed);
        if (shop.policy().assumesProgress()) {
            new AssumedProgress(ledger, shop.asOf()).advance();
        }
        // A report may say that work which was assumed to be over is not.
        if (!(event instanceof Event.OfTask)) {
            ledger.closeFinished();
        }
        dispatch(ledger, event);
        ledger.closeFinished();
        new MachineEvents(ledger).forgetOldOutages();
        return ledger.result();
    }

    private static Applied define(Event event) {
        if (!(event instanceof Event.ShopDefined defined)) {
            throw new BadInputException("subject", "The shop is not defined yet. Send shop.defined first.");
        }
        Shop shop = defined.shop();
        Ledger ledger = new Ledger(shop, LastPlan.NONE, shop.asOf(), ClosedOrders.NONE);
        shop.orders().values().forEach(ledger::put);
        ledger.closeFinished();
        ledger.note(Effect.UPSETS_PLAN);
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
            TaskAtHand.find(ledger, report).ifPresent(task -> dispatch(task, report));
        } else if (event instanceof Event.ShopDefined) {
            throw new BadInputException("type", "The shop exists already. Send shop.changed, or use another subject.");
        } else if (event instanceof Event.ShopChanged changed) {
            new SettingEvents(ledger).change(changed.shop());
        } else if (event instanceof Event.SetupChanged changed) {
            new SettingEvents(ledger).changeSetups(changed.setups());
        } else if (event instanceof Event.OrderArrived arrived) {
            new OrderEvents(ledger).arrive(arrived.order());
        } else if (event instanceof Event.OrderChanged changed) {
            new OrderEvents(ledger).change(changed.id(), changed.changed());
        } else if (event instanceof Event.OrderCancelled cancelled) {
            new OrderEvents(ledger).cancel(cancelled.id());
        } else if (event instanceof Event.OrderHeld held) {
            new OrderEvents(ledger).hold(held.id(), true);
        } else if (event instanceof Event.OrderResumed resumed) {
            new OrderEvents(ledger).hold(resumed.id(), false);
        } else if (!(event instanceof Event.ClockTicked)) {
            dispatch(new MachineEvents(ledger), event);
        }
    }

    private static void dispatch(MachineEvents machines, Event event) {
        if (event instanceof Event.MachineAdded added) {
            machines.add(added.machine());
        } else if (event instanceof Event.MachineChanged changed) {
            machines.change(changed.machine(), changed.namesFamily());
        } else if (event instanceof Event.MachineRemoved removed) {
            machines.remove(removed.id());
        } else if (event instanceof Event.MachineDown down) {
            machines.down(down.machine(), down.outage());
        } else {
            machines.up(((Event.MachineUp) event).machine());
        }
    }

    private static void dispatch(TaskAtHand task, Event.OfTask event) {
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
        } else if (event instanceof Event.OperationPinned pinned) {
            new Pinning(task).pin(pinned.pin());
        } else {
            new Pinning(task).unpin((Event.OperationUnpinned) event);
        }
    }
}

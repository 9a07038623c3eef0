package io.replan.event;

import io.replan.schedule.Cause;
import io.replan.shop.BadInputException;
import io.replan.shop.Changeover;
import io.replan.shop.Downtime;
import io.replan.shop.Machine;
import io.replan.shop.Material;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to a shop: one record for each event type of the contract, with its data read into the shop's
 * terms. Instants are epoch seconds and lengths are seconds. When it happened is given beside it.
 */
public sealed interface Event {
    /** The orders that must be known, open or closed, for it to apply. */
    default List<String> ordersNeeded() {
        return List.of();
    }

    /**
     * The fields that an event sets.
     *
     * @param overruled those to which it gives other values than a newer event has; it leaves them alone
     */
    record Fields(List<String> set, List<String> overruled) {
        public static final Fields UNKNOWN = new Fields(List.of(), List.of());
    }

    /** The first event of a shop. */
    record ShopDefined(Shop shop) implements Event {}

    /** The shop with the changed settings, calendars and resources in place. */
    record ShopChanged(Shop shop) implements Event {}

    /** The last event of a shop: planning ends. */
    record ShopClosed() implements Event {}

    /** A new order. */
    record OrderArrived(Order order) implements Event {
        @Override
        public List<String> ordersNeeded() {
            return order.awaited().stream().filter(id -> !id.equals(order.id())).toList();
        }
    }

    /** An event about one order that has arrived. */
    sealed interface OfOrder extends Event {
        String id();

        @Override
        default List<String> ordersNeeded() {
            return List.of(id());
        }
    }

    /**
     * New fields for an order.
     *
     * @param changed the order with the fields replaced; null where the shop has no such open order
     */
    record OrderChanged(String id, @Nullable Order changed, Fields fields) implements OfOrder {
        public OrderChanged(String id, @Nullable Order changed) {
            this(id, changed, Fields.UNKNOWN);
        }

        @Override
        public List<String> ordersNeeded() {
            // What a changed order already waited for may be known from a state alone, and from no event.
            return changed == null
                    ? List.of(id)
                    : fields.set().contains("after") || fields.set().contains("operations")
                            ? changed.awaited()
                            : List.of();
        }
    }

    /**
     * The orders as an ERP exports them.
     *
     * @param missing how the open orders that are not listed leave; null where they stay
     * @param faults of the orders that could not be read; they are named together with those that cannot apply
     */
    record OrdersSynced(List<Listed> orders, @Nullable Closure missing, List<BadInputException.Fault> faults)
            implements Event {
        /**
         * One order of the list.
         *
         * @param order with the fields replaced; null where it is closed or could not be read
         */
        public record Listed(String id, @Nullable Order order, Fields fields) {}

        @Override
        public List<String> ordersNeeded() {
            Set<String> listed = orders.stream().map(Listed::id).collect(Collectors.toSet());
            return !faults.isEmpty()
                    ? List.of()
                    : orders.stream()
                            .map(Listed::order)
                            .filter(Objects::nonNull)
                            .flatMap(order -> order.awaited().stream())
                            .filter(id -> !listed.contains(id))
                            .toList();
        }
    }

    /** Takes back an earlier event. It needs the shop's history, so {@link Events} cannot apply it. */
    record Retracted(Cause event) implements Event {}

    /** So many pieces of a batch, not yet counted at its current operation, become a batch of their own. */
    record BatchSplit(String id, int batch, Quantity pieces) implements OfOrder {}

    /** The order is not wanted any more. */
    record OrderCancelled(String id) implements OfOrder {}

    /** No more of the order may begin. */
    record OrderHeld(String id) implements OfOrder {}

    /** A held order may go on. */
    record OrderResumed(String id) implements OfOrder {}

    /** A new machine. */
    record MachineAdded(Machine machine) implements Event {}

    /**
     * New fields for a machine.
     *
     * @param machine the machine with the fields replaced
     * @param namesFamily the event says what the machine is set up for, even if that is what was known
     */
    record MachineChanged(Machine machine, boolean namesFamily, Fields fields) implements Event {
        public MachineChanged(Machine machine, boolean namesFamily) {
            this(machine, namesFamily, Fields.UNKNOWN);
        }
    }

    /** The machine leaves the shop. */
    record MachineRemoved(String id) implements Event {}

    /** An outage, past, present or planned. */
    record MachineDown(String machine, Downtime outage) implements Event {}

    /** The outage with this id ends or is called off; with no id, all that are going on end. */
    record MachineUp(String machine, @Nullable String outage) implements Event {
        public MachineUp(String machine) {
            this(machine, null);
        }
    }

    /** An absence of people: past, present or planned. */
    record ResourceDown(String resource, Downtime outage) implements Event {}

    /** The people's present absence ends, or the one with this id ends or is called off. */
    record ResourceUp(String resource, @Nullable String outage) implements Event {}

    /** A count of a material at the event's time, new receipts, or both. What is null stays. */
    record MaterialChanged(
            String id, @Nullable BigDecimal stock, @Nullable List<Material.Receipt> receipts) implements Event {}

    /** A delivery; {@code receipt} is null where it fulfils none that was expected. */
    record MaterialReceived(
            String material, BigDecimal quantity, @Nullable String receipt) implements Event {}

    /** Changeover rows, each replacing that with the same machine, from and to. */
    record SetupChanged(List<Changeover> setups) implements Event {}

    /** Time has passed; {@code force} lets it exceed the policy's {@code maxClockJump}. */
    record ClockTicked(boolean force) implements Event {}

    /** An event about one task. */
    sealed interface OfTask extends Event {
        TaskId task();

        @Override
        default List<String> ordersNeeded() {
            return List.of(task().order());
        }
    }

    /** The task stands still on its machine; {@code until} is null while that is not known. */
    record OperationPaused(TaskId task, @Nullable Long until) implements OfTask {}

    /** The task's setup has begun; {@code machine} is null where none is named. */
    record SetupStarted(TaskId task, @Nullable String machine) implements OfTask {}

    /** The task's processing has begun; {@code machine} is null where none is named. */
    record OperationStarted(TaskId task, @Nullable String machine) implements OfTask {}

    /** The pieces that a task has made so far. What is not reported is null. */
    record Counts(@Nullable Quantity good, @Nullable Quantity scrap) {
        private static Counts whole(@Nullable Integer good, @Nullable Integer scrap) {
            return new Counts(good == null ? null : Quantity.of(good), scrap == null ? null : Quantity.of(scrap));
        }

        private static @Nullable Integer roundedUp(@Nullable Quantity count) {
            return count == null ? null : count.roundedUp();
        }
    }

    /** How far the task has come: the working time left, or counts so far. What is not reported is null. */
    record OperationProgressed(TaskId task, @Nullable Long remaining, Counts counts) implements OfTask {
        /** With counts of whole pieces. */
        public OperationProgressed(
                TaskId task, @Nullable Long remaining, @Nullable Integer good, @Nullable Integer scrap) {
            this(task, remaining, Counts.whole(good, scrap));
        }

        /** @deprecated rounds up; use {@link #counts} */
        @Deprecated
        public @Nullable Integer good() {
            return Counts.roundedUp(counts.good());
        }

        /** @deprecated rounds up; use {@link #counts} */
        @Deprecated
        public @Nullable Integer scrap() {
            return Counts.roundedUp(counts.scrap());
        }
    }

    /** The task has ended. What is not reported is null. */
    record OperationCompleted(TaskId task, @Nullable String machine, Counts counts) implements OfTask {
        /** With counts of whole pieces. */
        public OperationCompleted(
                TaskId task, @Nullable String machine, @Nullable Integer good, @Nullable Integer scrap) {
            this(task, machine, Counts.whole(good, scrap));
        }

        /** @deprecated rounds up; use {@link #counts} */
        @Deprecated
        public @Nullable Integer good() {
            return Counts.roundedUp(counts.good());
        }

        /** @deprecated rounds up; use {@link #counts} */
        @Deprecated
        public @Nullable Integer scrap() {
            return Counts.roundedUp(counts.scrap());
        }
    }

    /** The task has left its machine unfinished; {@code remaining} is the time that it would still have taken there. */
    record OperationInterrupted(TaskId task, @Nullable Long remaining) implements OfTask {}

    /** The parts of {@code pin} that are not null replace those of an earlier pin. */
    record OperationPinned(TaskId task, Pin pin) implements OfTask {}

    /** Lets go of a pin's machine, its start, or both. An event that names neither lets go of both. */
    record OperationUnpinned(TaskId task, boolean machine, boolean start) implements OfTask {}
}

package io.replan.solver.reduce;

import io.replan.schedule.Blocked;
import io.replan.schedule.Task;
import io.replan.schedule.internal.FirstLots;
import io.replan.shop.Links;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Pin;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts the tasks of one order, batch by batch along its route. */
final class OrderClassifier {
    private static final int[] NO_STEPS = {};

    /**
     * What a step of a batch means for the steps that follow it.
     *
     * @param decided null where it is open or blocked
     * @param over when it and the decided work that it should have waited for have ended
     * @param open itself where it is open; else the open steps that it should have waited for
     * @param obstacle why its successors are blocked, or null
     */
    private record Step(
            @Nullable Task decided,
            long over,
            int[] open,
            @Nullable String obstacle) {}

    private final TaskClassifier all;
    private final Shop shop;
    private final Fleet fleet;
    private final Decisions decisions;
    private final Order order;
    private final long release;
    private final @Nullable String orderObstacle;
    private long settledEnd;
    private long firstStart = Span.FOREVER;
    private boolean counts = true;

    OrderClassifier(TaskClassifier all, Order order) {
        this.all = all;
        this.order = order;
        shop = all.shop;
        fleet = all.fleet;
        decisions = all.decisions;
        settledEnd = shop.asOf();
        release = entry(shop.asOf(), order.release(), order.after());
        orderObstacle = order.progress().held() ? "order " + order.id() + " is on hold" : blockedAmong(order.after());
    }

    private long entry(long earliest, @Nullable Long released, List<String> after) {
        long entry = released == null ? earliest : Math.max(earliest, released);
        for (String id : after) {
            OpenOrder earlier = all.byId.get(id);
            entry = earlier == null ? entry : Math.max(entry, earlier.settledEnd());
        }
        return entry;
    }

    private @Nullable String blockedAmong(List<String> after) {
        String obstacle = null;
        for (String id : after) {
            OpenOrder earlier = all.byId.get(id);
            obstacle =
                    earlier == null || earlier.counts() ? obstacle : "it waits for order " + id + ", which is blocked";
        }
        return obstacle;
    }

    OpenOrder through(Map<Integer, Quantity> committedBatches) {
        Map<Integer, Quantity> batches = order.progress().sizes();
        if (!committedBatches.isEmpty()) {
            batches = new TreeMap<>(committedBatches);
            batches.putAll(order.progress().sizes());
        }
        List<OpenTask> fixed = new ArrayList<>();
        batches.forEach((number, size) -> fixed.addAll(batch(number, size, false)));
        Quantity free = order.pieces().less(Quantity.sum(batches.values()));
        Sizing sizing = Sizing.of(order, free, largestLoad());
        int[] sizes = sizing.free() == 0 ? NO_STEPS : freeSizes(sizing, batches.keySet());
        List<Quantity> pieces = sizing.free() == 0
                ? Sizing.fixed(order, free)
                : Arrays.stream(sizes).mapToObj(sizing.grain()::times).toList();
        List<List<OpenTask>> routes = new ArrayList<>(pieces.size());
        int number = 0;
        for (Quantity size : pieces) {
            number = OpenOrder.nextNumber(batches.keySet(), number);
            routes.add(batch(number, size, sizing.hasChoice()));
        }
        if (!counts || sizes.length == 0) {
            routes.forEach(fixed::addAll);
            return new OpenOrder(
                    order, fixed, List.of(), Sizing.FIXED, NO_STEPS, batches.keySet(), counts, settledEnd, firstStart);
        }
        return new OpenOrder(
                order, fixed, routes.get(0), sizing, sizes, batches.keySet(), true, settledEnd, firstStart);
    }

    private @Nullable Quantity largestLoad() {
        return !fleet.hasOvens || order.smallestBatch() == null
                ? null
                : order.operations().stream()
                        .map(fleet::largestLoad)
                        .filter(Objects::nonNull)
                        .min(Quantity::compareTo)
                        .orElse(null);
    }

    private int[] freeSizes(Sizing sizing, Set<Integer> fixedNumbers) {
        int[] wanted = decisions.sizes().get(order.id());
        if (wanted != null) {
            // The wanted sizes were given before any batch was committed, so those that now are must be left out.
            long grain = Sizing.of(order, order.freePieces(), null).grain().thousandths();
            IntStream.Builder left = IntStream.builder();
            int number = 0;
            for (int size : wanted) {
                number = OpenOrder.nextNumber(order.progress().sizes().keySet(), number);
                if (!fixedNumbers.contains(number)) {
                    left.add((int) (size * grain / sizing.grain().thousandths()));
                }
            }
            int[] kept = left.build().toArray();
            if (sizing.allows(kept)) {
                return kept;
            }
        }
        return sizing.fewest() == 1 ? new int[] {sizing.free()} : Batches.even(sizing.free(), sizing.fewest());
    }

    /** The open tasks of a batch. One that may be resized keeps the ovens that only a smaller batch fits. */
    private List<OpenTask> batch(int number, Quantity size, boolean resizable) {
        List<OpenTask> open = new ArrayList<>(order.operations().size());
        Step[] steps = new Step[order.operations().size()];
        for (int at = 0; at < steps.length; at++) {
            Operation operation = order.operations().get(at);
            TaskId id = new TaskId(order.id(), operation.id(), number);
            int[] predecessors = order.predecessors(at);
            String inherited = null;
            for (int earlier : predecessors) {
                inherited = inherited != null ? inherited : steps[earlier].obstacle();
            }
            Task known = all.begun.tasks.getOrDefault(id, decisions.committed().get(id));
            if (known != null && known.end() != WorkingTime.NEVER) {
                steps[at] = decided(known, steps, predecessors, inherited);
                continue;
            }
            inherited = orderObstacle != null ? orderObstacle : inherited;
            String cause = known != null ? all.obstacles.stalled(known.machine(), order, operation, number) : inherited;
            cause = cause != null ? cause : blockedAmong(operation.links().after());
            if (cause == null) {
                Quantity pieces = order.piecesAt(at, number, size);
                cause = addOpen(
                        id, at, pieces, supply(operation.links(), pieces, steps, predecessors), resizable, open);
            }
            if (cause != null) {
                counts = false;
                all.blocked.add(new Blocked(order.id(), operation.id(), cause));
                inherited = inherited != null
                        ? inherited
                        : "it waits for " + operation.id() + ", which is blocked: " + cause;
            }
            steps[at] = new Step(null, Long.MIN_VALUE, new int[] {at}, inherited);
        }
        return open;
    }

    private Step decided(Task task, Step[] steps, int[] predecessors, @Nullable String obstacle) {
        settledEnd = Math.max(settledEnd, task.end());
        firstStart = Math.min(firstStart, task.start());
        if (!all.begun.tasks.containsKey(task.id())) {
            if (task.state() == Task.State.PLANNED && all.state(task).stage() instanceof Stage.SettingUp) {
                warnOfLostSetup(task.id());
            }
            return new Step(task, task.end(), NO_STEPS, obstacle);
        }
        all.decided.add(task);
        long over = task.end();
        int[] open = NO_STEPS;
        for (int earlier : predecessors) {
            over = Math.max(over, steps[earlier].over());
            open = union(open, steps[earlier].open());
        }
        return new Step(task, over, open, obstacle);
    }

    private OpenTask.Supply supply(Links links, Quantity pieces, Step[] steps, int[] predecessors) {
        long arrival = entry(release, links.release(), links.after());
        long latestStart = Span.FOREVER;
        long lastLot = shop.asOf();
        int[] direct = NO_STEPS;
        int[] skipped = NO_STEPS;
        for (int earlier : predecessors) {
            Step step = steps[earlier];
            Task supplier = step.decided();
            if (supplier == null) {
                direct = union(direct, step.open());
                continue;
            }
            if (links.overlaps(pieces)) {
                arrival = Math.max(
                        arrival, FirstLots.readyAt(shop, all.times, supplier, links, pieces) + links.minWait());
                lastLot = Math.max(lastLot, supplier.end() + links.minWait());
            } else {
                arrival = Math.max(arrival, Math.max(step.over(), supplier.end() + links.minWait()));
                skipped = union(skipped, step.open());
            }
            latestStart =
                    links.maxWait() == null ? latestStart : Math.min(latestStart, supplier.end() + links.maxWait());
        }
        return new OpenTask.Supply(direct, skipped, arrival, latestStart, lastLot);
    }

    private static int[] union(int[] some, int[] more) {
        if (some.length == 0 || more.length == 0) {
            return some.length == 0 ? more : some;
        }
        return IntStream.concat(Arrays.stream(some), Arrays.stream(more))
                .distinct()
                .toArray();
    }

    /** Adds a task that is still to be timed, or returns why it cannot be. */
    private @Nullable String addOpen(
            TaskId id, int step, Quantity pieces, OpenTask.Supply supply, boolean resizable, List<OpenTask> open) {
        Operation operation = order.operations().get(step);
        TaskState state = order.progress().of(operation.id(), id.batch());
        Stage.Waiting rest =
                state.stage() instanceof Stage.SettingUp setting ? setting.rest() : (Stage.Waiting) state.stage();
        Span setup = decisions.abandoned().contains(id) ? null : all.begun.setups.get(id);
        Choice choice = fleet.choice(operation);
        int claimed = Problem.NO_MACHINE;
        if (state.stage() instanceof Stage.SettingUp setting && setup != null) {
            claimed = fleet.place(setting.machine());
            if (setup.until() == WorkingTime.NEVER || (claimed >= 0 && !fleet.canWork(claimed))) {
                return all.obstacles.stalled(setting.machine(), order, operation, id.batch());
            }
            choice = fleet.only(operation, claimed);
        }
        Choice able = all.teams.staffed(order, operation, choice, setup == null);
        Choice roomy = fleet.hasOvens ? able.only(m -> fleet.holds(m, operation, pieces)) : able;
        String cause = all.obstacles.before(order, operation, pieces, choice, able, roomy);
        cause = cause != null ? cause : decisions.unplaceable().apply(id);
        if (cause != null) {
            return cause;
        }
        if (setup != null) {
            all.openSetups.add(all.begun.setupAsTask(id, pieces, setup));
            if (claimed >= 0) {
                fleet.prepared[claimed] = true;
                fleet.freeAt[claimed] = Math.max(fleet.freeAt[claimed], setup.until());
            }
        } else if (state.stage() instanceof Stage.SettingUp) {
            warnOfLostSetup(id);
        }
        open.add(new OpenTask(
                order,
                step,
                id.batch(),
                pieces,
                rest,
                pinned(resizable ? able : roomy, state.pin()),
                setup == null ? supply : supply.notBefore(setup.until()),
                state.pin(),
                setup));
        return null;
    }

    private void warnOfLostSetup(TaskId id) {
        all.warnings.add(Reduction.lostSetup(id));
    }

    /** The machines, or only the pinned one where that is among them. */
    private Choice pinned(Choice choice, @Nullable Pin pin) {
        int m = pin == null ? Problem.NO_MACHINE : fleet.place(pin.machine());
        return m >= 0 && Arrays.binarySearch(choice.machines(), m) >= 0 ? choice.only(option -> option == m) : choice;
    }
}

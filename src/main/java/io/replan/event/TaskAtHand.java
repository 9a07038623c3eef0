package io.replan.event;

import static java.util.Objects.requireNonNull;

import io.replan.schedule.Task;
import io.replan.shop.BadInputException;
import io.replan.shop.Machine;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Span;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.TaskState;
import io.replan.shop.WorkingTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The task that an event is about, as it stood before the event.
 *
 * @param size of its batch
 */
record TaskAtHand(Ledger ledger, TaskId id, Order order, int position, Quantity size, TaskState state) {
    /** Empty where the event is a late or repeated report on a finished order, which changes nothing. */
    static Optional<TaskAtHand> find(Ledger ledger, Event.OfTask event) {
        TaskId id = event.task();
        Order order = ledger.shop().orders().get(id.order());
        if (order == null) {
            Closure closure = ledger.closure(id.order());
            if (closure != Closure.FINISHED
                    || (event instanceof Event.OperationPinned
                            && !ledger.shop().policy().assumesProgress())) {
                throw OrderEvents.notOpen("data.order", id.order(), closure);
            }
            ledger.warnOnce(
                    "finished " + id.order(),
                    OrderEvents.staysClosed(id.order(), closure) + " The event about " + id
                            + " changes nothing. If the order is not finished, retract its last completion.");
            return Optional.empty();
        }
        int position = order.position(id.operation());
        if (position < 0) {
            throw new BadInputException(
                    "data.operation",
                    "Order \"%s\" has no operation \"%s\". Name one of: %s."
                            .formatted(
                                    order.id(),
                                    id.operation(),
                                    order.operations().stream()
                                            .map(Operation::id)
                                            .collect(Collectors.joining(", "))));
        }
        return Optional.of(new TaskAtHand(
                ledger,
                id,
                order,
                position,
                size(ledger, order, id.batch()),
                order.progress().of(id.operation(), id.batch())));
    }

    /** A batch's task at the first operation. */
    static TaskAtHand first(Ledger ledger, Order order, int batch) {
        String operation = order.operations().get(0).id();
        return new TaskAtHand(
                ledger,
                new TaskId(order.id(), operation, batch),
                order,
                0,
                size(ledger, order, batch),
                order.progress().of(operation, batch));
    }

    /** A batch that is not fixed yet has the size that the floor was told. */
    private static Quantity size(Ledger ledger, Order order, int batch) {
        Map<Integer, Quantity> fixed = order.progress().sizes();
        if (fixed.containsKey(batch)) {
            return fixed.get(batch);
        }
        Quantity free = order.freePieces();
        if (batch == 1 && fixed.isEmpty() && order.smallestBatch() == null && order.largestBatch() == null) {
            return free;
        }
        Optional<Task> planned = ledger.plan.tasksOf(order.id()).stream()
                .filter(task -> task.id().batch() == batch)
                .findFirst();
        if (!free.isZero() && planned.isPresent()) {
            return order.smallestBatch() == null
                    ? fullBatch(order, planned.get().pieces())
                    : free.min(planned.get().pieces());
        }
        if (!free.isZero() && IntStream.range(1, batch).allMatch(fixed::containsKey)) {
            return free.min(Objects.requireNonNullElse(order.largestBatch(), free));
        }
        throw new BadInputException(
                "data.batch",
                "Order \"%s\" has no batch %d. Use a batch number from the latest schedule."
                        .formatted(order.id(), batch));
    }

    /** An order that the planner may not split is one batch, or has full batches and one for the rest. */
    private static Quantity fullBatch(Order order, Quantity planned) {
        return order.largestBatch() == null
                ? order.freePieces()
                : order.freePieces().min(planned);
    }

    /** The same task, as it stands in the ledger now. */
    TaskAtHand again() {
        return at(position);
    }

    /** The task of the same batch at a place in the route, as it stands in the ledger now. */
    TaskAtHand at(int place) {
        Order now = ledger.order(id.order());
        String operation = now.operations().get(place).id();
        return new TaskAtHand(
                ledger,
                new TaskId(id.order(), operation, id.batch()),
                now,
                place,
                now.progress().sizes().getOrDefault(id.batch(), size),
                now.progress().of(operation, id.batch()));
    }

    /** Replaces what is known of it, which upsets the plan. */
    TaskAtHand become(TaskState changed) {
        ledger.record(id, size, changed);
        ledger.note(Effect.UPSETS_PLAN);
        return again();
    }

    /** Nothing has been reported of it before. */
    boolean isFirstReport() {
        return state.reportedAt() == null;
    }

    Remainder remainder(@Nullable String machine) {
        return new Remainder(operation(), ledger.machine(machine), pieces(), state.counted());
    }

    /** What it sets its machine up for. */
    String family() {
        return order.familyOf(operation());
    }

    Operation operation() {
        return order.operations().get(position);
    }

    Quantity pieces() {
        return order.piecesAt(position, id.batch(), size);
    }

    /** The seconds that all of it takes on a machine. */
    long whole(@Nullable String machine) {
        return operation().secondsOn(ledger.machine(machine), pieces());
    }

    /** Only for a task that is under way. */
    Underway underway() {
        return new Underway(order, id, state);
    }

    /** A newer report on it has been applied already. */
    boolean isOvertaken() {
        return state.reportedAt() != null && ledger.time < state.reportedAt();
    }

    /** Its stage comes from the plan, and not from the floor, so any report corrects it. */
    boolean isAssumed() {
        if (!ledger.shop().policy().assumes(operation()) || state.stage() instanceof Stage.Waiting) {
            return false;
        }
        Stage stage = state.stage();
        long reached = stage instanceof Stage.Done done
                ? done.end()
                : stage instanceof Stage.Running running
                        ? running.start()
                        : underway().since();
        return state.reportedAt() == null || state.reportedAt() < reached;
    }

    /** The machine that a report names; failing that, the one that the task is on, was planned on, or can use. */
    @Nullable
    String machine(@Nullable String named) {
        if (named != null) {
            return ledger.knownMachine(named, "data.machine").id();
        }
        if (state.stage() instanceof Stage.Done done) {
            return done.machine();
        }
        if (Underway.covers(state.stage())) {
            return underway().machine();
        }
        if (!operation().needsMachine() && ledger.plan.isRecalled()) {
            return null;
        }
        Task planned = ledger.plan.find(id);
        return planned != null && ledger.machine(planned.machine()) != null ? planned.machine() : onlyMachine();
    }

    /** The one machine that can do it; null where there are more, or none. */
    @Nullable
    String onlyMachine() {
        List<String> able = ledger.shop().machines().values().stream()
                .filter(machine -> operation().durationOn(machine) != null)
                .map(Machine::id)
                .toList();
        return able.size() == 1 ? able.get(0) : null;
    }

    /** Records a report that leaves the counts as they are. */
    void report(Stage stage) {
        report(stage, state.goodPieces(), state.scrapPieces());
    }

    void report(Stage stage, @Nullable Quantity good, Quantity scrap) {
        boolean begun = stage instanceof Stage.Running || stage instanceof Stage.Done;
        long newest = isOvertaken() ? requireNonNull(state.reportedAt()) : ledger.time;
        ledger.record(id, size, new TaskState(stage, good, scrap, begun ? null : state.pin(), newest, state.notes()));
        Order after = requireNonNull(ledger.shop().orders().get(id.order()));
        boolean sameYield =
                after.piecesFrom(position, id.batch(), size).equals(order.piecesFrom(position, id.batch(), size));
        // Fetching a recalled plan is slow, and only assumed work depends on whether it is upset.
        if ((ledger.plan.isRecalled() && !ledger.assumes)
                || !sameYield
                || !(stage.equals(state.stage()) || isAsPlanned(stage))) {
            ledger.note(Effect.UPSETS_PLAN);
        }
    }

    void warnOnce(String cause, String what) {
        ledger.warnOnce(cause, id + " " + what);
    }

    void warn(String what) {
        ledger.warn(id + " " + what);
    }

    private boolean isAsPlanned(Stage stage) {
        Task planned = ledger.plan.find(id);
        if (planned == null) {
            return false;
        }
        WorkingTime time = ledger.timeOn(planned.machine(), order, id);
        if (stage instanceof Stage.SettingUp setting) {
            Span setup = new Span(setting.setupStart(), time.advance(setting.setupStart(), setting.setupWork()));
            return matches(planned, setting.machine(), setup, planned.start(), planned.end());
        }
        if (stage instanceof Stage.Running running) {
            return matches(
                    planned,
                    running.machine(),
                    running.setup(),
                    running.start(),
                    time.advance(running.since(), running.left()));
        }
        return stage instanceof Stage.Done done
                && matches(planned, done.machine(), done.setup(), done.start(), done.end());
    }

    private static boolean matches(Task planned, @Nullable String machine, @Nullable Span setup, long start, long end) {
        return Objects.equals(planned.machine(), machine)
                && Objects.equals(planned.setup(), setup)
                && planned.start() == start
                && planned.end() == end;
    }
}

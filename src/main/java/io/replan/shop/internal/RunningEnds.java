package io.replan.shop.internal;

import static java.util.Objects.requireNonNull;

import io.replan.shop.Machine;
import io.replan.shop.MachineSpec;
import io.replan.shop.Operation;
import io.replan.shop.Order;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Stage;
import io.replan.shop.TaskId;
import io.replan.shop.WorkingTime;
import io.replan.shop.WorkingTimes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * When running work is expected to end. It needs the working time that is left of it, and it cannot end before the
 * operations that it waits for have, and one more piece or transfer lot has gone through it. For one thread.
 */
public final class RunningEnds {
    /** Tasks whose reported starts in an oven lie within so many seconds are one load. */
    public static final long LOAD_WINDOW = 300;

    private final Shop shop;
    private final WorkingTimes times;
    private final Rules rules;
    private final Attendance attendance;
    private @Nullable Map<TaskId, Long> loadEnds;
    private @Nullable Map<String, Long> busyUntil;

    public RunningEnds(Shop shop, WorkingTimes times, Rules rules) {
        this.shop = shop;
        this.times = times;
        this.rules = rules;
        attendance = new Attendance(shop, times);
    }

    /** Of a task that is running. It may be before the shop's clock, or {@link WorkingTime#NEVER}. */
    public long of(Order order, int position, int batch) {
        Machine machine = machine(((Stage.Running) stage(order, position, batch)).machine());
        return MachineSpec.of(machine).isOven()
                ? requireNonNull(loadEnds()
                        .get(new TaskId(
                                order.id(), order.operations().get(position).id(), batch)))
                : outsideLoad(order, position, batch);
    }

    private record InOven(TaskId id, long start, long end) {}

    /** A load ends with its longest task. */
    private Map<TaskId, Long> loadEnds() {
        if (loadEnds == null) {
            Map<String, List<InOven>> ovens = new HashMap<>();
            for (Order order : shop.orders().values()) {
                order.progress().tasks().forEach((step, state) -> {
                    int position = order.position(step.operation());
                    if (state.stage() instanceof Stage.Running running
                            && position >= 0
                            && MachineSpec.of(machine(running.machine())).isOven()) {
                        ovens.computeIfAbsent(requireNonNull(running.machine()), unused -> new ArrayList<>())
                                .add(new InOven(
                                        new TaskId(order.id(), step.operation(), step.batch()),
                                        running.start(),
                                        outsideLoad(order, position, step.batch())));
                    }
                });
            }
            Map<TaskId, Long> ends = new HashMap<>();
            for (List<InOven> left : ovens.values()) {
                while (!left.isEmpty()) {
                    long closed = left.stream().mapToLong(InOven::start).min().orElseThrow() + LOAD_WINDOW;
                    List<InOven> load =
                            left.stream().filter(task -> task.start() <= closed).toList();
                    long end = load.stream().mapToLong(InOven::end).max().orElseThrow();
                    load.forEach(task -> ends.put(task.id(), end));
                    left.removeIf(task -> task.start() <= closed);
                }
            }
            loadEnds = ends;
        }
        return loadEnds;
    }

    private WorkingTime time(Order order, int position, int batch, @Nullable String machine) {
        Operation operation = order.operations().get(position);
        return attendance.time(machine, order, operation, order.progress().of(operation.id(), batch));
    }

    private long outsideLoad(Order order, int position, int batch) {
        if (rules == Rules.LITERAL || position == 0) {
            return byItself(order, position, batch);
        }
        long[] ends = new long[position + 1];
        order.upstream(position).stream().forEach(at -> ends[at] = earliestEnd(order, at, batch, ends));
        return running(order, position, batch, ends);
    }

    private long running(Order order, int position, int batch, long[] ends) {
        Stage.Running running = (Stage.Running) stage(order, position, batch);
        long own = byItself(order, position, batch);
        // Blocked work blocks its order, and need not hold up this machine too. A report since an end is the better
        // word.
        OptionalLong supplied = order.upstream(position).stream()
                .filter(at -> !(stage(order, at, batch) instanceof Stage.Done done) || done.end() > running.since())
                .mapToLong(at -> ends[at])
                .filter(end -> end != WorkingTime.NEVER)
                .max();
        return supplied.isEmpty() ? own : Math.max(own, lastLotEnd(order, position, batch, supplied.getAsLong()));
    }

    /** When a running task can end, if its last pieces are ready at {@code supplied}. */
    public long lastLotEnd(Order order, int position, int batch, long supplied) {
        Stage.Running running = (Stage.Running) stage(order, position, batch);
        Operation operation = order.operations().get(position);
        Quantity pieces = pieces(order, position, batch);
        Quantity transfer = operation.links().transfer();
        Quantity lot = transfer == null ? Quantity.ONE : transfer;
        long whole = operation.secondsOn(machine(running.machine()), pieces);
        long last = pieces.isAbove(lot)
                ? new Stage.Waiting(lot.thousandths(), pieces.thousandths()).secondsLeft(whole)
                : whole;
        return time(order, position, batch, running.machine())
                .advance(supplied + (transfer == null ? 0 : operation.links().minWait()), last);
    }

    private long byItself(Order order, int position, int batch) {
        Stage.Running running = (Stage.Running) stage(order, position, batch);
        return time(order, position, batch, running.machine()).advance(running.since(), running.left());
    }

    private long earliestEnd(Order order, int position, int batch, long[] ends) {
        Stage stage = stage(order, position, batch);
        if (stage instanceof Stage.Done done) {
            return done.end();
        }
        if (stage instanceof Stage.Running) {
            return Math.max(shop.asOf(), running(order, position, batch, ends));
        }
        long arrival =
                order.upstream(position).stream().mapToLong(at -> ends[at]).reduce(shop.asOf(), Math::max);
        if (order.progress().held() || arrival == WorkingTime.NEVER) {
            return WorkingTime.NEVER;
        }
        Operation operation = order.operations().get(position);
        Quantity pieces = pieces(order, position, batch);
        if (stage instanceof Stage.SettingUp setting) {
            WorkingTime time = times.of(setting.machine(), order, operation);
            long start = Math.max(arrival, time.advance(setting.setupStart(), setting.setupWork()));
            return after(
                    time, start, setting.rest().secondsLeft(operation.secondsOn(machine(setting.machine()), pieces)));
        }
        Stage.Waiting rest = (Stage.Waiting) stage;
        if (!operation.needsMachine()) {
            return after(
                    times.of(null, order, operation),
                    arrival,
                    operation.setup() + rest.secondsLeft(operation.secondsOn(null, pieces)));
        }
        long best = WorkingTime.NEVER;
        for (Machine machine : shop.machines().values()) {
            if (operation.durationOn(machine) != null && !runsLaterStep(machine, order, position, batch)) {
                long setup = operation.setup()
                        + shop.changeovers().seconds(machine, machine.family(), order.familyOf(operation));
                long free = Math.max(arrival, busyUntil().getOrDefault(machine.id(), arrival));
                best = Math.min(
                        best,
                        after(
                                times.of(machine.id(), order, operation),
                                free,
                                setup + rest.secondsLeft(operation.secondsOn(machine, pieces))));
            }
        }
        return best;
    }

    /** Work cannot wait on a machine for an earlier step that needs the same one. */
    private static boolean runsLaterStep(Machine machine, Order order, int position, int batch) {
        return IntStream.range(position + 1, order.operations().size())
                .anyMatch(at -> stage(order, at, batch) instanceof Stage.Running running
                        && machine.id().equals(running.machine()));
    }

    private static long after(WorkingTime time, long start, long work) {
        return start == WorkingTime.NEVER ? start : time.advance(start, work);
    }

    private Map<String, Long> busyUntil() {
        if (busyUntil == null) {
            Map<String, Long> ends = new HashMap<>();
            for (Order order : shop.orders().values()) {
                order.progress().tasks().forEach((step, state) -> {
                    int position = order.position(step.operation());
                    if (state.stage() instanceof Stage.Running running && running.machine() != null && position >= 0) {
                        ends.merge(running.machine(), byItself(order, position, step.batch()), Math::max);
                    }
                });
            }
            busyUntil = ends;
        }
        return busyUntil;
    }

    private @Nullable Machine machine(@Nullable String id) {
        return id == null ? null : shop.machines().get(id);
    }

    private static Quantity pieces(Order order, int position, int batch) {
        return order.piecesAt(position, batch, order.progress().sizes().getOrDefault(batch, order.pieces()));
    }

    private static Stage stage(Order order, int position, int batch) {
        return order.progress().of(order.operations().get(position).id(), batch).stage();
    }
}

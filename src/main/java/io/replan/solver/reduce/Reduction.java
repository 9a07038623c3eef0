package io.replan.solver.reduce;

import io.replan.schedule.Blocked;
import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Quantity;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.TaskId;
import io.replan.solver.internal.timing.Details;
import io.replan.solver.internal.timing.Phase;
import io.replan.solver.internal.timing.Slot;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timeline;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A shop as a {@link Problem}, with the way back from that problem's plans to the shop's tasks. */
public final class Reduction implements Batches {
    private static final int[] NONE = {};

    private final Scaling scaling;
    private final int[][] sizes;
    private final List<OpenTask> tasks = new ArrayList<>();
    private final int[] freeBatch;
    private final int[] order;
    private final Problem problem;

    private Reduction(Scaling scaling, int[][] sizes) {
        this.scaling = scaling;
        this.sizes = sizes;
        List<OpenOrder> orders = scaling.work.orders;
        int[] first = new int[orders.size() + 1];
        for (int o = 0; o < orders.size(); o++) {
            orders.get(o).addTasks(sizes[o], tasks);
            first[o + 1] = tasks.size();
        }
        int n = tasks.size();
        freeBatch = new int[n];
        Problem.Tasks work = new Problem.Tasks(
                new int[n],
                new int[n],
                new int[n],
                new int[n],
                new int[n],
                new int[n],
                new boolean[n],
                new int[n][],
                new int[n][],
                new int[n][],
                new int[n][],
                new int[n][]);
        int[][] lastTasks = new int[orders.size()][];
        for (int o = 0; o < orders.size(); o++) {
            OpenOrder open = orders.get(o);
            int[] byStep = new int[open.order().operations().size()];
            for (int t = first[o]; t < first[o + 1]; t++) {
                int free = t - first[o] - open.fixed().size();
                freeBatch[t] = free < 0 ? -1 : free / open.route().size();
                byStep[tasks.get(t).step()] = t;
                work.before()[t] = before(tasks.get(t), byStep, id -> lastTasks(id, first, work.before(), lastTasks));
                describe(t, o, work);
            }
        }
        order = work.order();
        problem = new Problem(
                work,
                scaling.plant,
                scaling.pools,
                scaling.pricing.goal,
                this,
                scaling.rules.build(tasks, work, scaling));
    }

    /**
     * What is left of a shop, with each order's free pieces in one batch. A task whose setup has begun has that machine
     * alone and no setup, but the problem does not make it first there: see {@link #hasBegunSetup}.
     */
    public static Reduction of(Shop shop) {
        return of(shop, Decisions.NONE);
    }

    /** Work that no stock, receipt or production can supply is blocked, so every task of the problem can get its materials. */
    public static Reduction of(Shop shop, Decisions decisions) {
        Decisions settled = decisions;
        while (true) {
            Scaling scaling = new Scaling(new TaskClassifier(shop, settled));
            Reduction reduction = new Reduction(
                    scaling, scaling.work.orders.stream().map(OpenOrder::sizes).toArray(int[][]::new));
            Map<TaskId, String> lacking = Shortages.of(reduction, scaling);
            if (lacking.isEmpty()) {
                return reduction;
            }
            settled = settled.blocking(lacking::get);
        }
    }

    /** The reduction that made a problem, however it has been split since. */
    public static Reduction behind(Problem problem) {
        return (Reduction) problem.batches;
    }

    public Problem problem() {
        return problem;
    }

    public Shop shop() {
        return scaling.work.shop;
    }

    public TaskId id(int task) {
        return tasks.get(task).id();
    }

    public String orderId(int order) {
        return scaling.work.orders.get(order).order().id();
    }

    public String machineId(int machine) {
        return scaling.machines[machine].id();
    }

    /** Whether a task's setup has begun, so that no other may come before it on its machine. */
    public boolean hasBegunSetup(int task) {
        return tasks.get(task).begunSetup() != null;
    }

    /** The setup that the floor has begun for a task, whether or not the plan goes on from it; or null. */
    public @Nullable Span begunSetup(TaskId task) {
        return scaling.work.begun.setups.get(task);
    }

    /** The one of {@link #warnings} which says that the plan does not go on from such a setup. */
    public static String lostSetup(TaskId task) {
        return "The setup of " + task + " had begun but cannot lead on to its work, so it is planned afresh.";
    }

    /** Whether the problem has tasks of an order that is blocked in part, and so does not count in the objective. */
    public boolean hasUncountedTasks() {
        return scaling.work.orders.stream().anyMatch(order -> !order.counts());
    }

    /** Why a task that found no room is blocked. */
    public String whyUnplaceable(int task) {
        return scaling.work.obstacles.unplaceable(tasks.get(task));
    }

    /** The first tick at or after an instant. */
    public int tickAt(long instant) {
        return scaling.ticks(scaling.offset(instant) + scaling.tick - 1);
    }

    /** The last tick by which work may end. */
    public int horizon() {
        return scaling.ticks(Limits.CURRENT.horizonSeconds());
    }

    /** A cost or a bound in weighted seconds. */
    public BigDecimal seconds(long cost) {
        return scaling.pricing.seconds(cost);
    }

    /** Begun and committed tasks. */
    public List<Task> decided() {
        return Collections.unmodifiableList(scaling.work.decided);
    }

    /** One entry for each blocked operation. */
    public List<Blocked> blocked() {
        Set<List<String>> seen = new HashSet<>();
        return scaling.work.blocked.stream()
                .filter(entry -> seen.add(List.of(entry.order(), entry.operation())))
                .toList();
    }

    public List<String> warnings() {
        return Collections.unmodifiableList(scaling.work.warnings);
    }

    /** A task as a plan for this problem has it. */
    public Task task(Plan plan, int t) {
        OpenTask open = tasks.get(t);
        Span setup = open.begunSetup();
        if (setup == null && plan.setupStart[t] < plan.setupEnd[t]) {
            setup = new Span(instant(plan.setupStart[t]), instant(plan.setupEnd[t]));
        }
        Map<String, String> uses = Map.of();
        List<Span> pauses = List.of();
        Details details = plan.details;
        if (details != null) {
            uses = details.team()[t].uses();
            pauses = pauses(details.slot()[t], plan.problem.timeline(t, plan.machine[t]));
        }
        if (open.begunSetup() != null) {
            Task begun = scaling.work.openSetups.stream()
                    .filter(task -> task.id().equals(open.id()))
                    .findFirst()
                    .orElseThrow();
            uses = new LinkedHashMap<>(uses);
            uses.putAll(begun.uses());
            pauses = Stream.concat(begun.pauses().stream(), pauses.stream()).toList();
        }
        return new Task(
                open.id(),
                open.pieces(),
                plan.machine[t] < 0 ? null : machineId(plan.machine[t]),
                open.begunSetup() == null ? Task.State.PLANNED : Task.State.RUNNING,
                setup,
                instant(plan.start[t]),
                instant(plan.end[t]),
                open.pin() != null,
                false,
                uses,
                pauses);
    }

    private List<Span> pauses(Slot slot, @Nullable Timeline time) {
        List<Span> pauses = new ArrayList<>();
        for (Phase phase : slot.setup() == null ? List.of(slot.work()) : List.of(slot.setup(), slot.work())) {
            int[] edges = phase.pauses(time);
            for (int at = 0; at < edges.length; at += 2) {
                pauses.add(new Span(instant(edges[at]), instant(edges[at + 1])));
            }
        }
        return List.copyOf(pauses);
    }

    /** The pieces that reach a task. */
    public Quantity pieces(int task) {
        return tasks.get(task).pieces();
    }

    @Override
    public boolean splittable(int order) {
        return scaling.work.orders.get(order).splittable();
    }

    @Override
    public int minBatch(int order) {
        return scaling.work.orders.get(order).sizing().least();
    }

    @Override
    public int maxBatch(int order) {
        return scaling.work.orders.get(order).sizing().most();
    }

    @Override
    public int[] sizes(int order) {
        return sizes[order];
    }

    @Override
    public int freeBatch(int task) {
        return freeBatch[task];
    }

    @Override
    public int step(int task) {
        return tasks.get(task).step();
    }

    @Override
    public int duration(int task, int option, int size) {
        return scaling.ticks(tasks.get(task)
                .seconds(
                        option,
                        scaling.work.orders.get(order[task]).sizing().grain().times(size)));
    }

    @Override
    public Problem resplit(int[] @Nullable [] wanted) {
        int[][] merged = new int[sizes.length][];
        for (int o = 0; o < merged.length; o++) {
            int[] split = wanted[o];
            merged[o] = split == null ? sizes[o] : checked(o, split.clone());
        }
        return new Reduction(scaling, merged).problem;
    }

    private int[] checked(int order, int[] split) {
        if (!Arrays.equals(split, sizes[order])
                && !scaling.work.orders.get(order).sizing().allows(split)) {
            throw new IllegalArgumentException(Arrays.toString(split) + " is no split of order " + orderId(order));
        }
        return split;
    }

    private long instant(int ticks) {
        return shop().asOf() + (long) ticks * scaling.tick;
    }

    /** Its open predecessors first, then the other tasks that must have ended: of its batch, and of other orders. */
    private static int[] before(OpenTask task, int[] byStep, Function<String, int[]> lastTasks) {
        OpenTask.Supply supply = task.supply();
        List<String> orders = task.operation().links().after();
        boolean enters =
                supply.predecessors().length == 0 && !task.order().after().isEmpty();
        if (supply.predecessors().length <= 1 && supply.skipped().length == 0 && orders.isEmpty() && !enters) {
            return supply.predecessors().length == 0 ? NONE : new int[] {byStep[supply.predecessors()[0]]};
        }
        IntStream steps = IntStream.concat(Arrays.stream(supply.predecessors()), Arrays.stream(supply.skipped()));
        Stream<String> awaited = Stream.concat(
                enters && supply.skipped().length == 0 ? task.order().after().stream() : Stream.empty(),
                orders.stream());
        return IntStream.concat(
                        steps.map(step -> byStep[step]), awaited.map(lastTasks).flatMapToInt(Arrays::stream))
                .distinct()
                .toArray();
    }

    /** The open tasks of an order that none of its others waits for. {@code known} remembers them, by order. */
    private int[] lastTasks(String id, int[] first, int[][] before, int[][] known) {
        int o = scaling.place(id);
        if (o >= 0 && known[o] == null) {
            BitSet last = new BitSet();
            for (int t = first[o]; t < first[o + 1]; t++) {
                last.set(t - first[o]);
                Arrays.stream(before[t])
                        .filter(earlier -> earlier >= first[o])
                        .forEach(earlier -> last.clear(earlier - first[o]));
            }
            known[o] = last.stream().map(t -> t + first[o]).toArray();
        }
        return o < 0 ? NONE : known[o];
    }

    private void describe(int t, int order, Problem.Tasks work) {
        OpenTask task = tasks.get(t);
        Operation operation = task.operation();
        Long pinned = task.pin() == null ? null : task.pin().start();
        work.order()[t] = order;
        work.family()[t] = scaling.family[order][task.step()];
        work.site()[t] = scaling.site[order][task.step()];
        work.release()[t] = scaling.ticks(scaling.offset(task.supply().release()));
        work.loading()[t] = task.begunSetup() == null ? scaling.ticks(operation.setup()) : 0;
        work.pinnedStart()[t] = pinned == null ? Problem.UNPINNED : scaling.ticks(scaling.offset(pinned));
        work.unbroken()[t] = operation.unbroken();
        work.options()[t] = scaling.options(task.choice());
        int[] durations = new int[task.choice().machines().length];
        for (int k = 0; k < durations.length; k++) {
            int alike = task.choice().alike(k);
            durations[k] = alike < k ? durations[alike] : scaling.ticks(task.seconds(k, task.pieces()));
        }
        work.durations()[t] = durations;
        int[][] needs = scaling.amounts.of(operation);
        work.needs()[t] = needs[0];
        work.amounts()[t] = needs[1];
    }
}

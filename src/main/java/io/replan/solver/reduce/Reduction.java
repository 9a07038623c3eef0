package io.replan.solver.reduce;

import io.replan.schedule.Blocked;
import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Operation;
import io.replan.shop.Shop;
import io.replan.shop.Span;
import io.replan.shop.TaskId;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A shop as a {@link Problem}, with the way back from that problem's plans to the shop's tasks. */
public final class Reduction implements Batches {
    private static final int[] NONE = {};

    private final Frame frame;
    private final int[][] sizes;
    private final List<OpenTask> tasks = new ArrayList<>();
    private final int[] freeBatch;
    private final Problem problem;

    private Reduction(Frame frame, int[][] sizes) {
        this.frame = frame;
        this.sizes = sizes;
        List<OpenOrder> orders = frame.survey.orders;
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
        for (int o = 0; o < orders.size(); o++) {
            OpenOrder open = orders.get(o);
            int[] earlierOrders = lastTasks(frame.after[o], first);
            for (int t = first[o]; t < first[o + 1]; t++) {
                int free = t - first[o] - open.fixed().size();
                freeBatch[t] = free < 0 ? -1 : free / open.route().size();
                work.before()[t] = t > first[o]
                                && tasks.get(t - 1).batch() == tasks.get(t).batch()
                        ? new int[] {t - 1}
                        : earlierOrders;
                describe(t, o, work);
            }
        }
        problem = new Problem(work, frame.plant, frame.pools, frame.goal, this);
    }

    /**
     * What is left of a shop, with each order's free pieces in one batch. A task whose setup has begun has that machine
     * alone and no setup, but the problem does not make it first there: see {@link #hasBegunSetup}.
     */
    public static Reduction of(Shop shop) {
        return of(shop, Decisions.NONE);
    }

    public static Reduction of(Shop shop, Decisions decisions) {
        Frame frame = new Frame(new Survey(shop, decisions));
        return new Reduction(
                frame, frame.survey.orders.stream().map(OpenOrder::sizes).toArray(int[][]::new));
    }

    /** The reduction that made a problem, however it has been split since. */
    public static Reduction behind(Problem problem) {
        return (Reduction) problem.batches;
    }

    public Problem problem() {
        return problem;
    }

    public Shop shop() {
        return frame.survey.shop;
    }

    public TaskId id(int task) {
        return tasks.get(task).id();
    }

    public String orderId(int order) {
        return frame.survey.orders.get(order).order().id();
    }

    public String machineId(int machine) {
        return frame.machines[machine].id();
    }

    /** Whether a task's setup has begun, so that no other may come before it on its machine. */
    public boolean hasBegunSetup(int task) {
        return tasks.get(task).begunSetup() != null;
    }

    /** Whether the problem has tasks of an order that is blocked in part, and so does not count in the objective. */
    public boolean hasUncountedTasks() {
        return frame.survey.orders.stream().anyMatch(order -> !order.counts());
    }

    /** Why a task that found no room is blocked. */
    public String whyUnplaceable(int task) {
        return frame.survey.obstacles.unplaceable(tasks.get(task));
    }

    /** The first tick at or after an instant. */
    public int tickAt(long instant) {
        return frame.ticks(frame.offset(instant) + frame.tick - 1);
    }

    /** The last tick by which work may end. */
    public int horizon() {
        return frame.ticks(Limits.CURRENT.horizonSeconds());
    }

    /** A cost or a bound in weighted seconds. */
    public BigDecimal seconds(long cost) {
        return frame.seconds(cost);
    }

    /** Begun and committed tasks. */
    public List<Task> decided() {
        return Collections.unmodifiableList(frame.survey.decided);
    }

    /** One entry for each blocked operation. */
    public List<Blocked> blocked() {
        Set<List<String>> seen = new HashSet<>();
        return frame.survey.blocked.stream()
                .filter(entry -> seen.add(List.of(entry.order(), entry.operation())))
                .toList();
    }

    public List<String> warnings() {
        return Collections.unmodifiableList(frame.survey.warnings);
    }

    /** A task as a plan for this problem has it. */
    public Task task(Plan plan, int t) {
        OpenTask open = tasks.get(t);
        Span setup = open.begunSetup();
        if (setup == null && plan.setupStart[t] < plan.setupEnd[t]) {
            setup = new Span(instant(plan.setupStart[t]), instant(plan.setupEnd[t]));
        }
        return new Task(
                open.id(),
                open.pieces(),
                plan.machine[t] < 0 ? null : machineId(plan.machine[t]),
                open.begunSetup() == null ? Task.State.PLANNED : Task.State.RUNNING,
                setup,
                instant(plan.start[t]),
                instant(plan.end[t]),
                open.pin() != null);
    }

    @Override
    public boolean splittable(int order) {
        return frame.survey.orders.get(order).splittable();
    }

    @Override
    public int minBatch(int order) {
        return frame.survey.orders.get(order).minBatch();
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
        return frame.ticks(tasks.get(task).seconds(option, size));
    }

    @Override
    public Problem resplit(int[] @Nullable [] wanted) {
        int[][] merged = new int[sizes.length][];
        for (int o = 0; o < merged.length; o++) {
            int[] split = wanted[o];
            merged[o] = split == null ? sizes[o] : checked(o, split.clone());
        }
        return new Reduction(frame, merged).problem;
    }

    private int[] checked(int order, int[] split) {
        boolean sums = Arrays.stream(split).sum() == Arrays.stream(sizes[order]).sum();
        if (!sums || (split.length > 1 && Arrays.stream(split).anyMatch(size -> size < minBatch(order)))) {
            throw new IllegalArgumentException(Arrays.toString(split) + " is no split of order " + orderId(order));
        }
        return split;
    }

    private long instant(int ticks) {
        return shop().asOf() + (long) ticks * frame.tick;
    }

    /** The last open task of each batch of these orders. */
    private int[] lastTasks(int[] orders, int[] first) {
        if (orders.length == 0) {
            return NONE;
        }
        return Arrays.stream(orders)
                .flatMap(o -> IntStream.range(first[o], first[o + 1])
                        .filter(t -> t + 1 == first[o + 1]
                                || tasks.get(t + 1).batch() != tasks.get(t).batch()))
                .toArray();
    }

    private void describe(int t, int order, Problem.Tasks work) {
        OpenTask task = tasks.get(t);
        Operation operation = task.operation();
        Long pinned = task.pin() == null ? null : task.pin().start();
        work.order()[t] = order;
        work.family()[t] = frame.family[order];
        work.site()[t] = frame.site[order];
        work.release()[t] = frame.ticks(frame.offset(task.release()));
        work.loading()[t] = task.begunSetup() == null ? frame.ticks(operation.setup()) : 0;
        work.pinnedStart()[t] = pinned == null ? Problem.UNPINNED : frame.ticks(frame.offset(pinned));
        work.unbroken()[t] = operation.unbroken();
        work.options()[t] = frame.options(task.choice());
        String[] keys = task.choice().keys();
        int[] durations = new int[keys.length];
        for (int k = 0; k < keys.length; k++) {
            durations[k] = k > 0 && keys[k].equals(keys[k - 1]) ? durations[k - 1] : duration(t, k, task.pieces());
        }
        work.durations()[t] = durations;
        int[][] needs = frame.amounts.of(operation);
        work.needs()[t] = needs[0];
        work.amounts()[t] = needs[1];
    }
}

package io.replan.solver;

import io.replan.schedule.Blocked;
import io.replan.schedule.Task;
import io.replan.shop.Limits;
import io.replan.shop.Order;
import io.replan.shop.Shop;
import io.replan.shop.TaskId;
import io.replan.solver.internal.engine.Admission;
import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.reduce.Decisions;
import io.replan.solver.reduce.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides what is blocked for lack of room, and which orders are split so that they fit. For one revision. */
final class Blocking {

    private static final int FINEST_SPLIT = 1000;

    /** The share of the budget for finding room; less where the last revision looked for the same and found none. */
    private static final double SEARCH_SHARE = 0.6;

    private static final double RETRY_SHARE = 0.15;

    private static final int[] NO_LEADS = {};

    /** A task's turn in a list, and its machine; null for none or any. */
    private record Place(double turn, @Nullable String machine) {}

    private final Request request;
    private final Budget budget;

    /** The tasks that are left out although some plan might have room for them, with the cause. */
    private final Map<TaskId, String> leftOut = new HashMap<>();

    private final Set<String> split = new HashSet<>();

    /** A list in which all else fits; empty until one has been searched for. */
    private Map<TaskId, Place> places = Map.of();

    Blocking(Request request, Budget budget) {
        this.request = request;
        this.budget = budget;
    }

    /** Whether all that is blocked fits in no plan. */
    boolean isProved() {
        return leftOut.isEmpty();
    }

    /** These decisions, and what is left out. */
    Decisions with(Decisions decisions) {
        return leftOut.isEmpty() ? decisions : decisions.blocking(Map.copyOf(leftOut)::get);
    }

    /** Takes back what was left out. */
    void reopen() {
        leftOut.clear();
        places = Map.of();
    }

    /** The list that has room for a problem's tasks, or null where none has been needed. */
    ListBuilder.@Nullable Guide guide(Problem p) {
        return places.isEmpty() ? null : guide(p, places);
    }

    /**
     * Makes room after a list has failed, or leaves work out. Returns the decisions to try next.
     *
     * @param failed the way in which that list was built
     * @param searches whether to look for a better list, or just to leave out what this one could not place
     */
    Decisions setAside(
            Problem p, Decisions decisions, List<Integer> unplaceable, ListBuilder.Guide failed, boolean searches) {
        Reduction reduction = Reduction.behind(p);
        EarliestTimes earliest = new EarliestTimes(p, reduction.horizon());
        int[] hopeless = earliest.hopeless();
        if (hopeless.length > 0) {
            return splitOrBlock(p, decisions, earliest, hopeless);
        } else if (!searches || !places.isEmpty()) {
            leaveOut(p, unplaceable);
            return decisions;
        }
        Admission.Listing first = admission(p).follow(failed);
        Budget own = budget.share(wereBlocked(p, first.leftOut) ? RETRY_SHARE : SEARCH_SHARE);
        Admission.Listing best = admission(p).search(first, own, request.seed());
        Problem chosen = p;
        Map<String, int[]> sizes = new HashMap<>(decisions.sizes());
        Problem finer = decisions.committed().isEmpty() ? halved(p, p, best) : null;
        while (finer != null) {
            Admission.Listing other = admission(finer).follow(guide(finer, places(chosen, best)));
            if (other.loss().weight() < best.loss().weight()) {
                chosen = withSplitsThatFit(chosen, finer, other, sizes);
                best = admission(chosen).follow(guide(chosen, places(finer, other)));
            }
            finer = halved(chosen, finer, best);
        }
        places = places(chosen, best);
        leaveOut(chosen, best.leftOut);
        return decisions.withSizes(sizes);
    }

    /** The same plan with any left-out work that has room behind it, as a search may have made some. */
    Plan refilled(Plan plan, Decisions decisions) {
        if (leftOut.isEmpty()) {
            return plan;
        }
        Reduction reduction = Reduction.behind(plan.problem);
        List<Task> tasks = new ArrayList<>(decisions.committed().values());
        Map<TaskId, Place> turns = new HashMap<>();
        for (int t : plan.sequence) {
            Task task = reduction.task(plan, t);
            tasks.add(task);
            turns.put(task.id(), new Place(turns.size(), task.machine()));
        }
        Set<String> blocked = orders(reduction.blocked());
        Map<String, int[]> sizes = new HashMap<>(decisions.sizes());
        Decisions.keepingBatches(request.shop(), tasks)
                .sizes()
                .forEach((order, now) ->
                        sizes.compute(order, (unused, before) -> blocked.contains(order) ? before : now));
        Decisions open = decisions.withSizes(sizes);
        Problem all = Reduction.of(request.shop(), open).problem();
        Admission.Listing listing = admission(all).follow(guide(all, turns));
        Set<TaskId> stuck =
                listing.leftOut.stream().map(Reduction.behind(all)::id).collect(Collectors.toSet());
        if (all.tasks - listing.loss().tasks() <= plan.problem.tasks
                || stuck.stream().anyMatch(turns::containsKey)) {
            return plan;
        }
        Map<TaskId, String> causes = causes(all, listing.leftOut);
        Problem fuller =
                Reduction.of(request.shop(), open.blocking(causes::get)).problem();
        Plan refilled = new ListBuilder(fuller, guide(fuller, places(all, listing)), NO_LEADS, false).build();
        return refilled == null ? plan : refilled;
    }

    /** Gives an order the fewest batches of which each can fit. What fits at no size is blocked for good. */
    private Decisions splitOrBlock(Problem p, Decisions decisions, EarliestTimes earliest, int[] hopeless) {
        Reduction reduction = Reduction.behind(p);
        Map<String, int[]> sizes = new HashMap<>();
        List<Integer> lost = new ArrayList<>();
        for (int task : hopeless) {
            int order = p.order[task];
            String id = reduction.orderId(order);
            if (sizes.containsKey(id)) {
                continue;
            }
            if (!isFree(p, task) || !earliest.fitsAt(task, p.batches.minBatch(order))) {
                lost.add(task);
            } else if (decisions.committed().isEmpty() && split.add(id)) {
                sizes.put(id, fewestThatFit(p, task, earliest));
            } else {
                leaveOut(p, List.of(task));
            }
        }
        decisions.sizes().forEach(sizes::putIfAbsent);
        return decisions.withSizes(sizes).blocking(causes(p, lost)::get);
    }

    private static int[] fewestThatFit(Problem p, int task, EarliestTimes earliest) {
        int order = p.order[task];
        int pieces = pieces(p, order);
        int low = p.batches.fewestBatches(order);
        int high = mostBatches(p, order);
        if (!earliest.fitsAt(task, (pieces - 1) / high + 1)) {
            return p.batches.sizes(order);
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (earliest.fitsAt(task, (pieces - 1) / middle + 1)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return Batches.even(pieces, low);
    }

    /** The problem of a listing, where its left-out orders have twice the batches that they have in another; or null. */
    private static @Nullable Problem halved(Problem p, Problem last, Admission.Listing listing) {
        int[] @Nullable [] sizes = new int[p.orders][];
        boolean any = false;
        for (int task : listing.leftOut) {
            int order = p.order[task];
            if (isFree(p, task)) {
                int count = last.batches.sizes(order).length;
                any |= count < mostBatches(p, order);
                sizes[order] = Batches.even(pieces(p, order), Math.min(2 * count, mostBatches(p, order)));
            }
        }
        return any && last.tasks < Math.min(Limits.CURRENT.openTasks() / 2, p.tasks + FINEST_SPLIT)
                ? p.batches.resplit(sizes)
                : null;
    }

    /** Takes over the finer batches of the orders that now fit, and notes them in {@code noted}. */
    private static Problem withSplitsThatFit(
            Problem p, Problem finer, Admission.Listing listing, Map<String, int[]> noted) {
        int[] @Nullable [] sizes = new int[p.orders][];
        IntStream.range(0, p.orders).filter(p.batches::splittable).forEach(o -> sizes[o] = finer.batches.sizes(o));
        listing.leftOut.forEach(task -> sizes[finer.order[task]] = null);
        for (int o = 0; o < p.orders; o++) {
            if (sizes[o] != null) {
                noted.put(Reduction.behind(p).orderId(o), sizes[o]);
            }
        }
        return p.batches.resplit(sizes);
    }

    private static boolean isFree(Problem p, int task) {
        return p.batches.freeBatch(task) >= 0 && p.batches.splittable(p.order[task]);
    }

    private static int pieces(Problem p, int order) {
        return Arrays.stream(p.batches.sizes(order)).sum();
    }

    private static int mostBatches(Problem p, int order) {
        return Math.max(
                p.batches.fewestBatches(order), Math.min(FINEST_SPLIT, pieces(p, order) / p.batches.minBatch(order)));
    }

    private boolean wereBlocked(Problem p, List<Integer> tasks) {
        Set<String> blocked = request.previous() == null
                ? Set.of()
                : orders(request.previous().blocked());
        return tasks.stream()
                .allMatch(task -> blocked.contains(Reduction.behind(p).orderId(p.order[task])));
    }

    private void leaveOut(Problem p, List<Integer> tasks) {
        leftOut.putAll(causes(p, tasks));
    }

    private static Map<TaskId, String> causes(Problem p, List<Integer> tasks) {
        Reduction reduction = Reduction.behind(p);
        return tasks.stream().distinct().collect(Collectors.toMap(reduction::id, reduction::whyUnplaceable));
    }

    static Set<String> orders(List<Blocked> blocked) {
        return blocked.stream().map(Blocked::order).collect(Collectors.toSet());
    }

    private static Admission admission(Problem p) {
        Reduction reduction = Reduction.behind(p);
        Shop shop = reduction.shop();
        Set<String> blocked = orders(reduction.blocked());
        List<Order> orders = IntStream.range(0, p.orders)
                .mapToObj(o -> Objects.requireNonNull(shop.orders().get(reduction.orderId(o))))
                .toList();
        long[] dues =
                orders.stream().mapToLong(Blocking::due).sorted().distinct().toArray();
        long[] weight = new long[p.orders];
        long[] urgency = new long[p.orders];
        for (int o = 0; o < p.orders; o++) {
            if (!blocked.contains(orders.get(o).id())) {
                weight[o] = orders.get(o)
                        .weight()
                        .movePointRight(Limits.AMOUNT_DECIMALS)
                        .longValue();
                urgency[o] = (long) dues.length - Arrays.binarySearch(dues, due(orders.get(o)));
            }
        }
        return new Admission(p, reduction.horizon(), weight, urgency);
    }

    private static long due(Order order) {
        return Objects.requireNonNullElse(order.due(), Long.MAX_VALUE);
    }

    private static Map<TaskId, Place> places(Problem p, Admission.Listing listing) {
        Reduction reduction = Reduction.behind(p);
        Map<TaskId, Place> places = new HashMap<>();
        for (int t = 0; t < p.tasks; t++) {
            int m = listing.machine(t);
            places.put(reduction.id(t), new Place(listing.key(t, 0), m < 0 ? null : reduction.machineId(m)));
        }
        return places;
    }

    /** Tasks that have no place go last. */
    private static ListBuilder.Guide guide(Problem p, Map<TaskId, Place> places) {
        Reduction reduction = Reduction.behind(p);
        Place last = new Place(Problem.BEYOND, null);
        return new ListBuilder.Guide() {
            @Override
            public double key(int task, int arrival) {
                return places.getOrDefault(reduction.id(task), last).turn();
            }

            @Override
            public int machine(int task) {
                String wanted = places.getOrDefault(reduction.id(task), last).machine();
                return Arrays.stream(p.options[task])
                        .filter(m -> m < 0 || reduction.machineId(m).equals(wanted))
                        .findFirst()
                        .orElse(ListBuilder.ANY_MACHINE);
            }
        };
    }
}

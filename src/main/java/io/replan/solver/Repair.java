package io.replan.solver;

import io.replan.shop.Limits;
import io.replan.shop.Objective;
import io.replan.shop.TaskId;
import io.replan.solver.internal.engine.ListBuilder;
import io.replan.solver.model.Batches;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.reduce.Decisions;
import io.replan.solver.reduce.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the plan that every search starts from and falls back to: the previous one, with every sequence kept, what is
 * new put in, and all retimed. A shop with no previous plan gets the best of some dispatching rules.
 */
final class Repair {
    private static final int[] NO_LEADS = {};
    private static final int[] BATCH_COUNTS = {3, 8};
    private static final int FINEST_SPLIT = 1000;
    private static final int ENTRY_TIMES = 8;

    /** So many placings of a task on a machine are tried even when there is no time: about a millisecond. */
    private static final int FREE_PLACINGS = 20_000;

    /**
     * A repaired plan.
     *
     * @param kept how many of its tasks the previous schedule had
     * @param relaxed a problem whose bounds hold for the shop; null where those of the plan's own problem do
     */
    record Result(
            Plan plan,
            PreviousTimes.Index previous,
            int kept,
            boolean warm,
            @Nullable Supplier<Problem> relaxed) {}

    private final Request request;
    private final Budget budget;
    private final PreviousTimes.Index previous;
    private final Set<TaskId> thawed = new HashSet<>();
    private final Set<String> splitFinely = new HashSet<>();
    private Decisions decisions;
    private long placings;

    private record Start(Plan plan, PreviousTimes past, int[] leading) {}

    private Repair(Request request, Budget budget) {
        this.request = request;
        this.budget = budget;
        previous = PreviousTimes.Index.of(request.previous());
        decisions = Decisions.keepingBatches(request.shop(), previous.tasks());
    }

    /** Tries further ways of putting new work in until the budget is spent. */
    static Result of(Request request, Budget budget) {
        return new Repair(request, budget).run();
    }

    private Result run() {
        Start start = feasible(true);
        Problem whole = start.plan().problem;
        Decisions uncommitted = decisions;
        boolean exact = true;
        if (start.leading().length > 0) {
            Plan plan = request.unchanged() ? start.plan() : keep(start, start.plan());
            exact = Commitment.isForced(plan, start.leading());
            decisions = decisions.committing(Commitment.tasks(plan, start.leading()));
            start = feasible(false);
        }
        int kept = start.plan().problem.tasks - start.past().newTasks;
        boolean warm = kept >= start.past().newTasks && request.previous() != null;
        Plan plan = request.unchanged() && isStill(start)
                ? start.plan()
                : resplit(start, bestInsertion(start, start.plan()));
        if (whole.objective == Objective.MAKESPAN && Reduction.behind(whole).hasUncountedTasks()) {
            return new Result(
                    plan,
                    previous,
                    kept,
                    warm,
                    () -> Reduction.of(request.shop(), uncommitted.withOnlyCounted())
                            .problem());
        }
        return new Result(plan, previous, kept, warm, exact ? null : () -> whole);
    }

    /** Reduces the shop and builds one plan, blocking what fits nowhere and letting go of what cannot be kept. */
    private Start feasible(boolean withLeads) {
        while (true) {
            Reduction reduction = Reduction.of(request.shop(), decisions);
            Problem p = reduction.problem();
            PreviousTimes past = new PreviousTimes(p, previous);
            int[] leading = withLeads ? Commitment.leading(p, past, thawed) : NO_LEADS;
            ListBuilder.Guide guide = past.newTasks == p.tasks && leading.length == 0
                    ? new Dispatch(p).rules().get(0).get()
                    : request.unchanged()
                            ? KeepSequences.still(p, past)
                            : KeepSequences.early(p, past, task -> Problem.BEYOND);
            ListBuilder builder = new ListBuilder(p, guide, leading, false);
            Plan plan = builder.build();
            if (plan != null) {
                return new Start(plan, past, leading);
            } else if (!builder.unplaceable.isEmpty()) {
                setAside(reduction, builder.unplaceable);
            } else if (builder.deadlocked < 0) {
                throw new IllegalStateException("tasks wait for each other in a ring");
            } else if (reduction.hasBegunSetup(builder.deadlocked)) {
                decisions = decisions.abandoning(reduction.id(builder.deadlocked));
            } else {
                thawed.add(reduction.id(builder.deadlocked));
            }
        }
    }

    /** Blocks tasks that fit nowhere, unless smaller batches are still to be tried. */
    private void setAside(Reduction reduction, List<Integer> tasks) {
        Problem p = reduction.problem();
        Map<String, int[]> sizes = new HashMap<>(decisions.sizes());
        boolean retry = false;
        for (int task : tasks) {
            int order = p.order[task];
            boolean free = reduction.freeBatch(task) >= 0
                    && reduction.splittable(order)
                    && decisions.committed().isEmpty();
            if (free && splitFinely.add(reduction.orderId(order))) {
                sizes.put(reduction.orderId(order), evenSplit(p, order, FINEST_SPLIT));
                retry = true;
            }
        }
        Map<TaskId, String> causes = new HashMap<>();
        if (!retry) {
            tasks.forEach(task -> causes.put(reduction.id(task), reduction.whyUnplaceable(task)));
        }
        decisions = decisions.withSizes(sizes).blocking(causes::get);
    }

    private static boolean isStill(Start start) {
        return start.past().newTasks == 0 && Arrays.equals(start.plan().start, start.past().start);
    }

    /** The best of the ways to retime the old sequences. */
    private Plan keep(Start start, Plan first) {
        Problem p = first.problem;
        PreviousTimes past = start.past();
        Plan best = first;
        IntUnaryOperator last = task -> Problem.BEYOND;
        if (first.violation > 0 && p.traits.pins()) {
            best = better(best, new ListBuilder(p, KeepSequences.early(p, past, last), start.leading(), true).build());
        }
        if (past.newTasks < p.tasks && (p.traits.resources() || p.traits.crew())) {
            // Tasks compete for capacity in the order in which they are taken, so only the old times are sure to hold.
            best = better(
                    best,
                    new ListBuilder(
                                    p,
                                    request.unchanged()
                                            ? KeepSequences.early(p, past, last)
                                            : KeepSequences.still(p, past),
                                    start.leading(),
                                    false)
                            .build());
        } else if (request.unchanged()) {
            best = better(best, new ListBuilder(p, KeepSequences.early(p, past, last), start.leading(), false).build());
        }
        return best;
    }

    private Plan bestInsertion(Start start, Plan first) {
        Problem p = first.problem;
        PreviousTimes past = start.past();
        List<Supplier<ListBuilder.Guide>> guides = new ArrayList<>();
        if (past.newTasks == p.tasks) {
            List<Supplier<ListBuilder.Guide>> rules = new Dispatch(p).rules();
            guides.addAll(rules.subList(1, rules.size()));
        } else if (past.newTasks > 0) {
            int span = Arrays.stream(past.start).max().orElse(0);
            for (int step = 0; step < ENTRY_TIMES; step++) {
                // In bit-reversed order, so that the first few are spread over the whole plan.
                int entry = (int) ((long) span * (Integer.reverse(step) >>> 29) / ENTRY_TIMES);
                guides.add(() -> KeepSequences.early(p, past, task -> entry));
            }
        }
        if (past.newTasks < p.tasks && p.traits.resources()) {
            guides.add(() -> new KeepSequences(p, past, past.start, task -> 0, false));
        }
        long each =
                Arrays.stream(p.options).mapToLong(options -> options.length).sum();
        // Each placing searches for room among all that are placed.
        each *= p.traits.resources() ? 1 + p.tasks / 100 : 1;
        Plan best = keep(start, first);
        for (Supplier<ListBuilder.Guide> guide : guides) {
            placings += each;
            if (placings > FREE_PLACINGS && budget.spent()) {
                break;
            }
            best = better(best, new ListBuilder(p, guide.get(), NO_LEADS, false).build());
        }
        return best;
    }

    /** Tries the orders that are new in a few even batches too. */
    private Plan resplit(Start start, Plan unsplit) {
        Problem p = unsplit.problem;
        Plan best = unsplit;
        BitSet known = new BitSet();
        IntStream.range(0, p.tasks)
                .filter(t -> start.past().rank[t] != PreviousTimes.NEW)
                .forEach(t -> known.set(p.order[t]));
        int[] orders = IntStream.range(0, p.orders)
                .filter(o -> p.batches.splittable(o) && !known.get(o))
                .toArray();
        for (int count : BATCH_COUNTS) {
            if (orders.length == 0
                    || (long) count * p.tasks > Limits.CURRENT.openTasks()
                    || (placings > FREE_PLACINGS && budget.spent())) {
                break;
            }
            int[] @Nullable [] sizes = new int[p.orders][];
            Arrays.stream(orders).forEach(o -> sizes[o] = evenSplit(p, o, count));
            Problem split = p.batches.resplit(sizes);
            PreviousTimes past = new PreviousTimes(split, previous);
            ListBuilder.Guide guide = past.newTasks == split.tasks
                    ? new Dispatch(split).rules().get(0).get()
                    : KeepSequences.early(split, past, task -> Problem.BEYOND);
            Plan plan = new ListBuilder(split, guide, NO_LEADS, false).build();
            best = plan == null ? best : better(best, bestInsertion(new Start(plan, past, NO_LEADS), plan));
        }
        return best;
    }

    private static int[] evenSplit(Problem p, int order, int mostBatches) {
        int pieces = Arrays.stream(p.batches.sizes(order)).sum();
        int count = Math.max(p.batches.fewestBatches(order), Math.min(mostBatches, pieces / p.batches.minBatch(order)));
        return Batches.even(pieces, count);
    }

    private static Plan better(Plan best, @Nullable Plan other) {
        return other != null && other.isBetterThan(best) ? other : best;
    }
}

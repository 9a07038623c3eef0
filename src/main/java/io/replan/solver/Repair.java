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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the plan that every search starts from and falls back to: the previous one, with every sequence kept, what is
 * new put in, and all retimed. A shop with no previous plan gets the best of some dispatching rules.
 */
final class Repair {
    private static final int[] NO_LEADS = {};
    private static final int[] BATCH_COUNTS = {3, 8};
    private static final int ENTRY_TIMES = 8;

    /** The share of a revision's budget in which further ways of putting new work in are tried. */
    private static final double INSERTION_SHARE = 0.12;

    /** So many placings of a task on a machine are tried even when there is no time: about a millisecond. */
    private static final int FREE_PLACINGS = 20_000;

    /**
     * A repaired plan.
     *
     * @param kept how many of its tasks the previous schedule had
     * @param relaxed a problem whose bounds hold for the shop; null where those of the plan's own problem do
     * @param proved all that is blocked fits in no plan
     * @param refill adds to a plan the blocked work for which it has room
     */
    record Result(
            Plan plan,
            PreviousTimes.Index previous,
            int kept,
            boolean warm,
            @Nullable Supplier<Problem> relaxed,
            boolean proved,
            UnaryOperator<Plan> refill) {}

    private final Request request;
    private final Budget budget;
    private final PreviousTimes.Index previous;
    private final Set<TaskId> thawed = new HashSet<>();
    private final Blocking blocking;
    private Decisions decisions;
    private long placings;

    private record Start(Plan plan, PreviousTimes past, int[] leading) {}

    private Repair(Request request, Budget budget) {
        this.request = request;
        this.budget = budget.share(INSERTION_SHARE);
        blocking = new Blocking(request, budget);
        previous = PreviousTimes.Index.of(request.previous());
        decisions = Decisions.keepingBatches(request.shop(), previous.tasks());
    }

    /** Takes a small share of a revision's budget, or most of it where some work finds no room. */
    static Result of(Request request, Budget budget) {
        return new Repair(request, budget).run();
    }

    private Result run() {
        Start start = feasible(true);
        Problem whole = start.plan().problem;
        boolean exact = true;
        if (start.leading().length > 0) {
            Plan plan = request.unchanged() ? start.plan() : keep(start, start.plan());
            exact = Commitment.isForced(plan, start.leading());
            decisions = decisions.committing(Commitment.tasks(plan, start.leading()));
            blocking.reopen();
            start = feasible(false);
        }
        int kept = start.plan().problem.tasks - start.past().newTasks;
        boolean warm = kept >= start.past().newTasks && request.previous() != null;
        Plan plan = request.unchanged() && isStill(start)
                ? start.plan()
                : resplit(start, bestInsertion(start, start.plan()));
        Reduction reduction = Reduction.behind(plan.problem);
        boolean uncounted = whole.objective == Objective.MAKESPAN
                && (reduction.hasUncountedTasks() || Reduction.behind(whole).hasUncountedTasks());
        Supplier<Problem> relaxed = exact && !uncounted ? null : () -> relaxed(whole, reduction, uncounted);
        return new Result(
                plan, previous, kept, warm, relaxed, blocking.isProved(), found -> blocking.refilled(found, decisions));
    }

    /** The shop with nothing committed, and with the same orders blocked. */
    private Problem relaxed(Problem whole, Reduction reduction, boolean uncounted) {
        if (!uncounted && Reduction.behind(whole).blocked().equals(reduction.blocked())) {
            return whole;
        }
        Decisions open = blocking.with(decisions.committing(Map.of()));
        return Reduction.of(request.shop(), uncounted ? open.withOnlyCounted() : open)
                .problem();
    }

    /** Reduces the shop and builds one plan, blocking what fits nowhere and letting go of what cannot be kept. */
    private Start feasible(boolean withLeads) {
        while (true) {
            Reduction reduction = Reduction.of(request.shop(), blocking.with(decisions));
            Problem p = reduction.problem();
            List<TaskId> letGo = withLeads ? FinishedSetups.idle(p) : uncommittedSetups(reduction);
            if (!letGo.isEmpty()) {
                letGo.forEach(id -> decisions = decisions.abandoning(id));
                continue;
            }
            PreviousTimes past = new PreviousTimes(p, previous);
            int[] leading = withLeads ? leading(p, past) : NO_LEADS;
            ListBuilder.Guide guide = Objects.requireNonNullElseGet(blocking.guide(p), () -> guide(p, past, leading));
            ListBuilder builder = new ListBuilder(p, guide, leading, false);
            Plan plan = builder.build();
            if (plan != null) {
                if (!thawed.addAll(Commitment.lapsed(p, leading, Commitment.arrivals(plan)))) {
                    return new Start(plan, past, leading);
                }
            } else if (!builder.unplaceable.isEmpty()) {
                // What must come first is committed before any search for room.
                decisions = blocking.setAside(p, decisions, builder.unplaceable, guide, leading.length == 0);
            } else if (builder.deadlocked < 0) {
                throw new IllegalStateException("tasks wait for each other in a ring");
            } else if (reduction.hasBegunSetup(builder.deadlocked)) {
                decisions = decisions.abandoning(reduction.id(builder.deadlocked));
            } else {
                thawed.add(reduction.id(builder.deadlocked));
            }
        }
    }

    /** Tasks that had no room while the leading ones were committed, and so can no longer be first on their machines. */
    private static List<TaskId> uncommittedSetups(Reduction reduction) {
        Problem p = reduction.problem();
        return IntStream.range(0, p.tasks)
                .filter(t -> reduction.hasBegunSetup(t) && p.options[t][0] >= 0)
                .mapToObj(reduction::id)
                .toList();
    }

    /** Work that cannot arrive in time in any plan is let go first, since it would make the work behind it late too. */
    private int[] leading(Problem p, PreviousTimes past) {
        int[] leading = Commitment.leading(p, past, thawed);
        if (leading.length == 0 || request.shop().policy().freeze().isZero()) {
            return leading;
        }
        int[] arrival = new EarliestTimes(p, Reduction.behind(p).horizon()).arrival;
        return thawed.addAll(Commitment.lapsed(p, leading, t -> arrival[t]))
                ? Commitment.leading(p, past, thawed)
                : leading;
    }

    private ListBuilder.Guide guide(Problem p, PreviousTimes past, int[] leading) {
        if (past.newTasks == p.tasks) {
            ListBuilder.Guide rule = new Dispatch(p).rules().get(0).get();
            return leading.length == 0 ? rule : Commitment.hurrying(p, leading, rule);
        }
        return request.unchanged()
                ? KeepSequences.still(p, past)
                : KeepSequences.early(p, past, task -> Problem.BEYOND);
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

    /** Tries new orders in a few even batches too, unless they are in time as they are. */
    private Plan resplit(Start start, Plan unsplit) {
        Problem p = unsplit.problem;
        Plan best = unsplit;
        BitSet known = new BitSet();
        IntStream.range(0, p.tasks)
                .filter(t -> start.past().rank[t] != PreviousTimes.NEW)
                .forEach(t -> known.set(p.order[t]));
        BitSet pressed = new BitSet();
        IntStream.range(0, p.tasks)
                .filter(t -> p.objective != Objective.TOTAL_TARDINESS
                        || (p.weight[p.order[t]] > 0 && unsplit.end[t] > p.due[p.order[t]]))
                .forEach(t -> pressed.set(p.order[t]));
        int[] orders = IntStream.range(0, p.orders)
                .filter(o -> p.batches.splittable(o) && !known.get(o) && pressed.get(o))
                .toArray();
        for (int count : BATCH_COUNTS) {
            if (orders.length == 0
                    || (long) count * p.tasks > Limits.CURRENT.openTasks()
                    || (placings > FREE_PLACINGS && budget.spent())) {
                break;
            }
            int[] @Nullable [] sizes = new int[p.orders][];
            Arrays.stream(orders).forEach(o -> sizes[o] = evenSplit(p, o, Math.max(count, p.batches.sizes(o).length)));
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

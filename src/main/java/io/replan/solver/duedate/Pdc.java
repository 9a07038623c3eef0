package io.replan.solver.duedate;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** {@code pdc}: the paper's initial plan, moves and bound; then group moves, and on small shops a full search. */
public final class Pdc implements Solver {
    /** What group moves get for each job, on each starting plan. They seldom find more after that. */
    private static final long GROUP_NANOS_A_JOB = 20_000;

    private static final double START_SHARE = 0.2;
    private static final double ENUMERATION_SHARE = 0.6;

    @Override
    public String name() {
        return "pdc";
    }

    @Override
    public Fit fit(Problem problem) {
        return Presses.fit(problem);
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Presses presses = new Presses(incumbent.best().problem);
        Queues dealt = new Queues(presses, presses.deal(presses.jobs, machine -> true));
        List<Queues> starts = new ArrayList<>();
        if (incumbent.isWarm()) {
            starts.add(new Queues(presses, presses.machinesOf(incumbent.best())));
        }
        starts.add(dealt);
        // Where no machine starts before the due date every job is late, and A0 is optimal.
        long least = dealt.tardiness();
        if (Arrays.stream(presses.start).anyMatch(start -> start < 0)) {
            OmegaBound omega = new OmegaBound(presses, dealt);
            least = omega.of(0, presses.start);
            starts.add(new Queues(presses, presses.level(omega.takes())));
        }
        incumbent.prove(presses.cost(least));
        Queues best = bestOf(presses, starts, least, budget, seed);
        incumbent.offer(presses.plan(best.machineOf));
        if (best.tardiness() == least || budget.spent()) {
            return;
        }
        boolean small = presses.jobs <= Enumeration.MOST_JOBS && presses.machines <= Enumeration.MOST_MACHINES;
        if (!small || !Enumeration.run(presses, best, incumbent, budget.share(ENUMERATION_SHARE))) {
            long enough = least;
            Lanes.run(budget, (lane, own) -> regroup(presses, incumbent, enough, own, seed + lane + 1));
        }
    }

    /** Improves each plan in turn, and stops at the first that meets the bound. */
    private static Queues bestOf(Presses presses, List<Queues> starts, long least, Budget budget, long seed) {
        Queues best = starts.get(0);
        for (Queues plan : starts) {
            if (best.tardiness() > least) {
                Budget own = budget.share(START_SHARE);
                SingleMoves.improve(presses, plan, own);
                new GroupMoves(presses, plan, seed).improve(least, own.atMost(GROUP_NANOS_A_JOB * presses.jobs));
                best = plan.tardiness() < best.tardiness() ? plan : best;
            }
        }
        return best;
    }

    /** Returns once a turn, twice as long as all before it, has gained nothing: general search may then do more. */
    private static void regroup(Presses presses, Incumbent incumbent, long least, Budget budget, long seed) {
        Queues plan = new Queues(presses, presses.machinesOf(incumbent.best()));
        SplittableRandom random = new SplittableRandom(seed);
        long before = Long.MAX_VALUE;
        for (long turn = 10 * GROUP_NANOS_A_JOB * presses.jobs; plan.tardiness() < before; turn *= 3) {
            before = plan.tardiness();
            Budget own = budget.atMost(turn);
            plan = Recounting.improve(presses, plan, least, own.share(0.5), random);
            new GroupMoves(presses, plan, random.nextLong()).improve(least, own);
            if (plan.tardiness() < before) {
                incumbent.offer(presses.plan(plan.machineOf));
            }
        }
    }
}

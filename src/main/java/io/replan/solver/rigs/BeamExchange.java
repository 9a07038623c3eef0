package io.replan.solver.rigs;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import org.jspecify.annotations.Nullable;

/**
 * {@code beam-exchange}: the paper's beam and exchange, then turns of ejection chains, wider beams and a Lagrangian
 * bound, each turn longer than the last.
 */
public final class BeamExchange implements Solver {
    private static final double OPENING_SHARE = 0.1;
    private static final long FIRST_TURN_NANOS = 3_000_000;
    private static final int GROWTH = 2;
    private static final int FIRST_WIDTH = 4;

    /** What the beam and the bound each get, beside a turn of ejection chains. */
    private static final double SIDE_SHARE = 0.4;

    @Override
    public String name() {
        return "beam-exchange";
    }

    @Override
    public Fit fit(Problem problem) {
        return Rigs.fit(problem);
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Rigs rigs = new Rigs(incumbent.best().problem);
        exchange(rigs, rigs.machinesOf(incumbent.best()), incumbent, budget.share(OPENING_SHARE));
        long makespan = incumbent.best().cost;
        Prices prices = Prices.of(rigs, makespan, budget.share(OPENING_SHARE));
        incumbent.prove(prices.bound(makespan));
        if (budget.spent()) {
            return;
        }
        Run run = new Run(rigs, prices, incumbent);
        Lanes.run(
                budget.until(() -> run.exhausted),
                (lane, own) -> run.takeTurns(lane == budget.threads() - 1, own, seed + lane));
    }

    private static void exchange(Rigs rigs, int[] machineOf, Incumbent incumbent, Budget budget) {
        Assignment plan = new Assignment(rigs, machineOf);
        Exchange.improve(rigs, plan, budget);
        incumbent.offer(rigs.plan(plan.machineOf));
    }

    /** One call's state. One lane runs the beam and the bound. */
    private static final class Run {
        private final Rigs rigs;
        private final Prices prices;
        private final Shortlists shortlists;
        private final Incumbent incumbent;
        private @Nullable KnapsackBound knapsacks;
        private int width;

        /** The beam has seen every assignment. */
        private volatile boolean exhausted;

        Run(Rigs rigs, Prices prices, Incumbent incumbent) {
            this.rigs = rigs;
            this.prices = prices;
            this.incumbent = incumbent;
            shortlists = new Shortlists(rigs, prices);
            width = Math.min(FIRST_WIDTH, Beam.widest(rigs));
        }

        void takeTurns(boolean proving, Budget budget, long seed) {
            EjectionChains chains = new EjectionChains(rigs, prices, shortlists, incumbent, seed);
            for (long turn = FIRST_TURN_NANOS; !budget.spent(); turn *= GROWTH) {
                if (proving) {
                    widen(budget.share(SIDE_SHARE).atMost((long) (SIDE_SHARE * turn)));
                    bound(budget.share(SIDE_SHARE).atMost((long) (SIDE_SHARE * turn)));
                }
                chains.anneal(budget.nanosLeft() < GROWTH * turn ? budget.share(1) : budget.atMost(turn));
            }
        }

        private void widen(Budget budget) {
            while (width <= Beam.widest(rigs) && !budget.spent()) {
                Plan best = incumbent.best();
                // Keeping the limits comes first, at any makespan.
                long target = best.violation > 0 ? Problem.BEYOND - 1 : best.cost - 1;
                Beam beam = new Beam(rigs, prices, width, target);
                int[] found = beam.search(rigs.machinesOf(best), budget);
                if (found != null) {
                    exchange(rigs, found, incumbent, budget);
                } else if (beam.isComplete() && best.violation == 0) {
                    incumbent.prove(best.cost);
                }
                if (beam.isComplete() && (found == null || !incumbent.best().isBetterThan(best))) {
                    exhausted = true;
                    return;
                } else if (!beam.isComplete() && !budget.spent()) {
                    width *= GROWTH;
                }
            }
        }

        private void bound(Budget budget) {
            Plan best = incumbent.best();
            if (best.violation == 0 && KnapsackBound.isAffordable(rigs, best.cost) && !budget.spent()) {
                if (knapsacks == null) {
                    knapsacks = new KnapsackBound(rigs, prices, best.cost);
                }
                knapsacks.raise(incumbent, best.cost - 1, budget);
            }
        }
    }
}

package io.replan.solver.internal.nowait;

import static java.util.Objects.requireNonNull;

import io.replan.solver.internal.engine.Dice;
import io.replan.solver.internal.engine.Engine;
import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.model.Traits;
import java.util.Set;

/** Iterated local search on the tour of a {@link NoWaitLine}, where only the last end counts. */
public final class NoWaitSearch implements Solver {
    /** A longer tour is gone on from with a chance that falls by this share of a mean distance. */
    private static final double TEMPERATURE = 0.03;

    private static final int KICKS_A_LOOK = 50;

    /** It stops after so many kicks for each pair of jobs. */
    private static final long KICKS_A_PAIR = 100;

    @Override
    public String name() {
        return Engine.NAME;
    }

    @Override
    public Set<Feature> supports() {
        return Set.of(Feature.MIN_WAITS, Feature.MAX_WAITS);
    }

    @Override
    public Fit fit(Problem p) {
        NoWaitLine line = Engine.countsOnlyLastEnd(p) ? NoWaitLine.of(p) : null;
        if (line == null) {
            return Fit.none("it is no flow line without waits, of which only the last end counts");
        }
        Traits has = p.traits;
        String reason = "its work goes through one line without waiting";
        boolean more = has.calendars()
                || has.crew()
                || has.resources()
                || has.machineless()
                || has.releases()
                || has.pins()
                || has.splittable();
        return more ? Fit.near(reason) : Fit.exact(reason);
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan first = incumbent.best();
        NoWaitLine line = requireNonNull(NoWaitLine.of(first.problem));
        int[][] distances = line.distances();
        Lanes.run(
                budget,
                (lane, own) -> incumbent.offer(
                        line.plan(shortest(new Tour(distances, line.tour(first)), new Dice(seed, lane), own))));
    }

    private static int[] shortest(Tour tour, Dice dice, Budget budget) {
        tour.descend();
        int[] best = tour.nodes.clone();
        int[] kept = best.clone();
        long least = tour.length;
        double temperature = TEMPERATURE * (double) least / best.length;
        for (long kicks = 0;
                kicks < KICKS_A_PAIR * best.length * best.length && (kicks % KICKS_A_LOOK > 0 || !budget.spent());
                kicks++) {
            long before = tour.length;
            tour.kick(dice);
            tour.descend();
            if ((double) (tour.length - before) > -temperature * Math.log(dice.fraction())) {
                tour.become(kept);
            } else {
                System.arraycopy(tour.nodes, 0, kept, 0, kept.length);
                best = tour.length < least ? kept.clone() : best;
                least = Math.min(least, tour.length);
            }
        }
        return best;
    }
}

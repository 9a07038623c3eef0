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
import java.util.Arrays;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** Iterated local search on the tour of a {@link NoWaitLine}, where only the last end counts. */
public final class NoWaitSearch implements Solver {
    /** A longer tour is gone on from with a chance that falls by this share of a mean distance. */
    private static final double TEMPERATURE = 0.03;

    /** Distances are balanced with a blur of this share of a mean one, in about so many steps. */
    private static final double SOFTNESS = 0.1;

    private static final int BALANCING_STEPS = 1_500_000;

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
        double typical = (double) new Tour(distances, line.tour(first)).length / distances.length;
        balance(distances, SOFTNESS * typical + 1e-3);
        Lanes.run(
                budget,
                (lane, own) -> incumbent.offer(line.plan(shortest(
                        new Tour(distances, line.tour(first)), TEMPERATURE * typical, new Dice(seed, lane), own))));
    }

    /**
     * Takes a fixed amount off all ways out of each node, and off all ways into it, so that no node is near to all others.
     * Every tour changes by the same, but a node's nearest then are those that belong behind it (Sinkhorn's scaling).
     */
    private static void balance(int[][] distances, double blur) {
        int n = distances.length;
        double[] out = new double[n];
        double[] in = new double[n];
        for (int round = Math.max(1, Math.min(30, BALANCING_STEPS / 2 / n / n)); round > 0; round--) {
            Arrays.setAll(out, from -> softLeast(n, from, to -> distances[from][to] - in[to], blur));
            Arrays.setAll(in, to -> softLeast(n, to, from -> distances[from][to] - out[from], blur));
        }
        for (int from = 0; from < n; from++) {
            for (int to = 0; to < n; to++) {
                distances[from][to] -= (int) out[from] + (int) in[to];
            }
        }
    }

    private static double softLeast(int nodes, int self, IntToDoubleFunction distance, double blur) {
        double least = Double.POSITIVE_INFINITY;
        for (int other = 0; other < nodes; other++) {
            least = other == self ? least : Math.min(least, distance.applyAsDouble(other));
        }
        double sum = 0;
        for (int other = 0; other < nodes; other++) {
            sum += other == self ? 0 : Math.exp((least - distance.applyAsDouble(other)) / blur);
        }
        return least - blur * Math.log(sum);
    }

    private static int[] shortest(Tour tour, double temperature, Dice dice, Budget budget) {
        tour.descend();
        int[] best = tour.nodes.clone();
        int[] kept = best.clone();
        long least = tour.length;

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

package io.replan.solver.search.flowline;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.SplittableRandom;

/**
 * Plans a flow line: first with one order of jobs for all stages, by iterated greedy, and then with an order for each
 * stage, by annealing, since changeovers can make it pay for one job to overtake another.
 */
public final class FlowLineSearch implements Solver {
    private static final double ONE_ORDER_SHARE = 0.8;
    private static final double HEAT = 0.2;

    /** A line of so few tasks is soon exhausted, and the time is better spent on a proof. */
    private static final int SMALL = 24;

    private static final int SMALL_ROUNDS = 6;

    @Override
    public String name() {
        return "local-search";
    }

    @Override
    public Fit fit(Problem problem) {
        return problem.traits.splittable()
                ? Fit.none("some orders may be split")
                : Line.fit(problem, "its orders flow through one line of machines");
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan first = incumbent.best();
        Line line = Line.of(first.problem, budget);
        if (line == null) {
            return;
        }
        incumbent.prove(LineBound.of(line));
        Layout start = Layout.of(line, first, line.jobs);
        BestLayout record = new BestLayout(start, incumbent, budget, layout -> layout);
        Lanes.run(budget, (lane, own) -> {
            SplittableRandom random = new SplittableRandom(31 * seed + lane);
            new IteratedGreedy(line, record, own.share(ONE_ORDER_SHARE), random)
                    .run(start, lane > 0 || !incumbent.isWarm());
            overtake(line, record, own, random);
        });
        record.handOver();
    }

    /** Anneals the record in ever longer rounds. */
    private static void overtake(Line line, BestLayout record, Budget budget, SplittableRandom random) {
        Annealing annealing = new Annealing(new Resequencing(line.jobs), record, random);
        long moves = 20L * line.jobs * line.problem.tasks;
        for (int round = 0; !budget.spent() && (line.problem.tasks > SMALL || round < SMALL_ROUNDS); round++) {
            Layout layout = record.best();
            layout.loosen();
            annealing.cool(layout, HEAT * (0.5 + random.nextDouble()), moves, budget.share(1));
            moves += moves / 2;
        }
    }
}

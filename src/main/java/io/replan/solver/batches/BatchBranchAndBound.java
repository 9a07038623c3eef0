package io.replan.solver.batches;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.search.flowline.BestLayout;
import io.replan.solver.search.flowline.FlowLineSearch;
import io.replan.solver.search.flowline.Layout;
import io.replan.solver.search.flowline.Line;
import io.replan.solver.search.flowline.LineBound;
import java.util.SplittableRandom;

/**
 * Splits the orders of a flow line into batches. After Krotov, "Mathematical model and algorithm of branch and boundary
 * method for optimizing solutions for package compositions in multi-stage systems". The paper fixes the sequence by a
 * rule, so its optimum proves nothing about the shop: only {@link LineBound} does, and a free search goes on from there.
 */
public final class BatchBranchAndBound implements Solver {
    private static final double RULES_SHARE = 0.08;

    @Override
    public String name() {
        return "batch-branch-and-bound";
    }

    @Override
    public Fit fit(Problem problem) {
        return Line.fit(
                problem,
                problem.traits.splittable()
                        ? "its orders flow through one line of machines and may be split into batches"
                        : "its orders flow through one line of machines");
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan first = incumbent.best();
        if (!first.problem.traits.splittable()) {
            new FlowLineSearch().solve(incumbent, budget, seed);
            return;
        }
        Line line = Line.of(first.problem, budget);
        if (line == null) {
            incumbent.decline(Fit.TOO_LARGE);
            return;
        }
        incumbent.prove(LineBound.of(line));
        Lots lots = new Lots(line, first);
        BestLayout record =
                new BestLayout(Layout.of(line, first, lots.room), incumbent, budget, new Resizing(lots)::tidied);
        Lanes.run(budget, (lane, own) -> {
            if (lane == 0) {
                followRules(lots, record, own.share(RULES_SHARE));
            }
            new FreeBatching(lots, record, new SplittableRandom(31 * seed + lane))
                    .run(own, lane > 0 || !incumbent.isWarm());
        });
        record.handOver();
    }

    private static void followRules(Lots lots, BestLayout record, Budget budget) {
        for (Rule rule : Rule.values()) {
            Layout found =
                    budget.spent() ? null : new PartitionSearch(lots, rule, record.makespan(), budget.share(0.5)).run();
            if (found != null) {
                record.offer(found);
            }
        }
    }
}

package io.replan.solver.search;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;

/** Improves a plan for any shop. */
public final class GeneralSearch implements Solver {
    @Override
    public String name() {
        return "local-search";
    }

    @Override
    public Fit fit(Problem problem) {
        return Fit.exact("it plans any shop");
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Lanes.run(budget, (lane, own) -> search(incumbent, own, new Dice(seed, lane)));
    }

    private static void search(Incumbent incumbent, Budget budget, Dice dice) {
        while (!budget.spent()) {
            Plan plan = incumbent.best();
            long tasks = plan.problem.tasks;
            long effort = tasks > 1000 ? Long.MAX_VALUE : 300 * tasks * tasks * tasks;
            if (!incumbent.isWarm()) {
                Plan ruled = new RuleSearch(plan, dice).run(budget.share(Knobs.of(21, 0.2)));
                incumbent.offer(ruled);
                plan = ruled.isBetterThan(plan) ? ruled : plan;
            }
            Annealer annealer = new Annealer(plan, plan.problem.tasks, dice);
            if (!incumbent.isOptimal()) {
                double hot = Knobs.of(0, tasks > 500 ? 0.1 : 0.4);
                annealer.anneal(
                        new Annealer.Cooling(hot, Knobs.of(1, 0.08), effort),
                        budget.share(0.97).until(incumbent::isOptimal),
                        incumbent::offer);
            }
            annealer.tighten(new Annealer.Cooling(0.5, 0.02, effort / 8), budget.share(1), incumbent::offer);
        }
    }
}

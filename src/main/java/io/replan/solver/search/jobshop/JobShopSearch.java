package io.replan.solver.search.jobshop;

import io.replan.shop.Objective;
import io.replan.solver.internal.engine.Dice;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.model.Traits;
import java.util.List;

/** Tabu search with path relinking, after Peng, Lü and Cheng, for the makespan of orders that have routes. */
public final class JobShopSearch implements Solver {
    private static final int MOST_MEMBERS = 24;
    private static final int MOST_PATIENCE = 4000;
    private static final double FOUNDING_SHARE = 0.12;
    private static final double SCATTER = 0.3;

    @Override
    public String name() {
        return "local-search";
    }

    @Override
    public Fit fit(Problem problem) {
        Traits traits = problem.traits;
        if (problem.objective != Objective.MAKESPAN) {
            return Fit.none("its objective is not the makespan");
        } else if (!traits.precedence()) {
            return Fit.none("no task waits for another");
        } else if (traits.resources() || traits.machineless()) {
            return Fit.none("its tasks need more than machines");
        } else if (traits.taskLimits()) {
            return Fit.none("its machines have limits on their number of tasks");
        } else if (traits.calendars() || traits.crew() || traits.pins() || traits.splittable()) {
            return Fit.near("it is a job shop, but for its calendars, crew, pinned starts or batches");
        } else if (traits.loading() && traits.changeovers()) {
            return Fit.near("it is a job shop, but some changeovers wait for their work");
        }
        return Fit.exact("it is a %sjob shop with the makespan to cut".formatted(traits.flexible() ? "flexible " : ""));
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan first = incumbent.best();
        Elite elite = new Elite();
        Lanes.run(budget, (lane, own) -> {
            Dice dice = new Dice(seed, lane);
            Problem p = first.problem;
            TabuSearch search = new TabuSearch(p, incumbent, dice);
            Starts starts = new Starts(p, dice);
            int patience = Math.min(MOST_PATIENCE, 50 * p.tasks);
            if (lane == 0 || incumbent.isWarm()) {
                elite.found(search.improve(first.sequence, first.machine, patience, own));
            }
            while (!own.spent()) {
                if (elite.size() < 2 || (own.progress() < FOUNDING_SHARE && elite.size() < MOST_MEMBERS)) {
                    starts.scatter(first, SCATTER);
                    elite.found(search.improve(starts.list, starts.machine, patience, own));
                } else {
                    List<Sequencing> parents = elite.pair(dice);
                    starts.relink(parents.get(0), parents.get(1));
                    elite.admit(search.improve(starts.list, starts.machine, patience, own), own.progress());
                }
            }
        });
    }
}

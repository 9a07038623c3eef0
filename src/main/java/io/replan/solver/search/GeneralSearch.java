package io.replan.solver.search;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;

/** Improves a plan for any shop: by tuning a dispatching rule, by trying other batches, and by annealing. */
public final class GeneralSearch implements Solver {
    /** The rule's share of the time: on the first thread, on the others, and on those beside a warm plan. */
    private static final double RULE_SHARE = 0.2;

    private static final double LONG_RULE_SHARE = 0.6;
    private static final double RIVAL_RULE_SHARE = 0.9;
    private static final double SPLIT_SHARE = 0.4;

    /** Above so many tasks no budget is long enough to melt a plan and set it again. */
    private static final int LARGE = 500;

    /** So many tasks for each task are timed in settling a plan with other batches. */
    private static final long SETTLING = 300;

    /** Below so many, that is enough to plan them afresh. */
    private static final int TINY = 16;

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
        Lanes.run(budget, (lane, own) -> {
            Dice dice = new Dice(seed, lane);
            boolean rival = lane > 0 || (budget.threads() == 1 && !incumbent.isWarm());
            while (!own.spent()) {
                anneal(resplit(start(incumbent, rival, own, dice), incumbent, own, dice), incumbent, own, dice);
            }
        });
    }

    /** A rule's plan shares nothing with a warm one, so it is tried only where the plan need not stay near. */
    private static Plan start(Incumbent incumbent, boolean rival, Budget budget, Dice dice) {
        Plan plan = incumbent.best();
        if (incumbent.isWarm() && (!rival || incumbent.staysNear())) {
            return plan;
        }
        double share = incumbent.isWarm() ? RIVAL_RULE_SHARE : rival ? LONG_RULE_SHARE : RULE_SHARE;
        Plan ruled = new RuleSearch(plan, dice).run(budget.share(share));
        incumbent.offer(ruled);
        return ruled.isBetterThan(plan) ? ruled : plan;
    }

    private static Plan resplit(Plan start, Incumbent incumbent, Budget whole, Dice dice) {
        Plan plan = start;
        Budget budget = whole.share(SPLIT_SHARE);
        Resplitting batches = new Resplitting(dice);
        for (long left = 4L * plan.problem.tasks;
                left > 0 && plan.problem.traits.splittable() && !budget.spent();
                left--) {
            Plan other = batches.vary(plan);
            Annealer annealer = new Annealer(other, dice);
            long tasks = other.problem.tasks;
            annealer.anneal(
                    new Annealer.Cooling(tasks < TINY ? 1 : 0.1, 0.02, SETTLING * Math.max(TINY, tasks)),
                    budget.share(1),
                    incumbent::offer);
            plan = annealer.best().isBetterThan(plan) ? annealer.best() : plan;
        }
        return plan;
    }

    /** The effort is what a small shop needs, so that it gets many rounds; a large one's round ends with the budget. */
    private static void anneal(Plan plan, Incumbent incumbent, Budget budget, Dice dice) {
        if (budget.spent()) {
            return;
        }
        long tasks = plan.problem.tasks;
        long effort = tasks > 2 * LARGE ? Long.MAX_VALUE : 300 * tasks * tasks * tasks;
        Annealer annealer = new Annealer(plan, dice);
        if (!incumbent.isOptimal()) {
            annealer.anneal(
                    new Annealer.Cooling(tasks > LARGE ? 0.1 : 0.4, 0.08, effort),
                    budget.share(0.97).until(incumbent::isOptimal),
                    incumbent::offer);
        }
        annealer.tighten(new Annealer.Cooling(0.5, 0.02, effort / 8), budget.share(1), incumbent::offer);
    }
}

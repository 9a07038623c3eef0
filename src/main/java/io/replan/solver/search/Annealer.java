package io.replan.solver.search;

import io.replan.shop.Objective;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Simulated annealing on one problem. It remembers the best list that it has stood on. For one thread. */
final class Annealer {
    /** How many tasks are timed between two looks at the budget, and what a trial costs beside its tasks. */
    private static final int PLACED_A_LOOK = 2500;

    private static final int PLACED_A_TRIAL = 4;
    private static final int LOOKS_AN_OFFER = 64;
    private static final int KEEPS_A_SORT = 8;

    /** A slack rate at which no saving of slack is worth a tick of cost. */
    private static final double FAINT = 1e-5;

    /**
     * How one run cools. Temperatures are in typical tasks' times.
     *
     * @param effort the run ends after timing so many tasks, if the budget lasts that long
     */
    record Cooling(double hot, double cold, long effort) {}

    private final Lineup lineup;
    private final Problem p;
    private final Moves moves;
    private final Dice dice;

    private final int[] bestList;
    private final int[] bestMachine;
    private long bestViolation = Long.MAX_VALUE;
    private long bestCost;
    private long bestSlack;
    private @Nullable Plan best;
    private int unsorted;

    Annealer(Plan plan, Dice dice) {
        this.dice = dice;
        p = plan.problem;
        lineup = new Lineup(plan);
        moves = new Moves(lineup, dice);
        bestList = new int[p.tasks];
        bestMachine = new int[p.tasks];
        remember();
    }

    Plan best() {
        Plan plan = best == null ? Timetable.plan(p, bestList.clone(), bestMachine.clone()) : best;
        best = plan;
        return plan;
    }

    /** Searches for a lower cost, from where the last run ended. */
    void anneal(Cooling cooling, Budget budget, Consumer<Plan> found) {
        lineup.rates.slackRate = Energy.SLACK_RATE;
        run(cooling, 1, budget, found);
    }

    /** Searches from the best list for less slack at no more cost. */
    void tighten(Cooling cooling, Budget budget, Consumer<Plan> found) {
        lineup.rates.slackRate = FAINT;
        lineup.load(bestList, bestMachine);
        run(cooling, FAINT, budget, found);
    }

    private void run(Cooling cooling, double scale, Budget budget, Consumer<Plan> found) {
        long from = lineup.placed;
        int looks = 0;
        aim(scale == 1 ? 1 : 0);
        lineup.measure();
        lineup.sort(Double.POSITIVE_INFINITY);
        for (double progress = budget.progress(); progress < 1; ) {
            double heat = cooling.hot() * Math.pow(cooling.cold() / cooling.hot(), progress);
            walk(heat * scale * lineup.rates.typicalWork, Math.min(PLACED_A_LOOK, cooling.effort() / 16));
            aim(scale == 1 ? 1 + (long) (heat * lineup.rates.typicalWork) : 0);
            if (++looks % LOOKS_AN_OFFER == 0 && best == null) {
                found.accept(best());
            }
            progress = Math.max(budget.progress(), (double) (lineup.placed - from) / (double) cooling.effort());
        }
        found.accept(best());
    }

    private void aim(long belowBest) {
        if (p.objective == Objective.MAKESPAN && lineup.rates.due[0] != bestCost - belowBest) {
            lineup.rates.aimAt(bestCost - belowBest);
            lineup.measure();
        }
    }

    private void walk(double temperature, long effort) {
        for (long until = lineup.placed + effort; lineup.placed <= until; lineup.placed += PLACED_A_TRIAL) {
            if (moves.draw() && lineup.attempt(-temperature * Math.log(dice.fraction()))) {
                remember();
                if (++unsorted >= KEEPS_A_SORT) {
                    unsorted = 0;
                    lineup.sort(3 * temperature);
                    remember();
                }
            }
        }
    }

    private void remember() {
        long violation = lineup.violation();
        long cost = lineup.cost();
        if (violation != bestViolation
                ? violation < bestViolation
                : cost != bestCost ? cost < bestCost : lineup.slack() < bestSlack) {
            bestViolation = violation;
            bestCost = cost;
            bestSlack = lineup.slack();
            System.arraycopy(lineup.list, 0, bestList, 0, p.tasks);
            System.arraycopy(lineup.machine, 0, bestMachine, 0, p.tasks);
            best = null;
        }
    }
}

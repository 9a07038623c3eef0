package io.replan.solver.search;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;

/**
 * Searches among dispatching rules: first their factors, then a bias for each order. A change here gives a whole new
 * plan without gaps, so it settles which orders go first far sooner than edits of a list can.
 */
final class RuleSearch {
    /** The first rounds vary only the factors. */
    private static final int FACTOR_ROUNDS = 120;

    /** Biases are settled from the front of the plan on, in a window of this share of the tasks. */
    private static final double WINDOW = 0.15;

    /** A small shop has tried all that a rule can give after so many rounds for each pair of tasks. */
    private static final long ROUNDS_A_PAIR = 20;

    private final Plan first;
    private final Problem p;
    private final Energy rates;
    private final Rule rule;
    private final Dispatcher dispatcher;
    private final Dice dice;
    private final double[] keptBias;
    private final int[] bestList;
    private final int[] bestMachine;
    private double least = Double.POSITIVE_INFINITY;
    private double current = Double.POSITIVE_INFINITY;

    RuleSearch(Plan plan, Dice dice) {
        p = plan.problem;
        this.dice = dice;
        rates = new Energy(plan);
        rule = new Rule(p, rates);
        dispatcher = new Dispatcher(p, rates, rule);
        keptBias = new double[p.tasks];
        first = plan;
        bestList = plan.sequence.clone();
        bestMachine = plan.machine.clone();
    }

    /** The best plan found, or the first one where there was no time for any. */
    Plan run(Budget budget) {
        accept(0, budget);
        int round = 0;
        for (double progress = 0;
                progress < 1 && round < ROUNDS_A_PAIR * p.tasks * p.tasks;
                progress = budget.progress()) {
            if (round++ < FACTOR_ROUNDS || dice.chance(0.02)) {
                varyFactor(budget);
            } else {
                varyBias(progress, 0.1 * rates.typicalWork * (1.05 - progress), budget);
            }
        }
        return least == Double.POSITIVE_INFINITY ? first : Timetable.plan(p, bestList, bestMachine);
    }

    private void varyFactor(Budget budget) {
        int factor = dice.below(Rule.FACTORS);
        double was = rule.factors[factor];
        rule.factors[factor] *= Math.exp(1.6 * (dice.fraction() - 0.5));
        rule.refresh();
        if (!accept(0, budget)) {
            rule.factors[factor] = was;
            rule.refresh();
        }
    }

    private void varyBias(double progress, double temperature, Budget budget) {
        int from = bestList[Math.min(p.tasks - 1, (int) (p.tasks * (progress * 0.7 + dice.fraction() * WINDOW)))];
        int to = from + 1;
        if (dice.chance(0.5)) {

            for (; to < p.tasks && p.order[to] == p.order[from]; ) {
                to++;
            }
        }
        double change = 1.5 * (2 * dice.fraction() - 1);
        for (int t = from; t < to; t++) {
            rule.bias[t] = 0.5 * rule.bias[t] + change;
        }
        if (accept(-temperature * Math.log(dice.fraction()), budget)) {
            System.arraycopy(rule.bias, from, keptBias, from, to - from);
        } else {
            System.arraycopy(keptBias, from, rule.bias, from, to - from);
        }
    }

    private boolean accept(double allowance, Budget budget) {
        double energy = dispatcher.run(budget);
        if (energy < least) {
            least = energy;
            System.arraycopy(dispatcher.list, 0, bestList, 0, p.tasks);
            System.arraycopy(dispatcher.machine, 0, bestMachine, 0, p.tasks);
        }
        boolean accepted = energy <= current + allowance;
        current = accepted ? energy : current;
        return accepted;
    }
}

package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One thread's search among the plans that are good enough: for fewer moved tasks, and then by the tie-breaks. */
final class Settling {
    /** The share of the time for taking moves back, where there are any, and the rounds into which it is cut. */
    private static final double CALM_SHARE = 0.9;

    private static final int ROUNDS = 8;

    /** By this factor the price of a move rises after a round that ends within the limit, or falls after one above it. */
    private static final double PRICE_STEP = 2.1;

    /** In a shop of more than a few tasks with a crew, the first price is so many times what a move of the best plan gains. */
    private static final double PACED_PRICE = 3;

    private static final int FEW_TASKS = 24;

    /** A round's first temperature, as a share of that price. */
    private static final double CALM_WARMTH = 0.4;

    /** Each tie-break counts so much beside the one before it. */
    private static final double FAINT = 1e-3;

    /** The effort of one round, for each task, and for each pair of tasks up to a limit. */
    private static final long CALM_EFFORT = 100;

    private static final long TIE_EFFORT = 20;

    private final Frontier frontier;
    private final Ranking ranking;
    private final long limit;
    private final Dice dice;
    private final LocalSearch search;

    Settling(Frontier frontier, Ranking ranking, long limit, Dice dice) {
        this.limit = limit;
        this.frontier = frontier;
        this.ranking = ranking;
        this.dice = dice;
        search = new LocalSearch(frontier, plan -> {}, dice);
    }

    void run(int lane, Plan repaired, Budget budget) {
        if (frontier.best(ranking).figures().moved() > 0) {
            calm(lane, repaired, budget.share(CALM_SHARE));
        }
        if (lane == 0 && repaired.problem.traits.splittable()) {
            new Resplitting(frontier, search, dice).merge(ranking, budget.share(0.5));
        }
        Frontier.Entry before;
        do {
            before = frontier.best(ranking);
            breakTies(budget);
        } while (!budget.spent() && ranking.prefers(frontier.best(ranking).figures(), before.figures()));
    }

    /**
     * Looks for the price of a move at which annealing ends just within the limit. Rounds start from the repaired plan or
     * from the calmest so far, and go on from each other. Where a crew sets the rhythm of all machines, taking one move back
     * upsets the rest, so they keep to the way from the repaired plan.
     */
    private void calm(int lane, Plan repaired, Budget budget) {
        Frontier.Entry calmest = frontier.best(ranking);
        Routing routing = search.annealer(repaired).routing;
        double gap = Math.max((double) (repaired.cost - calmest.plan().cost), 0.01 * routing.typicalWork);
        boolean paced = repaired.problem.traits.crew() && !routing.hasDeadline() && repaired.problem.tasks > FEW_TASKS;
        double price = (paced ? PACED_PRICE : 1) * gap / calmest.figures().moved();
        Plan plan = lane % 2 == 0 || paced ? repaired : calmest.plan();
        for (int round = 0; round < ROUNDS && frontier.best(ranking).figures().moved() > 0; round++) {
            Cost.Rates rates = new Cost.Rates(price, 0, 0, 0, routing.hasDeadline() ? 0.02 : 0);
            Goal goal = new Goal(rates, ranking, limit, CALM_WARMTH * price / routing.meanWeight);
            plan = search.run(plan, goal, effort(plan.problem, CALM_EFFORT), budget.share(1.0 / (ROUNDS - round)));
            boolean within = plan.cost <= limit;
            price *= within ? PRICE_STEP : 1 / PRICE_STEP;
            plan = round % 3 == 2 && !paced ? frontier.best(ranking).plan() : plan;
        }
    }

    /** Anneals once for each tie-break that can matter, at a temperature that leaves the earlier ones alone. */
    private void breakTies(Budget budget) {
        Plan first = frontier.best(ranking).plan();
        Problem p = first.problem;
        Routing routing = search.annealer(first).routing;
        boolean dated = frontier.ties.fullMargin() > 0
                && Arrays.stream(frontier.ties.due()).anyMatch(due -> due != Problem.BEYOND);
        double margin = dated ? FAINT : 0;
        double setup = FAINT * FAINT * routing.typicalWork;
        double flow = FAINT * FAINT * FAINT;
        List<Double> warmths = new ArrayList<>();
        if (dated && frontier.best(ranking).figures().shortfall() > 0) {
            warmths.add(0.2 * margin * routing.typicalWork);
        }
        if (p.traits.changeovers() || p.traits.splittable()) {
            warmths.add(0.3 * setup);
        }
        warmths.add(0.2 * flow * routing.typicalWork);
        Cost.Rates rates =
                new Cost.Rates((double) routing.span * p.orders * routing.meanWeight, margin, setup, flow, 0);
        for (int at = 0; at < warmths.size() && !budget.spent(); at++) {
            Goal goal = new Goal(rates, ranking, limit, warmths.get(at));
            Budget share = budget.share(1.0 / (warmths.size() - at));
            Plan plan = frontier.best(ranking).plan();
            if (p.traits.splittable() && !frontier.previous(plan.problem).holdsAny()) {
                plan = new Resplitting(frontier, search, dice).run(plan, goal, share.share(0.5));
            }
            search.run(plan, goal, effort(p, TIE_EFFORT), share);
        }
    }

    private static long effort(Problem p, long perPair) {
        return perPair * (p.tasks + 10) * Math.min(p.tasks + 10, LocalSearch.WHOLE);
    }
}

package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.Set;
import java.util.function.Function;

/**
 * The search for one revision of any shop. It builds first plans, improves the best by annealing, and at last settles on
 * the calmest plan that is good enough. All three lower the same {@link Cost}, at different rates.
 */
public final class Engine implements Solver {
    public static final String NAME = "local-search";
    public static final Fit FIT = Fit.exact("it plans any shop");

    /** Beside the objective: enough to lead over its plateaus, towards early ends and little machine time. */
    static final Cost.Rates LEADING = new Cost.Rates(0, 0, 0, 0.003, 0.1);

    /** Each construction gets this share of the time to show what it can do. */
    private static final double TRIAL_SHARE = 0.08;

    /** A beam gains more from further time than a rule does, so the rule must cost at most this share; half the threads ask more. */
    private static final double LEAD = 0.93;

    private static final double CLEAR_LEAD = 0.8;

    /** The highest temperature, as a share of a move's price. Any warmer, and more tasks wander off than gains pay for. */
    private static final double NEAR_WARMTH = 0.15;

    private static final double REDISPATCH_SHARE = 0.5;
    private static final double SPLIT_SHARE = 0.4;

    /** A shorter trial would not give the rule one plan. */
    private static final long RULE_NANOS_A_TASK = 2500;

    /** About what annealing needs before its first move. */
    private static final long LOADING_NANOS_A_TASK = 400;

    private final Frontier frontier;
    private final double movePrice;
    private boolean constructed;

    /**
     * @param pasts where the published plan has a problem's tasks
     * @param movePrice what the search for a lower cost pays for each moved task, in the objective's units
     */
    public Engine(Plan first, Function<Problem, PreviousPlan> pasts, TieBreaks ties, double movePrice) {
        frontier = new Frontier(first, pasts, ties);
        this.movePrice = movePrice;
    }

    /** Whether a problem's cost depends only on when the last of its work ends. */
    public static boolean countsOnlyLastEnd(Problem p) {
        return Routing.finishers(p).length > 0;
    }

    /** For a plan that has no past. */
    public static Engine afresh(Plan first) {
        return new Engine(first, PreviousPlan::none, TieBreaks.plain(first.problem), 0);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Set<Feature> supports() {
        return Feature.ALL;
    }

    @Override
    public Fit fit(Problem problem) {
        return FIT;
    }

    /** A plan built from nothing would move nearly all work, so none is tried where the plan must stay near. */
    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        if (!constructed && !incumbent.staysNear()) {
            construct(incumbent, budget.share(constructionShare(incumbent.best().problem, budget)), seed);
        }
        if (incumbent.staysNear() && movePrice > 0) {
            redispatch(incumbent, budget.share(REDISPATCH_SHARE), seed);
        }
        if (isWorthStarting(incumbent.best().problem, budget)) {
            improve(incumbent, budget.share(1), seed);
        }
    }

    private static boolean isWorthStarting(Problem p, Budget budget) {
        return budget.nanosLeft() > LOADING_NANOS_A_TASK * p.tasks;
    }

    /**
     * Dispatches all work anew, but charges for every task that leaves its published place. New orders change what is
     * urgent throughout the plan, which moves of single tasks would take too long to follow.
     */
    private void redispatch(Incumbent incumbent, Budget budget, long seed) {
        Plan first = incumbent.best();
        Routing routing = new Routing(first);
        Cost cost = new Cost(routing, frontier.ties, LEADING);
        frontier.offer(first, Ranking.priced(movePrice));
        Lanes.run(
                budget,
                (lane, own) -> new RuleSearch(
                                routing, cost, first, frontier.previous(first.problem), movePrice, new Dice(seed, lane))
                        .run(own, plan -> recall(plan, incumbent)));
    }

    /** A solver that gives a line of work centres a first plan, for another search to go on from. It leaves other shops alone. */
    public Solver opening() {
        return new Solver() {
            @Override
            public String name() {
                return NAME;
            }

            @Override
            public Fit fit(Problem problem) {
                return FIT;
            }

            @Override
            public void solve(Incumbent incumbent, Budget budget, long seed) {
                Plan first = incumbent.best();
                if (!constructed && !incumbent.staysNear() && isLine(first)) {
                    construct(incumbent, budget.share(constructionShare(first.problem, budget)), seed);
                }
                constructed = true;
            }
        };
    }

    private boolean isLine(Plan plan) {
        Routing routing = new Routing(plan);
        return Stages.of(routing, new Cost(routing, frontier.ties, LEADING)) != null;
    }

    /** The share of a budget that constructions should get: most of it where annealing could not get far. */
    static double constructionShare(Problem p, Budget budget) {
        double effortAPair =
                budget.nanosLeft() / LocalSearch.NANOS_AN_EFFORT / PlantTiming.slowdown(p) / p.tasks / p.tasks;
        return Math.max(0.08, Math.min(0.9, 0.5 - 0.2 * Math.log10(effortAPair + 1e-9)));
    }

    /** Adds a plan from another search as a start, where it is worth the tasks that it moves. */
    public void recall(Plan plan, Incumbent incumbent) {
        if (frontier.offer(plan, Ranking.priced(movePrice))) {
            incumbent.offer(plan);
        }
    }

    /** Builds plans from nothing, each thread going on with the construction that began best. */
    void construct(Incumbent incumbent, Budget budget, long seed) {
        constructed = true;
        Plan first = incumbent.best();
        Routing routing = new Routing(first);
        Cost cost = new Cost(routing, frontier.ties, LEADING);
        Lanes.run(budget, (lane, own) -> {
            Dice dice = new Dice(seed, lane);
            Stages stages = Stages.of(routing, cost);
            if (stages == null) {
                RuleSearch rule = rule(routing, cost, first, dice);
                rule.owePlan();
                rule.run(own, incumbent::offer);
                return;
            }
            Construction beam = new OrderBeam(routing, stages, dice);
            beam.run(own.share(TRIAL_SHARE), incumbent::offer);
            if (TRIAL_SHARE * (double) own.nanosLeft() < (double) RULE_NANOS_A_TASK * first.problem.tasks) {
                beam.run(own, incumbent::offer);
                return;
            }
            Construction rule = rule(routing, cost, first, dice);
            rule.run(own.share(TRIAL_SHARE), incumbent::offer);
            (rule.best().beats(beam.best(), lane % 2 == 0 ? CLEAR_LEAD : LEAD) ? rule : beam)
                    .run(own, incumbent::offer);
        });
    }

    private static RuleSearch rule(Routing routing, Cost cost, Plan first, Dice dice) {
        return new RuleSearch(routing, cost, first, PreviousPlan.none(first.problem), 0, dice);
    }

    /** Searches on from the best plan, until the budget is spent. */
    void improve(Incumbent incumbent, Budget budget, long seed) {
        Ranking ranking = Ranking.priced(movePrice);
        frontier.offer(incumbent.best(), ranking);
        Lanes.run(budget, (lane, own) -> {
            Dice dice = new Dice(seed, lane);
            LocalSearch search = new LocalSearch(frontier, incumbent::offer, dice);
            double warmth = movePrice > 0
                    ? NEAR_WARMTH * movePrice / search.annealer(incumbent.best()).routing.meanWeight
                    : Double.POSITIVE_INFINITY;
            Goal goal = new Goal(LEADING.withMove(movePrice), ranking, Goal.NO_LIMIT, warmth);
            while (!own.spent()) {
                Plan start = frontier.best(ranking).plan();
                if (start.problem.traits.splittable()) {
                    start = new Resplitting(frontier, search, dice).run(start, goal, own.share(SPLIT_SHARE));
                }
                search.run(start, goal, Long.MAX_VALUE, own);
            }
        });
    }

    /**
     * The plan to publish: of those that break no more than the best and cost at most {@code limit}, the one with the
     * fewest moved tasks that it can find, and then the one that wins the tie-breaks.
     *
     * @param repaired the published plan with as few changes as will do
     * @param priced the search for {@code best} has paid for its moves, so a plan above the limit may do so too
     */
    public Plan settle(Plan repaired, Plan best, long limit, boolean priced, Budget budget, long seed) {
        Ranking ranking = new Ranking(limit > best.cost ? limit : 0, priced ? movePrice : 0);
        frontier.offer(repaired, ranking);
        frontier.offer(best, ranking);
        if (best.problem.tasks > 0 && isWorthStarting(best.problem, budget)) {
            Lanes.run(
                    budget,
                    (lane, own) ->
                            new Settling(frontier, ranking, limit, new Dice(seed, lane)).run(lane, repaired, own));
        }
        return frontier.best(ranking).plan();
    }

    /** In place of a settled plan, one within the limit that is clearly more likely to hold, if it finds one. */
    public Plan hedge(Plan settled, long limit, Budget budget, long seed) {
        return Hedging.of(frontier, settled, limit, budget, seed);
    }
}

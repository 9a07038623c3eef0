package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import java.util.stream.IntStream;

/**
 * The last step for a live shop with orders at risk: among the plans that are good enough, it looks for the one with the
 * best {@link Outlook}, and pays for each task that it moves.
 */
final class Hedging {

    /** What a move must gain, and a run's first temperature, in typical tasks of an order of mean weight. */
    private static final double MOVE = 0.1;

    private static final double WARMTH = 0.12;

    /** It moves at most so many tasks more than the calmest plan does. */
    private static final int EXTRA_MOVES = 4;

    /** The effort of one run, for each pair of tasks. */
    private static final long EFFORT = 60;

    private static final int RUNS = 3;

    /** Among equal outlooks, earlier ends lead the way. */
    private static final double FLOW = 0.002;

    private Hedging() {}

    /** The plan to publish in place of the calmest one that costs at most {@code limit}; often that very plan. */
    static Plan of(Frontier settled, Plan calmest, long limit, Budget budget, long seed) {
        Routing routing = new Routing(calmest);
        Outlook outlook = new Outlook(routing, settled.ties);
        if (IntStream.range(0, routing.p.orders)
                .allMatch(o -> outlook.risk(o, routing.orderEnd(o, calmest.end)) == 0)) {
            return calmest;
        }
        Frontier frontier = new Frontier(calmest, settled::previous, settled.ties.by(outlook));
        Figures start = frontier.entry(calmest).figures();
        double move = MOVE * routing.typicalWork;
        Ranking ranking = Ranking.hedged(limit, move, start.moved() + EXTRA_MOVES);
        Goal goal = new Goal(
                new Cost.Rates(move * routing.meanWeight, 1, 0, FLOW, 0), ranking, limit, WARMTH * routing.typicalWork);
        long effort = EFFORT * (routing.p.tasks + 10) * (routing.p.tasks + 10);
        Lanes.run(budget, (lane, own) -> {
            LocalSearch search = new LocalSearch(frontier, plan -> {}, new Dice(seed, lane));
            for (int run = 0; run < RUNS && !own.spent(); run++) {
                search.run(frontier.best(ranking).plan(), goal, effort, own.share(1.0 / (RUNS - run)));
            }
        });
        Frontier.Entry best = frontier.best(ranking);
        return start.shortfall() - best.figures().shortfall() >= move ? best.plan() : calmest;
    }
}

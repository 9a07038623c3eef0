package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Plan;
import java.time.Duration;

/** Lets a benchmark see what a move costs. */
public final class MoveCost {
    private MoveCost() {}

    /** The time of one thread's local search for each move that it draws, with all windows' loading and merging. */
    public static double nanos(Plan first, Duration time) {
        Incumbent incumbent = new Incumbent(first, false);
        Engine.afresh(first).construct(incumbent, Budget.of(time), 1);
        Plan start = incumbent.best();
        LocalSearch search = new LocalSearch(
                new Frontier(start, PreviousPlan::none, TieBreaks.plain(start.problem)), plan -> {}, new Dice(1, 0));
        Goal goal = new Goal(Engine.LEADING, Ranking.BY_COST, Goal.NO_LIMIT, Double.POSITIVE_INFINITY);
        long began = System.nanoTime();
        search.run(start, goal, Long.MAX_VALUE, Budget.of(time));
        return (double) (System.nanoTime() - began) / (double) search.annealer(start).draws;
    }
}

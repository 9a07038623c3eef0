package io.replan.solver.internal.engine;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * The plans worth keeping, shared by a search's threads: the best for each number of moved tasks, unless a calmer one
 * matches it, and the cheapest of all. Any thread may use it.
 */
final class Frontier {
    record Entry(Plan plan, Figures figures) {}

    final TieBreaks ties;

    private final Function<Problem, PreviousPlan> pasts;
    private final Problem first;
    private final PreviousPlan firstPast;
    private final List<Entry> entries = new ArrayList<>();
    private Entry cheapest;

    Frontier(Plan plan, Function<Problem, PreviousPlan> pasts, TieBreaks ties) {
        this.pasts = pasts;
        this.ties = ties;
        first = plan.problem;
        firstPast = pasts.apply(first);
        cheapest = entry(plan);
        entries.add(cheapest);
    }

    PreviousPlan previous(Problem problem) {
        return problem == first ? firstPast : pasts.apply(problem);
    }

    Entry entry(Plan plan) {
        return new Entry(plan, Figures.of(plan, previous(plan.problem).moved(plan), ties));
    }

    /** Keeps a plan if it is worth it, and says whether it is now the best by a ranking. */
    boolean offer(Plan plan, Ranking ranking) {
        Entry entry = entry(plan);
        Figures figures = entry.figures();
        synchronized (this) {
            boolean leads = ranking.prefers(figures, best(ranking).figures());
            cheapest = Ranking.BY_COST.prefers(figures, cheapest.figures()) ? entry : cheapest;
            if (entries.stream().noneMatch(other -> matches(other.figures(), figures, ranking))) {
                entries.removeIf(other -> matches(figures, other.figures(), ranking));
                entries.add(entry);
            }
            return leads;
        }
    }

    synchronized Entry best(Ranking ranking) {
        Entry best = cheapest;
        for (Entry entry : entries) {
            best = ranking.prefers(entry.figures(), best.figures()) ? entry : best;
        }
        return best;
    }

    private static boolean matches(Figures kept, Figures rival, Ranking ranking) {
        if (kept.moved() == rival.moved()) {
            return !ranking.prefers(rival, kept);
        }
        return kept.moved() < rival.moved()
                && kept.violation() <= rival.violation()
                && kept.cost() <= rival.cost()
                && !ranking.prefers(rival, kept);
    }
}

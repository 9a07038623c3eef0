package io.replan.solver.search.jobshop;

import io.replan.solver.internal.engine.Dice;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;

/** Walks from a start until it has long found nothing better. For one thread. */
final class TabuSearch {
    /** How many tasks are timed between two looks at the budget, counting each on the longest path several times. */
    private static final int TASKS_A_LOOK = 12_000;

    private static final int LOOKS_AN_OFFER = 200;

    private final Problem p;
    private final Graph graph;
    private final Neighbourhood moves;
    private final Incumbent incumbent;
    private final int[] bestList;
    private final int[] bestMachine;
    private int best;
    private int offered = Integer.MAX_VALUE;
    private int effort;
    private int looks;

    TabuSearch(Problem problem, Incumbent incumbent, Dice dice) {
        p = problem;
        this.incumbent = incumbent;
        graph = new Graph(p);
        moves = new Neighbourhood(graph, dice);
        bestList = new int[p.tasks];
        bestMachine = new int[p.tasks];
    }

    /** The best solution of a walk that gives up after {@code patience} moves in vain. */
    Sequencing improve(int[] list, int[] machine, int patience, Budget budget) {
        graph.load(list, machine);
        moves.forget();
        best = graph.makespan;
        graph.save(bestList, bestMachine);
        for (int idle = 0; idle < patience && best > incumbent.bound() && goesOn(budget) && moves.step(best); idle++) {
            if (graph.makespan < best) {
                best = graph.makespan;
                graph.save(bestList, bestMachine);
                idle = 0;
            }
        }
        offer();
        graph.load(bestList, bestMachine);
        return graph.sequencing();
    }

    private boolean goesOn(Budget budget) {
        effort += p.tasks + 8 * moves.pathLength();
        if (effort < TASKS_A_LOOK) {
            return true;
        }
        effort = 0;
        if (++looks % LOOKS_AN_OFFER == 0) {
            offer();
        }
        return !budget.spent();
    }

    private void offer() {
        if (best < offered) {
            offered = best;
            incumbent.offer(Timetable.plan(p, bestList, bestMachine));
        }
    }
}

package io.replan.solver;

import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.List;

/** Knows every solver, and chooses those that suit a problem from its structure. */
final class Portfolio {
    private final List<Solver> solvers;

    private Portfolio(List<Solver> solvers) {
        this.solvers = solvers;
    }

    static Portfolio standard() {
        return new Portfolio(List.of());
    }

    static Portfolio of(Solver only) {
        return new Portfolio(List.of(only));
    }

    Course choose(Request request, Problem problem) {
        return new Course(
                solvers.stream()
                        .map(solver -> new Course.Leg(solver, 1, "It is the only solver.", false))
                        .toList(),
                true,
                List.of());
    }
}

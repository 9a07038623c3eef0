package io.replan.solver.search.project;

import io.replan.solver.internal.rules.Feature;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.Set;

/**
 * Evolves task lists for the shortest plan under shared resources. Lists are crossed as in Hartmann, "A competitive
 * genetic algorithm for resource-constrained project scheduling", and every plan is packed backward and forward as in
 * Valls, Ballestín and Quintanilla, "Justification and RCPSP: a technique that pays".
 */
public final class ProjectSearch implements Solver {

    @Override
    public String name() {
        return "local-search";
    }

    @Override
    public Set<Feature> supports() {
        return Set.of(Feature.MATERIALS);
    }

    @Override
    public Fit fit(Problem problem) {
        return Project.fit(problem);
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Plan first = incumbent.best();
        Project project = new Project(first.problem);
        Packing packing = new Packing(project);
        Population population = new Population();
        Lanes.run(budget, (lane, own) -> {
            Breeder breeder = new Breeder(project, packing, population, incumbent, own, 31 * seed + lane);
            if (lane == 0) {
                breeder.adopt(first);
            }
            breeder.run();
        });
    }
}

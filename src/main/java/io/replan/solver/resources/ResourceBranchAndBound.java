package io.replan.solver.resources;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.search.project.Packing;
import io.replan.solver.search.project.Project;
import io.replan.solver.search.project.ProjectSearch;

/**
 * The shortest plan for operations that share resources, after Berketov's depth-first search on conflict sets. It raises
 * the bound by refuting one deadline after another, from both ends of the plan, until it meets the best plan.
 */
public final class ResourceBranchAndBound implements Solver {
    /** A good first plan is what ends the proof, so {@link ProjectSearch} opens: this long for each pair of tasks. */
    private static final long OPENING_NANOS_A_PAIR = 40_000;

    private static final double OPENING_SHARE = 0.2;
    private static final double PROOF_SHARE = 0.85;

    /** A deadline lies this part of the open gap above the bound. */
    private static final int STRIDES = 16;

    /** Each deadline takes at least about so many times as long to refute as the one before. */
    private static final double GROWTH = 2;

    @Override
    public String name() {
        return "resource-branch-and-bound";
    }

    @Override
    public Fit fit(Problem problem) {
        Fit fit = Project.fit(problem);
        if (fit.level() != Fit.Level.EXACT) {
            return Fit.none(fit.reason());
        }
        return problem.tasks <= Network.MOST_TASKS
                ? fit
                : Fit.near(fit.reason() + ", though too many for a quick proof");
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Project project = new Project(incumbent.best().problem);
        Solver search = new ProjectSearch();
        if (project.tasks > Network.MOST_TASKS) {
            search.solve(incumbent, budget.share(1 - OPENING_SHARE), seed);
            new ListTree(project, incumbent).search(budget.share(1));
            return;
        }
        long pairs = (long) project.tasks * project.tasks;
        search.solve(incumbent, budget.share(OPENING_SHARE).atMost(OPENING_NANOS_A_PAIR * pairs), seed);
        incumbent.prove(project.settledEnd);
        if (!incumbent.isOptimal() && !budget.spent()) {
            Packing packing = new Packing(project);
            Lanes.run(
                    budget.share(PROOF_SHARE).withThreads(project.holds.isEmpty() ? 2 : 1),
                    (lane, own) -> close(new Network(project, packing, lane == 0), incumbent, own));
        }
        if (!incumbent.isOptimal() && !budget.spent()) {
            search.solve(incumbent, budget.share(1), seed + 1);
        }
    }

    /** Narrows the gap until it is closed, or until it is clear that the time will not do. */
    private static void close(Network net, Incumbent incumbent, Budget budget) {
        DeadlineSearch search = new DeadlineSearch(net, (int) incumbent.best().cost);
        incumbent.prove(search.firstBound(budget));
        long stride = Math.max(1, (incumbent.best().cost - incumbent.bound()) / STRIDES);
        while (!incumbent.isOptimal() && !budget.spent()) {
            int deadline = (int) Math.min(incumbent.bound() + stride, incumbent.best().cost) - 1;
            long had = budget.nanosLeft();
            Budget own = budget.until(() -> incumbent.bound() > deadline || incumbent.best().cost <= deadline);
            DeadlineSearch.Outcome outcome = search.search(deadline, own);
            if (outcome == DeadlineSearch.Outcome.REFUTED) {
                incumbent.prove(deadline + 1L);
            } else if (outcome == DeadlineSearch.Outcome.FOUND) {
                incumbent.offer(search.plan());
                stride = Math.max(1, stride / 4);
            }
            double ahead = (double) (incumbent.best().cost - incumbent.bound()) / (double) stride;
            double needed = (double) (had - budget.nanosLeft()) * Math.pow(GROWTH, ahead);
            if (budget.progress() > 0.05 && needed > (double) budget.nanosLeft()) {
                return;
            }
        }
    }
}

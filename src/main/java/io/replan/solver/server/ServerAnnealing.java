package io.replan.solver.server;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Incumbent;
import io.replan.solver.model.Lanes;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** {@code server-annealing}: the paper's annealing and bounds, for any number of machines; a full search for few jobs. */
public final class ServerAnnealing implements Solver {
    /** First temperatures, in mean job lengths: from a sorted list, and from a list that was good before. */
    private static final double HOT = 0.03;

    private static final double COOL = 0.006;

    /** The first cooling is brief, so that there is a good plan to show; it leaves the rest to one long one. */
    private static final double FIRST_SHARE = 0.04;

    private static final long FIRST_NANOS_A_JOB = 100_000;
    private static final double SEARCH_SHARE = 0.6;

    /** With so much time for each job, a warm start is worth less than a hot one. */
    private static final long AMPLE_NANOS_A_JOB = 2_000_000;

    @Override
    public String name() {
        return "server-annealing";
    }

    @Override
    public Fit fit(Problem problem) {
        return Cell.fit(problem);
    }

    @Override
    public void solve(Incumbent incumbent, Budget budget, long seed) {
        Cell cell = new Cell(incumbent.best().problem);
        incumbent.prove(cell.bound());
        Budget brief = budget.share(FIRST_SHARE).atMost(FIRST_NANOS_A_JOB * cell.jobs);
        incumbent.offer(cell.plan(new Cooling(cell, seed).run(start(cell, incumbent), COOL, brief)));
        if (cell.jobs <= ListSearch.MOST_JOBS && ListSearch.run(cell, incumbent, budget.share(SEARCH_SHARE))) {
            return;
        }
        boolean cool = incumbent.isWarm() && budget.nanosLeft() < AMPLE_NANOS_A_JOB * cell.jobs;
        Lanes.run(budget, (lane, own) -> {
            Cooling cooling = new Cooling(cell, seed + lane + 1);
            while (!own.spent()) {
                incumbent.offer(cell.plan(cooling.run(cell.listOf(incumbent.best()), cool ? COOL : HOT, own.share(1))));
            }
        });
    }

    /** The best of the incumbent's list and those sorted by the robot's time, the machines' time and blends of them. */
    private static int[] start(Cell cell, Incumbent incumbent) {
        Stream<int[]> sorted = DoubleStream.of(0, 0.3, 0.6, 1)
                .mapToObj(blend -> cell.sorted(job -> (blend * cell.length[job] + (1 - blend) * cell.setup[job])
                        / ((double) cell.weight[job] + 1e-9)));
        return Stream.concat(Stream.of(cell.listOf(incumbent.best())), sorted)
                .min(Comparator.comparingLong(cell::cost))
                .orElseThrow();
    }
}

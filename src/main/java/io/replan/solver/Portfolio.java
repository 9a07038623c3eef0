package io.replan.solver;

import io.replan.shop.BadInputException;
import io.replan.shop.Policy;
import io.replan.solver.batches.BatchBranchAndBound;
import io.replan.solver.duedate.Pdc;
import io.replan.solver.exact.CpSatSolver;
import io.replan.solver.exact.OrTools;
import io.replan.solver.internal.engine.Engine;
import io.replan.solver.internal.engine.MakespanSeed;
import io.replan.solver.internal.nowait.NoWaitSearch;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Fit;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Solver;
import io.replan.solver.resources.ResourceBranchAndBound;
import io.replan.solver.rigs.BeamExchange;
import io.replan.solver.rigs.BicriteriaMilp;
import io.replan.solver.rigs.ReleaseMilp;
import io.replan.solver.search.flowline.FlowLineSearch;
import io.replan.solver.search.jobshop.JobShopSearch;
import io.replan.solver.search.project.ProjectSearch;
import io.replan.solver.server.ServerAnnealing;
import io.replan.solver.server.ServerM1;
import io.replan.solver.server.ServerM2;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows every solver, and chooses those that suit a problem from its structure. */
final class Portfolio {
    /** Up to so many tasks, a proof is worth trying for in any budget, and up to twice as many in a long one. */
    private static final int PROVABLE_TASKS = 24;

    /** Loading OR-Tools takes most of a second, so only a budget this long does it. */
    private static final Duration LONG_BUDGET = Duration.ofMillis(1500);

    /** What a search needs for each task of a small shop to be all but sure of its best plan. */
    private static final long OPENING_NANOS_A_TASK = 5_000_000;

    private static final double SPECIALIST_SHARE = 0.96;
    private static final double SEED_SHARE = 0.25;
    private static final double MAKESPAN_SEED_SHARE = 0.85;

    /** The narrowest first, since the first that fits is chosen. */
    private final List<Solver> specialists;

    /** Stands in for the engine; null to use the engine. */
    private final @Nullable Solver only;

    /** Solvers that run only when asked for by name. */
    private final List<Solver> onRequest;

    private final @Nullable Solver exact;

    private Portfolio(List<Solver> specialists, @Nullable Solver only, List<Solver> onRequest, @Nullable Solver exact) {
        this.specialists = specialists;
        this.only = only;
        this.onRequest = onRequest;
        this.exact = exact;
    }

    static Portfolio standard() {
        return new Portfolio(
                List.of(
                        new Pdc(),
                        new ServerAnnealing(),
                        new BeamExchange(),
                        new FlowLineSearch(),
                        new NoWaitSearch(),
                        new BatchBranchAndBound(),
                        new ResourceBranchAndBound(),
                        new ProjectSearch(),
                        new JobShopSearch()),
                null,
                List.of(new ReleaseMilp(), new BicriteriaMilp(), new ServerM1(), new ServerM2()),
                new CpSatSolver());
    }

    static Portfolio of(Solver only) {
        return new Portfolio(List.of(), only, List.of(), null);
    }

    /** With {@code near} where the plan must stay near the published one, so that a start made afresh is of no use. */
    Pipeline choose(Request request, Problem problem, Engine engine, boolean near, Budget budget) {
        String name = request.shop().policy().solver();
        if (name.equals(Policy.AUTO) || problem.tasks == 0) {
            return automatic(problem, engine, near, budget, List.of());
        }
        Solver named = Stream.of(specialists.stream(), onRequest.stream(), Stream.ofNullable(exact))
                .flatMap(solvers -> solvers)
                .filter(solver -> solver.name().equals(name))
                .findFirst()
                .orElse(null);
        if (named == null || name.equals(Engine.NAME)) {
            List<Solver> searches = specialists.stream()
                    .filter(solver -> solver.name().equals(name))
                    .toList();
            return new Portfolio(searches, only, List.of(), null).automatic(problem, engine, near, budget, List.of());
        }
        Fit fit = fit(named, problem);
        if (fit.level() != Fit.Level.NONE) {
            String reason = "%s was asked for by name: %s.".formatted(name, fit.reason());
            return new Pipeline(
                    List.of(new Pipeline.Stage(named, 1, Long.MAX_VALUE, reason, false)),
                    List.of(),
                    () -> automatic(problem, engine, near, budget, List.of()));
        }
        String misfit = "%s does not fit this shop: %s.".formatted(name, fit.reason());
        if (request.strictSolver()) {
            throw new BadInputException("policy.solver", misfit + " Use auto, which chooses a solver that fits.");
        }
        return automatic(problem, engine, near, budget, List.of(misfit + " auto stands in."));
    }

    private Pipeline automatic(Problem problem, Engine engine, boolean near, Budget budget, List<String> warnings) {
        List<Pipeline.Stage> searches = new ArrayList<>();
        Pipeline.Stage first = specialist(problem, near);
        String reason = "No specialist models all of this shop, so general search plans it.";
        if (first != null) {
            if (first.solver() instanceof JobShopSearch || first.solver() instanceof MakespanSeed) {
                searches.add(new Pipeline.Stage(engine.opening(), 1, Long.MAX_VALUE, reason, true));
            }
            searches.add(first);
            reason = (first.seeding()
                            ? "No specialist models all of this shop, so general search goes on from the plan of %s."
                            : "General search improved on the plan of %s.")
                    .formatted(first.solver().name());
        }
        searches.add(new Pipeline.Stage(only == null ? engine : only, 1, Long.MAX_VALUE, reason, false));
        if (exact == null || !problem.rules.areWithin(exact.supports()) || !isProvable(problem, budget)) {
            return new Pipeline(searches, warnings, null);
        }
        List<Pipeline.Stage> stages = new ArrayList<>();
        searches.forEach(stage -> stages.add(stage.within(0.25, OPENING_NANOS_A_TASK * problem.tasks)));
        stages.add(
                new Pipeline.Stage(exact, 0.5, Long.MAX_VALUE, "The shop is small enough for an exact model.", false));
        stages.addAll(searches);
        return new Pipeline(stages, warnings, null);
    }

    /** The first that models all of the problem, or else the first that can seed the search. */
    private Pipeline.@Nullable Stage specialist(Problem problem, boolean near) {
        Pipeline.Stage seed = null;
        for (Solver solver : specialists) {
            Fit fit = fit(solver, problem);
            if (fit.level() == Fit.Level.EXACT) {
                String reason = "%s fits this shop: %s.".formatted(solver.name(), fit.reason());
                return new Pipeline.Stage(solver, SPECIALIST_SHARE, Long.MAX_VALUE, reason, false);
            }
            seed = seed == null && !near ? seed(solver, fit, problem) : seed;
        }
        return seed;
    }

    private Pipeline.@Nullable Stage seed(Solver specialist, Fit own, Problem problem) {
        boolean lent = specialist instanceof JobShopSearch || specialist instanceof ProjectSearch;
        Solver solver = lent ? new MakespanSeed(specialist, specialist instanceof ProjectSearch) : specialist;
        Fit fit = lent ? fit(solver, problem) : own;
        String reason = "%s nearly fits this shop: %s.".formatted(solver.name(), fit.reason());
        return fit.level() == Fit.Level.NONE
                ? null
                : new Pipeline.Stage(solver, lent ? MAKESPAN_SEED_SHARE : SEED_SHARE, Long.MAX_VALUE, reason, true);
    }

    private static Fit fit(Solver solver, Problem problem) {
        return problem.traits.roomy()
                ? Fit.of(solver, problem)
                : Fit.none("its work adds up to more time than that solver can count");
    }

    private static boolean isProvable(Problem problem, Budget budget) {
        long tasks = 0;
        for (int t = 0; t < problem.tasks; t++) {
            int order = problem.order[t];
            int[] sizes = problem.batches.sizes(order);
            boolean split = problem.batches.freeBatch(t) >= 0 && problem.batches.splittable(order);
            tasks += split
                    ? Math.max(1, Arrays.stream(sizes).sum() / problem.batches.minBatch(order) / sizes.length)
                    : 1;
        }
        boolean lengthy = budget.nanosLeft() >= LONG_BUDGET.toNanos();
        return problem.traits.roomy()
                && (lengthy ? tasks <= 2 * PROVABLE_TASKS : tasks <= PROVABLE_TASKS && OrTools.isLoaded());
    }
}

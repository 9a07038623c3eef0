package io.replan.bench.peer;

import ai.timefold.solver.core.api.score.buildin.hardsoftlong.HardSoftLongScore;
import ai.timefold.solver.core.api.solver.Solver;
import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.heuristic.selector.move.factory.MoveIteratorFactoryConfig;
import ai.timefold.solver.core.config.localsearch.LocalSearchPhaseConfig;
import ai.timefold.solver.core.config.localsearch.decider.acceptor.LocalSearchAcceptorConfig;
import ai.timefold.solver.core.config.localsearch.decider.forager.LocalSearchForagerConfig;
import ai.timefold.solver.core.config.score.director.ScoreDirectorFactoryConfig;
import ai.timefold.solver.core.config.solver.EnvironmentMode;
import ai.timefold.solver.core.config.solver.SolverConfig;
import ai.timefold.solver.core.config.solver.termination.TerminationConfig;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Timefold Solver, tuned by the kind of shop. Its hard score is the objective, and its soft score a tie-break. */
public final class TimefoldPeer {
    /** It anneals three times, ending at 1%, 10% and all of the time, so that early answers are good too. */
    private static final double[] SHARES = {0.009, 0.09, 0.901};

    private TimefoldPeer() {}

    public static Trace solve(Problem problem, double seconds) {
        PeerShop shop = new PeerShop(problem);
        var scoring = new ScoreDirectorFactoryConfig();
        SolverConfig config = new SolverConfig()
                .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
                .withScoreDirectorFactory(scoring);
        config.withPhases(Arrays.stream(SHARES)
                .mapToObj(share -> phase(shop, share * seconds))
                .toArray(LocalSearchPhaseConfig[]::new));
        if (shop.model == PeerShop.Model.ASSIGNMENT) {
            scoring.setIncrementalScoreCalculatorClass(PlacementScore.class);
            config.withSolutionClass(Placement.class).withEntityClasses(Placement.Job.class);
            return run(config, () -> Placement.first(shop), solution -> solution.score, Placement::plan);
        }
        scoring.setEasyScoreCalculatorClass(Sequence.class);
        config.withSolutionClass(Sequence.class).withEntityClasses(Sequence.Line.class);
        return run(
                config,
                () -> Sequence.first(shop),
                solution -> solution.score,
                solution -> solution.decoder.plan(solution.line.items));
    }

    private static <S> Trace run(
            SolverConfig config, Supplier<S> first, Function<S, HardSoftLongScore> score, Function<S, Plan> plan) {
        Solver<S> solver = SolverFactory.<S>create(config).buildSolver();
        Trace trace = new Trace();
        Consumer<S> found = solution -> trace.found(-score.apply(solution).hardScore() / PeerShop.SCALE);
        solver.addEventListener(event -> found.accept(event.getNewBestSolution()));
        S start = first.get();
        found.accept(start);
        return trace.endingWith(plan.apply(solver.solve(start)));
    }

    private static LocalSearchPhaseConfig phase(PeerShop shop, double seconds) {
        Problem p = shop.p;
        boolean assign = shop.model == PeerShop.Model.ASSIGNMENT;
        long size = shop.model == PeerShop.Model.BATCHES
                ? Arrays.stream(p.before).filter(links -> links.length == 0).count()
                : p.tasks;
        double effort = seconds / 9 * Math.pow(400.0 / (double) size, assign ? 0 : 2);
        double heat = shop.meanLength * Math.pow(Math.min(1, effort), 0.25) * heat(shop);
        double soft = heat * (assign ? 1 : p.orders * Math.max(1, 25 * effort));
        String temperature = Math.round(heat * PeerShop.SCALE) + "hard/" + Math.round(soft * PeerShop.SCALE) + "soft";
        return new LocalSearchPhaseConfig()
                .withAcceptorConfig(
                        new LocalSearchAcceptorConfig().withSimulatedAnnealingStartingTemperature(temperature))
                .withMoveSelectorConfig(new MoveIteratorFactoryConfig()
                        .withMoveIteratorFactoryClass(assign ? PlacementMoves.class : ListMoves.class))
                .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(1))
                .withTerminationConfig(
                        new TerminationConfig().withMillisecondsSpentLimit(Math.max(1, Math.round(1000 * seconds))));
    }

    private static double heat(PeerShop shop) {
        return switch (shop.model) {
            case ASSIGNMENT -> Math.min(0.2, 20.0 / shop.p.tasks);
            case BATCHES -> shop.makespan ? 0.35 : 0.7;
            case TASKS -> !shop.makespan ? 1.7 : shop.bare ? 0.15 : shop.p.resources > 0 ? 0.03 : 0.06;
        };
    }
}

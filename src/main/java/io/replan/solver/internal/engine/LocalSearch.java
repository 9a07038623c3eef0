package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's annealing runs. A small plan is annealed whole. A large one is annealed a window at a time, so that a
 * move costs the same at any size; threads take different windows and merge them into the best plan that any has.
 */
final class LocalSearch {
    /** Up to so many tasks, a plan is annealed whole. */
    static final int WHOLE = 450;

    /** About how long it takes to time a task, for fitting runs into a budget. */
    static final double NANOS_AN_EFFORT = 70;

    /** A run's temperatures, as shares of the annealer's scale, where it has all the effort that it needs. */
    private static final double HOT = 0.45;

    private static final double COLD = 0.1;

    /** So much effort for each pair of tasks is enough for a run to start hot, and so much is all that one needs. */
    private static final double HOT_EFFORT = 60;

    private static final double FULL_EFFORT = 1000;

    /** How many times hotter a rugged shop of more than a few tasks is annealed, given the effort. */
    private static final double RUGGED_HEAT = 2.7;

    /** Its runs end in valleys of very different depth, so it gets several short ones. */
    private static final double RUGGED_EFFORT = 100;

    private static final int FEW_TASKS = 24;

    /** Where only the last end counts, the search aims so many typical tasks below the best. */
    private static final double AIM = 0.3;

    /** A window's tasks, the effort for each of them, and its first temperature as a share of the scale. */
    private static final int WINDOW = 120;

    private static final double WINDOW_EFFORT = 300;

    private static final double WINDOW_HOT = 0.1;

    private static final int FAR_WINDOW = 1500;

    /** The ways to choose a window. */
    private enum Cut {
        /** Many machines, for a short time. */
        TIME,
        /** A few machines, for longer. */
        MACHINES,
        /** All machines for long, for the moves that reach far. */
        FAR
    }

    private final Frontier frontier;
    private final Consumer<Plan> found;
    private final Dice dice;
    private final Payoffs cuts = new Payoffs(new boolean[] {true, true, true}, 0.1, 0.9);
    private @Nullable Annealer annealer;
    private int runs;

    LocalSearch(Frontier frontier, Consumer<Plan> found, Dice dice) {
        this.frontier = frontier;
        this.found = found;
        this.dice = dice;
    }

    /** Anneals until the budget or about so much effort is spent. Returns the plan that it ends on. */
    Plan run(Plan start, Goal goal, long effort, Budget budget) {
        if (start.problem.tasks <= WHOLE || start.details != null) {
            return whole(start, goal, effort, budget);
        }
        Frontier.Entry own = frontier.entry(start);
        boolean shared = start == frontier.best(goal.ranking()).plan();
        for (long left = effort; left > 0 && !budget.spent(); ) {
            Frontier.Entry base = shared ? frontier.best(goal.ranking()) : own;
            Annealer worker = annealer(base.plan());
            long began = worker.effort();
            int cut = cuts.draw(dice);
            Plan plan = window(worker, base.plan(), Cut.values()[cut], goal, shared, budget);
            double gain = 0;
            if (plan != null) {
                Frontier.Entry entry = frontier.entry(plan);
                gain = goal.rates().gain(base.figures(), entry.figures());
                own = gain > 0 ? entry : own;
                offer(plan, goal);
            }
            cuts.record(cut, Math.max(0, gain), (double) (worker.effort() - began));
            left -= worker.effort() - began;
        }
        return own.plan();
    }

    private Plan whole(Plan start, Goal goal, long effort, Budget budget) {
        Annealer worker = annealer(start);
        double pairs = Math.pow(start.problem.tasks + 4, 2);
        double affordable =
                Math.min(Math.min((double) effort, FULL_EFFORT * pairs), budget.nanosLeft() / NANOS_AN_EFFORT);
        boolean rugged = isRugged(worker.routing);
        double most = rugged ? RUGGED_HEAT : 1;
        double heat = Math.min(most, Math.sqrt(affordable / PlantTiming.slowdown(start.problem) / pairs / HOT_EFFORT));
        double cold = Math.max(1, heat) * COLD * worker.scale();
        // Later runs start from the best plan, so each tries another heat.
        heat *= runs++ == 0 ? 1 : Math.exp((rugged ? 1.5 : 3) * dice.fraction() - 1);
        worker.load(start, Window.whole(start), goal, leeway(start, goal));
        double hot = Math.min(goal.warmth(), heat * HOT * worker.scale());
        worker.anneal(
                new Annealer.Cooling(hot, Math.min(hot / 4, cold), (long)
                        Math.min((double) effort, (rugged ? RUGGED_EFFORT : FULL_EFFORT) * pairs)),
                budget.share(1));
        offer(worker.best(), goal);
        return worker.current();
    }

    /** Routes that cross, under a summed cost, make deep valleys. Runs of one family would melt at the heat that those need. */
    private static boolean isRugged(Routing routing) {
        Problem p = routing.p;
        return p.traits.precedence() && !p.traits.changeovers() && !routing.hasDeadline() && p.tasks > FEW_TASKS;
    }

    private @Nullable Plan window(Annealer worker, Plan plan, Cut cut, Goal goal, boolean shared, Budget budget) {
        Problem p = plan.problem;
        // Near work gets more of the effort: it is about to be done, and all else follows it.
        int place = (int) (p.tasks * Math.pow(dice.fraction(), worker.routing.hasDeadline() ? 1 : 1.5)) % p.tasks;
        Window window = switch (cut) {
            case TIME -> Window.around(worker.routing, plan, place, WINDOW, WINDOW / 4);
            case MACHINES -> Window.around(worker.routing, plan, place, WINDOW, 1 + dice.below(WINDOW / 10));
            case FAR ->
                p.tasks <= FAR_WINDOW
                        ? Window.whole(plan)
                        : Window.around(worker.routing, plan, place, FAR_WINDOW, p.machines);
        };
        worker.load(plan, window, goal, leeway(plan, goal));
        double hot = Math.min(goal.warmth(), (cut == Cut.FAR ? 0.1 : 1) * WINDOW_HOT * worker.scale());
        worker.anneal(
                new Annealer.Cooling(hot, hot / 4, (long) (WINDOW_EFFORT * WINDOW) + 10L * p.tasks), budget.share(1));
        if (!worker.hasImproved()) {
            return null;
        }
        Plan latest = shared ? frontier.best(goal.ranking()).plan() : plan;
        return worker.mergeInto(latest.problem == p ? latest : plan);
    }

    /** How much later than in a plan the last end may be at no cost; negative to press it down. */
    private int leeway(Plan plan, Goal goal) {
        Routing routing = annealer(plan).routing;
        if (goal.limit() == Goal.NO_LIMIT) {
            return -(int) Math.ceil(AIM * routing.typicalWork);
        }
        long weight = 1;
        for (long each : plan.problem.weight) {
            weight = Math.max(weight, each);
        }
        return (int) Math.max(
                -Problem.BEYOND, Math.min(Problem.BEYOND / 2, Math.floorDiv(goal.limit() - plan.cost, weight)));
    }

    private void offer(Plan plan, Goal goal) {
        frontier.offer(plan, goal.ranking());
        found.accept(plan);
    }

    Annealer annealer(Plan plan) {
        Annealer worker = annealer;
        if (worker == null || worker.routing.p != plan.problem) {
            worker = new Annealer(new Routing(plan), frontier.previous(plan.problem), frontier.ties, dice);
            annealer = worker;
        }
        return worker;
    }
}

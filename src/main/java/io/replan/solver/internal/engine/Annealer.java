package io.replan.solver.internal.engine;

import io.replan.solver.internal.timing.Choices;
import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing on a plan or a window of it: draw a move, estimate it, time it exactly if the estimate is good
 * enough, and keep it or take it back. It remembers the best that it has stood on. For one thread.
 */
final class Annealer {
    /** The effort between two looks at the budget, and that of drawing and estimating a move, in timed tasks. */
    private static final int EFFORT_A_LOOK = 2000;

    private static final int EFFORT_A_DRAW = 2;

    /** The effort for which one kind of move is drawn. */
    private static final int EFFORT_A_TURN = 400;

    /** The list is sorted again after so many kept moves. */
    private static final int KEEPS_A_SORT = 32;

    /** A move that would change less than this share of the temperature is worth its timing only so often. */
    private static final double TRIFLE = 0.25;

    private static final double TRIFLE_CHANCE = 0.15;

    /** The last part of a run is this much colder still, so that it ends on a local optimum. */
    private static final double QUENCH_FROM = 0.93;

    private static final double QUENCH = 0.2;

    /** The scale grows as this power of what a machine's time is worth, which counts as no less than the floor. */
    private static final double RATE_POWER = 0.35;

    private static final double RATE_FLOOR = 0.5;

    /** The share of effort that the worst kind of move keeps, and how much of a kind's payoff outlasts a turn. */
    private static final double LEAST_SHARE = 0.08;

    private static final double MEMORY = 0.98;

    /** In a plan of so few tasks, even a move uphill is looked at as a possible best. */
    private static final int FEW_TASKS = 24;

    private static final Moves.Kind[] KINDS = Moves.Kind.values();

    /**
     * One run from hot to cold. Temperatures are in the units of {@link Cost}.
     *
     * @param effort the run ends after timing about so many tasks, if the budget lasts that long
     */
    record Cooling(double hot, double cold, long effort) {}

    /** Told of the solution after every move that is kept or undone, so that a test can check it. */
    interface Inspector {
        void inspect(Solution solution, Tally tally, Cost cost);
    }

    /** How many moves have been drawn. */
    long draws;

    final Routing routing;

    private final Problem p;
    private final TieBreaks ties;
    private final Dice dice;
    private final Solution solution;
    private final Slopes slopes;
    private final Queues queues;
    private final Tally tally;
    private final Moves moves;
    private final Payoffs payoffs;
    private final int[] orderEnds;
    private final int[] bestList;
    private final int[] bestMachine;
    private @Nullable Choices bestChoices;
    private Inspector inspector = (solution, tally, cost) -> {};
    private Cost cost;
    private Ranking ranking = Ranking.BY_COST;
    private Figures best;
    private double bestTotal;
    private int bestFinish;
    private int aim;
    private boolean improved;
    private boolean presses;
    private int unsorted;

    Annealer(Routing routing, PreviousPlan previous, TieBreaks ties, Dice dice) {
        this.routing = routing;
        this.ties = ties;
        this.dice = dice;
        p = routing.p;
        cost = new Cost(routing, ties, new Cost.Rates(0, 0, 0, 0, 0));
        solution = new Solution(p);
        slopes = new Slopes(routing, solution);
        queues = new Queues(solution, slopes);
        tally = new Tally(routing, solution, slopes, previous, cost);
        moves = new Moves(routing, solution, slopes, queues, previous, cost, dice);
        boolean[] usable = new boolean[KINDS.length];
        for (int kind = 0; kind < KINDS.length; kind++) {
            usable[kind] = moves.suits(KINDS[kind]);
        }
        payoffs = new Payoffs(usable, LEAST_SHARE, MEMORY);
        orderEnds = new int[p.orders];
        bestList = new int[p.tasks];
        bestMachine = new int[p.tasks];
        best = new Figures(Long.MAX_VALUE, 0, 0, 0, 0, 0, 0);
    }

    void inspectBy(Inspector checker) {
        inspector = checker;
    }

    /**
     * Begins at a plan.
     *
     * @param leeway where only the last end counts: how much later than in this plan it may be at no cost, or negative to
     *     press it down
     */
    void load(Plan plan, Window window, Goal goal, int leeway) {
        ranking = goal.ranking();
        presses = goal.limit() == Goal.NO_LIMIT;
        cost = new Cost(routing, ties, goal.rates());
        solution.load(plan);
        bestFinish = routing.finish(solution.times.end);
        aim = leeway;
        if (routing.hasDeadline()) {
            cost.aimAt(bestFinish + aim);
        }
        queues.frame(window);
        slopes.refresh(cost);
        if (window.until() - window.from() < p.tasks || !isOpen(window)) {
            solution.narrow(window);
        }
        queues.refresh();
        tally.frame(queues);
        recount();
        best = new Figures(Long.MAX_VALUE, 0, 0, 0, 0, 0, 0);
        bestTotal = Double.POSITIVE_INFINITY;
        remember();
    }

    /** About how many tasks it has timed. */
    long effort() {
        return solution.effort;
    }

    /** What a typical task's time is worth on a typical machine, as the measure of temperatures. */
    double scale() {
        double sum = 0;
        for (int at = 0; at < solution.size; at++) {
            sum += Math.min(slopes.rate[solution.list[at]], p.orders);
        }
        return (routing.typicalWork + routing.typicalSetup)
                * Math.pow(Math.max(RATE_FLOOR, sum / Math.max(1, solution.size)), RATE_POWER);
    }

    /** Runs on from where it stands. */
    void anneal(Cooling cooling, Budget budget) {
        long began = solution.effort;
        for (double progress = budget.progress(); progress < 1 && solution.size > 0; ) {
            double temperature = cooling.hot() * Math.pow(cooling.cold() / cooling.hot(), progress);
            temperature *= progress < QUENCH_FROM ? 1 : QUENCH;
            long look = solution.effort + Math.min(EFFORT_A_LOOK, cooling.effort() / 16 + 1);
            while (solution.effort < look) {
                int kind = payoffs.draw(dice);
                if (kind < 0) {
                    return;
                }
                turn(kind, temperature, Math.min(EFFORT_A_TURN, cooling.effort() / 64 + 1));
            }
            progress = Math.max(budget.progress(), (double) (solution.effort - began) / (double) cooling.effort());
        }
    }

    /** The best of the whole plans that it has stood on since it was loaded. */
    Plan best() {
        return Timetable.plan(p, bestList, bestMachine.clone(), bestChoices);
    }

    /** The whole plan that it stands on. */
    Plan current() {
        return Timetable.plan(p, solution.list, solution.sequences.machine.clone(), solution.choices());
    }

    /** Another plan, with the window's tasks where they were best. */
    Plan mergeInto(Plan plan) {
        double[] keys = new double[p.tasks];
        int[] machine = plan.machine.clone();
        for (int at = 0; at < p.tasks; at++) {
            keys[plan.sequence[at]] = at;
        }
        // The window's tasks take each other's places in the sequence, so that all others keep their turn.
        double[] places = new double[solution.size];
        Arrays.setAll(places, at -> keys[bestList[at]]);
        Arrays.sort(places);
        for (int at = 0; at < solution.size; at++) {
            keys[bestList[at]] = places[at];
            machine[bestList[at]] = bestMachine[bestList[at]];
        }
        return ListBuilder.following(p, keys, machine);
    }

    /** Whether it has found anything better than what it was loaded with. */
    boolean hasImproved() {
        return improved;
    }

    private void turn(int kind, double temperature, long effort) {
        long began = solution.effort;
        double paid = 0;
        while (solution.effort - began < effort) {
            solution.effort += EFFORT_A_DRAW;
            draws++;
            double allowance = temperature * dice.exponential();
            if (moves.make(KINDS[kind], allowance, dice.chance(TRIFLE_CHANCE) ? 0 : TRIFLE * temperature)) {
                if (solution.plant != null) {
                    solution.plant.allowance = (allowance + 2 * cost.move) * routing.meanWeight;
                }
                double change = solution.retime() ? tally.change() : Double.POSITIVE_INFINITY;
                if (change <= allowance) {
                    paid += Math.min(Math.abs(change), 10 * temperature);
                    keep(change, temperature);
                } else {
                    solution.undo();
                }
                inspector.inspect(solution, tally, cost);
            }
        }
        payoffs.record(kind, paid / temperature, (double) (solution.effort - began));
    }

    private void keep(double change, double temperature) {
        tally.keep();
        solution.keep();
        boolean aimed = (change <= 0 || p.tasks <= FEW_TASKS) && remember();
        if (++unsorted >= KEEPS_A_SORT) {
            unsorted = 0;
            sort(temperature);
            refresh();
        } else if (aimed) {
            refresh();
        } else {
            slopes.refresh(solution.retimed, solution.retimedCount, cost);
            queues.refresh();
            moves.refresh(cost);
        }
    }

    /** Lists the tasks by start again, which keeps retiming short, unless that gives capacity to the wrong ones. */
    private void sort(double allowance) {
        int[] was = Arrays.copyOf(solution.list, solution.size);
        long[] keys = new long[was.length];
        Arrays.setAll(keys, at -> (long) solution.times.start[was[at]] << 32 | at);
        Arrays.sort(keys);
        double before = tally.total;
        solution.relist(Arrays.stream(keys).mapToInt(key -> was[(int) key]).toArray());
        tally.recount(cost);
        if (tally.total > before + allowance) {
            solution.relist(was);
            tally.recount(cost);
        }
        remember();
    }

    private void recount() {
        tally.recount(cost);
        refresh();
    }

    private void refresh() {
        slopes.refresh(cost);
        queues.refresh();
        moves.refresh(cost);
    }

    /** Notes the solution if it is the best so far. True where that has moved the aim, and so changed the cost. */
    private boolean remember() {
        boolean better = solution.size == p.tasks ? outranksBest() : tally.total < bestTotal;
        if (better) {
            improved = bestTotal < Double.POSITIVE_INFINITY;
            bestTotal = tally.total;
            bestChoices = solution.choices();
            for (int at = 0; at < solution.size; at++) {
                int task = solution.list[at];
                bestList[at] = task;
                bestMachine[task] = solution.sequences.machine[task];
            }
        }
        return better && pressOn();
    }

    /** Where only the last end counts, the aim follows it down. */
    private boolean pressOn() {
        if (presses && routing.hasDeadline() && solution.size == p.tasks) {
            int finish = routing.finish(solution.times.end);
            if (finish < bestFinish) {
                bestFinish = finish;
                cost.aimAt(finish + aim);
                tally.recount(cost);
                return true;
            }
        }
        return false;
    }

    private boolean outranksBest() {
        int[] end = solution.times.end;
        for (int o = 0; o < p.orders; o++) {
            orderEnds[o] = routing.orderEnd(o, end);
        }
        PlantTiming plant = solution.plant;
        long objective = plant == null ? p.cost(orderEnds) : plant.cost();
        Plan.Times times =
                new Plan.Times(solution.times.setupStart, solution.times.setupEnd, solution.times.start, end);
        boolean mayBreak = best.violation() > 0 || ranking.lead(0, objective, tally.moved(), best) <= 0;
        if (!mayBreak) {
            return false;
        }
        long violation = plant == null
                ? new Plan(p, solution.list, solution.sequences.machine, times).violation
                : plant.violation();
        Figures figures = Figures.of(
                p, violation, objective, tally.moved(), ties, plant == null ? times : plant.timetable.times());
        solution.effort += p.tasks / 4;
        boolean better = ranking.prefers(figures, best);
        best = better ? figures : best;
        return better;
    }

    private static boolean isOpen(Window window) {
        for (boolean open : window.open()) {
            if (!open) {
                return false;
            }
        }
        return true;
    }
}

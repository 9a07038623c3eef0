package io.replan.solver.internal.engine;

import io.replan.solver.internal.rules.Prices;
import io.replan.solver.model.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The one sum that the search lowers: violations, the objective, moved tasks and the tie-breaks, each at its rate. It is
 * counted in ticks of an order of mean weight. For one thread.
 *
 * <p>Where only the last end counts, it counts how far each order ends after an aim, so that every order near the end
 * matters and not just the last.
 */
final class Cost {
    /** How many missed ticks of a pin are as bad as a task that does not fit. */
    private static final double UNPLACED_TICKS = 1000;

    /**
     * What counts beside the objective.
     *
     * @param move for each moved task, in the objective's own units
     * @param margin for each weighted tick by which an order falls short of the full margin
     * @param setup for each setup
     * @param flow for each weighted tick of an order's end
     * @param busy for each tick for which a machine is set up or working
     */
    record Rates(double move, double margin, double setup, double flow, double busy) {
        Rates withMove(double price) {
            return new Rates(price, margin, setup, flow, busy);
        }

        /** About how much better one plan is than another at these rates. */
        double gain(Figures before, Figures after) {
            if (before.violation() != after.violation()) {
                return before.violation() > after.violation() ? 1 + (double) before.cost() : -1;
            }
            return (double) (before.cost() - after.cost())
                    + move * (before.moved() - after.moved())
                    + margin * (before.shortfall() - after.shortfall())
                    + setup * (before.setups() - after.setups())
                    + flow * (before.flow() - after.flow());
        }
    }

    /** For each tick by which a pin is missed, and each task outside a machine's limits. */
    final double penalty;

    /** For each moved task. */
    final double move;

    /** For each tick of setup, under total cost. */
    final double setupPrice;

    private final Problem p;
    private final @Nullable Prices prices;
    private final double mean;
    private final TieBreaks ties;
    private final Rates rates;
    private final double[] weight;
    private final int[] due;

    Cost(Routing routing, TieBreaks ties, Rates rates) {
        p = routing.p;
        this.ties = ties;
        this.rates = rates;
        mean = routing.meanWeight;
        prices = p.rules.prices();
        setupPrice = prices == null ? 0 : inOwnUnits(prices.setup());
        weight = new double[p.orders];
        Arrays.setAll(
                weight, o -> routing.hasDeadline() ? (routing.finishers[o] ? 1 : 0) : (double) p.weight[o] / mean);
        due = p.due.clone();
        move = rates.move() / mean;
        penalty = (1 + Arrays.stream(weight).sum()) * (routing.span + 10 * routing.typicalWork);
    }

    /** Sets the end to aim for, where only the last end counts. */
    void aimAt(int finish) {
        Arrays.fill(due, finish);
    }

    /** What the objective gains for each tick that a late order is earlier. */
    double weight(int order) {
        return weight[order];
    }

    double ofOrder(int order, int end) {
        double cost = priceOfEnd(order, end) + rates.flow() * ties.weight()[order] * end;
        return rates.margin() == 0 ? cost : cost + rates.margin() * ties.shortfall(order, end);
    }

    /** The part of the objective that rises with an order's end. */
    double priceOfEnd(int order, int end) {
        double tardiness = weight[order] * (double) Math.max(0, (long) end - due[order]);
        return prices == null
                ? tardiness
                : tardiness
                        + inOwnUnits(prices.completion()[order] * end + (end > due[order] ? prices.late()[order] : 0));
    }

    /** From the problem's cost units. */
    double inOwnUnits(long amount) {
        return (double) amount / mean;
    }

    /** For the machine time that a task takes. */
    double ofWork(int setup, int work) {
        return rates.busy() * ((double) setup + work) + (setup > 0 ? rates.setup() + setupPrice * setup : 0);
    }

    /** For the machine time that is lost before a task, where the search minds what is still to come. */
    double ofLostTime(int task, int setup, int end) {
        Outlook outlook = ties.outlook();
        return outlook == null ? 0 : rates.margin() * outlook.ofTask(task, setup, end);
    }

    /** What each tick of a task's end adds to that. */
    double lostTimeRate(int task, int end) {
        Outlook outlook = ties.outlook();
        return outlook == null ? 0 : rates.margin() * outlook.slope(task, end);
    }

    /** For a task that misses its pin or does not fit. */
    double ofViolation(int task, int start, int end) {
        if (end >= Problem.BEYOND) {
            return penalty * UNPLACED_TICKS;
        }
        return p.pinnedStart[task] == Problem.UNPINNED ? 0 : penalty * (start - p.pinnedStart[task]);
    }

    /** How many tasks a machine has too few or too many. */
    int outsideLimits(int machine, int taken) {
        return Math.max(0, p.minTasks[machine] - taken) + Math.max(0, taken - p.maxTasks[machine]);
    }
}

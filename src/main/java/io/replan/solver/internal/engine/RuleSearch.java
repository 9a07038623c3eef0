package io.replan.solver.internal.engine;

import io.replan.solver.model.Budget;
import io.replan.solver.model.Plan;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Tunes the {@link Dispatcher} to one shop: first the prices, and then in turn its rule, the prices of one centre, and
 * the bias of single orders. A change here gives a whole new plan without gaps, so it settles which orders go first far
 * sooner than moves of single tasks can. For one thread.
 */
final class RuleSearch implements Construction {
    /** The rule's factors, and then the typical setups and typical tasks that a task is expected to spend waiting. */
    private static final double[] FACTORS = {
        1.3, // patience
        0.75, // changeover
        2, // idling
        0.15, // floor
        1, // duplicate
        0.25, // run
        0.6, // loyalty
        0.8, // setups
        0.3 // queues
    };

    private static final int RULE_FACTORS = 7;

    private static final int LOYALTY = 6;

    /** The prices take so many steps, with a plan after every few. */
    private static final int PRICE_STEPS = 40;

    private static final int STEPS_A_PLAN = 5;

    /** How often a try biases some orders, where they are few enough for one to matter, and how often it moves the prices on. */
    private static final double BIAS_CHANCE = 0.4;

    private static final int FEW_ORDERS = 400;
    private static final double REPRICE_CHANCE = 0.2;

    /** The search is over after so many plans for each task without a better one. */
    private static final int PATIENCE = 4;

    /** Even a plan that is owed is given up after so long for each task. */
    private static final long FIRST_PLAN_NANOS_A_TASK = 10_000;

    /** A larger shop's plan would take far longer than a short budget, so it is never owed. */
    private static final int MOST_OWED_TASKS = 15_000;

    private final Routing routing;
    private final CapacityPrices prices;
    private final Dispatcher dispatcher;
    private final Dice dice;
    private final PreviousPlan previous;
    private final double movePrice;
    private final Best best = new Best();
    private final double[] factors = FACTORS.clone();
    private final double[] keptFactors = FACTORS.clone();
    private final double[] keptBias;
    private final float[][] keptPrices;
    private int steps;
    private int fruitless;
    private boolean owed;

    /** Whether the orders have yet to respond to the prices as they stand. */
    private boolean repriced = true;

    /** With a price for each task that a plan moves from the previous one, in the objective's units. */
    RuleSearch(Routing routing, Cost cost, Plan first, PreviousPlan previous, double movePrice, Dice dice) {
        this.previous = previous;
        this.movePrice = movePrice;
        this.routing = routing;
        this.dice = dice;
        prices = new CapacityPrices(routing, cost, first);
        dispatcher = new Dispatcher(routing, prices, previous);
        keptBias = dispatcher.bias.clone();
        keptPrices = Arrays.stream(prices.price).map(float[]::clone).toArray(float[][]::new);
    }

    @Override
    public Best best() {
        return best;
    }

    /** Makes it finish its next plan even if the budget ends: a large shop's then costs a fraction of a plain rule's. */
    void owePlan() {
        owed = routing.p.tasks <= MOST_OWED_TASKS;
    }

    @Override
    public void run(Budget budget, Consumer<Plan> found) {
        for (; owed || (fruitless < PATIENCE * routing.p.tasks && !budget.spent()); owed = false) {
            boolean pricing = steps < PRICE_STEPS;
            boolean varied = !pricing && vary();
            Budget repricing = budget.share(0.5);
            for (int k = 0; k < STEPS_A_PLAN && pricing && (k == 0 || !repricing.spent()); k++, steps++) {
                respond();
                prices.adjust();
                repriced = true;
            }
            respond();
            if (pricing && previous.holdsAny()) {
                factors[LOYALTY] = FACTORS[LOYALTY] * Math.exp(2 * dice.fraction() - 1);
            }
            Plan plan = dispatcher.run(
                    new Dispatcher.Rule(
                            factors[0], factors[1], factors[2], factors[3], factors[4], factors[5], factors[6]),
                    owed ? budget.atLeast(FIRST_PLAN_NANOS_A_TASK * routing.p.tasks) : budget);
            if (plan != null && best.admit(plan, movePrice * previous.moved(plan))) {
                fruitless = 0;
                copy(true);
                found.accept(plan);
            } else if (steps >= PRICE_STEPS) {
                fruitless++;
                copy(false);
                repriced = pricing || varied;
            }
        }
    }

    private void respond() {
        if (repriced) {
            prices.expect(
                    factors[RULE_FACTORS] * routing.typicalSetup, factors[RULE_FACTORS + 1] * routing.typicalWork);
            prices.respond();
            repriced = false;
        }
    }

    /** Changes one thing, and says whether the orders must respond to it. */
    private boolean vary() {
        double draw = dice.fraction();
        double stride = Math.exp(2 * dice.fraction() - 1);
        if (draw < BIAS_CHANCE && routing.p.orders < FEW_ORDERS) {
            for (int count = 1 + dice.halving(); count > 0; count--) {
                dispatcher.bias[dice.below(routing.p.orders)] = dice.exponential() * (dice.chance(0.5) ? 1 : -1);
            }
            return false;
        } else if (draw < 1 - REPRICE_CHANCE) {
            int factor = previous.holdsAny() && dice.chance(0.3) ? LOYALTY : dice.below(factors.length);
            factors[factor] *= Math.pow(stride, 0.6);
            repriced |= factor >= RULE_FACTORS;
            return factor >= RULE_FACTORS;
        }
        for (int count = 1 + dice.below(STEPS_A_PLAN); count > 0; count--) {
            respond();
            prices.adjust();
            repriced = true;
        }
        return true;
    }

    /** Keeps the present settings, or goes back to the kept ones. */
    private void copy(boolean keep) {
        System.arraycopy(keep ? factors : keptFactors, 0, keep ? keptFactors : factors, 0, factors.length);
        System.arraycopy(keep ? dispatcher.bias : keptBias, 0, keep ? keptBias : dispatcher.bias, 0, keptBias.length);
        for (int m = 0; m < keptPrices.length; m++) {
            float[] row = prices.price[m];
            System.arraycopy(keep ? row : keptPrices[m], 0, keep ? keptPrices[m] : row, 0, row.length);
        }
    }
}

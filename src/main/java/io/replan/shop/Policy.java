package io.replan.shop;

import java.time.Duration;

/**
 * How a shop wants to be planned.
 *
 * @param assumesProgress true for {@code progress: assumed}
 * @param wallClock true for {@code clock: wall}
 * @param waitForOrders how long an event waits for an order that is not known yet
 */
public record Policy(
        Duration timeBudget,
        Duration improveFor,
        double stability,
        Duration freeze,
        boolean assumesProgress,
        String solver,
        Duration maxClockJump,
        boolean wallClock,
        Duration waitForOrders) {
    public static final String AUTO = "auto";
    public static final Policy DEFAULT = new Policy(
            Duration.ofMillis(100), Duration.ofSeconds(10), 0.01, Duration.ZERO, false, AUTO, Duration.ofDays(90));

    public Policy(
            Duration timeBudget,
            Duration improveFor,
            double stability,
            Duration freeze,
            boolean assumesProgress,
            String solver,
            Duration maxClockJump) {
        this(timeBudget, improveFor, stability, freeze, assumesProgress, solver, maxClockJump, false, Duration.ZERO);
    }

    /** Whether an operation goes as planned where nothing is reported. */
    public boolean assumes(Operation operation) {
        Boolean own = operation.assumesProgress();
        return own == null ? assumesProgress : own;
    }

    public Policy withSolver(String name) {
        return new Policy(
                timeBudget,
                improveFor,
                stability,
                freeze,
                assumesProgress,
                name,
                maxClockJump,
                wallClock,
                waitForOrders);
    }
}

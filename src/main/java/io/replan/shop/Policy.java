package io.replan.shop;

import java.time.Duration;

/**
 * How a shop wants to be planned.
 *
 * @param assumesProgress true for {@code progress: assumed}
 */
public record Policy(
        Duration timeBudget,
        Duration improveFor,
        double stability,
        Duration freeze,
        boolean assumesProgress,
        String solver,
        Duration maxClockJump) {
    public static final String AUTO = "auto";
    public static final Policy DEFAULT = new Policy(
            Duration.ofMillis(100), Duration.ofSeconds(10), 0.01, Duration.ZERO, false, AUTO, Duration.ofDays(90));

    public Policy withSolver(String name) {
        return new Policy(timeBudget, improveFor, stability, freeze, assumesProgress, name, maxClockJump);
    }
}

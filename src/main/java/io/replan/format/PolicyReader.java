package io.replan.format;

import io.replan.shop.Limits;
import io.replan.shop.Policy;
import io.replan.shop.SolverNames;
import java.time.Duration;
import java.util.List;

/** Reads a shop's policy, or a change to it. */
record PolicyReader(Times times) {
    static final String REPORTED = "reported";
    static final String ASSUMED = "assumed";
    static final String WALL = "wall";
    static final List<String> FIELDS = List.of(
            "timeBudget",
            "improveFor",
            "stability",
            "freeze",
            "progress",
            "solver",
            "maxClockJump",
            "clock",
            "waitForOrders");

    /** The policy with the fields of {@code change} in place of its own. */
    Policy change(Policy was, Field change) {
        change.object(FIELDS);
        Policy standard = Policy.DEFAULT;
        return new Policy(
                change.get("timeBudget").change(was.timeBudget(), standard.timeBudget(), this::solvingTime),
                change.get("improveFor").change(was.improveFor(), standard.improveFor(), this::solvingTime),
                change.get("stability")
                        .change(
                                was.stability(),
                                standard.stability(),
                                share ->
                                        share.decimal(0, 1, Field.MOST_DECIMALS).doubleValue()),
                change.get("freeze").change(was.freeze(), standard.freeze(), times::duration),
                change.get("progress")
                        .change(was.assumesProgress(), standard.assumesProgress(), PolicyReader::assumesProgress),
                change.get("solver")
                        .change(was.solver(), standard.solver(), name -> name.reference("solver", SolverNames.ALL)),
                change.get("maxClockJump").change(was.maxClockJump(), standard.maxClockJump(), times::duration),
                change.get("clock").change(was.wallClock(), standard.wallClock(), PolicyReader::wallClock),
                change.get("waitForOrders").change(was.waitForOrders(), standard.waitForOrders(), times::duration));
    }

    private static boolean wallClock(Field clock) {
        return clock.choice("clock", List.of(false, true), wall -> wall ? WALL : "events");
    }

    static boolean assumesProgress(Field mode) {
        return mode.choice("kind of progress", List.of(false, true), assumed -> assumed ? ASSUMED : REPORTED);
    }

    private Duration solvingTime(Field field) {
        Duration time = times.duration(field);
        int most = Limits.CURRENT.timeBudgetSeconds();
        if (time.compareTo(Duration.ofSeconds(most)) > 0) {
            String unit = field.isNumber() ? " " + times.unit().label() + "s" : "";
            field.refuse(
                    "%s%s is above the limit of %s seconds. Give less, as in \"PT10S\", or raise REPLAN_LIMITS_TIME_BUDGET_SECONDS."
                            .formatted(field.shown(), unit, Words.count(most)));
        }
        return time;
    }
}

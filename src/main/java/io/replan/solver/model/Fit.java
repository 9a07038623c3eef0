package io.replan.solver.model;

/**
 * How well a solver suits a problem.
 *
 * @param reason a clause for a planner, with no capital or full stop: what in the shop fits, or what does not
 */
public record Fit(Level level, String reason) {

    /** Why a solver that fits may still decline a problem. */
    public static final String TOO_LARGE = "its model of this shop is too large for the time that it had";

    /** How far a solver's model agrees with the problem. */
    public enum Level {
        /** It cannot work on this problem. */
        NONE,
        /** It leaves something out, such as a calendar, but its plans are good seeds once the timetable has timed them. */
        NEAR,
        /** It models all of the problem. */
        EXACT
    }

    /** A solver's own word, unless the problem has a rule that it does not support. */
    public static Fit of(Solver solver, Problem problem) {
        return problem.rules.areWithin(solver.supports())
                ? solver.fit(problem)
                : none("it cannot plan with " + problem.rules.beyond(solver.supports()));
    }

    public static Fit exact(String reason) {
        return new Fit(Level.EXACT, reason);
    }

    public static Fit near(String reason) {
        return new Fit(Level.NEAR, reason);
    }

    public static Fit none(String reason) {
        return new Fit(Level.NONE, reason);
    }
}

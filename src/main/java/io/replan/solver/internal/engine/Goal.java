package io.replan.solver.internal.engine;

/**
 * What one stage of the search is after.
 *
 * @param rates what annealing lowers
 * @param ranking what decides between the plans that it finds
 * @param limit the cost that is good enough, or {@link #NO_LIMIT} to press it down
 * @param warmth the most that a run's first temperature may be, in the units of {@link Cost}
 */
record Goal(Cost.Rates rates, Ranking ranking, long limit, double warmth) {
    static final long NO_LIMIT = -1;
}

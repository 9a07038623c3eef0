package io.replan.schedule;

/**
 * Who made a plan.
 *
 * @param reason why this solver was chosen, in a sentence
 */
public record SolverRun(String name, String reason, boolean warmStart, long millis, long seed) {}

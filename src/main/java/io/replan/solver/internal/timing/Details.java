package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Team;

/**
 * What a plan under plant rules has beyond its times. Arrays are by task.
 *
 * @param leader the first task of its load; itself where it is in none
 * @param team its own, where its slot has that of its whole load
 */
public record Details(Slot[] slot, int[] leader, Team[] team, Choices choices, long violation, long cost) {}

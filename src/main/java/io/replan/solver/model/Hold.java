package io.replan.solver.model;

/** An amount of a resource, or of the setup crew, that work already decided keeps for a while. */
public record Hold(int resource, int from, int until, int amount) {}

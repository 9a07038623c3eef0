package io.replan.schedule;

/** An operation that cannot be planned, in one batch or more, with the cause in plain words. */
public record Blocked(String order, String operation, String reason) {}

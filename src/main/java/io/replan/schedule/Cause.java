package io.replan.schedule;

/** Names an event. */
public record Cause(String source, String id) {}

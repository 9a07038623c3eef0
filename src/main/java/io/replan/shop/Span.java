package io.replan.shop;

/** A half-open stretch of time, in epoch seconds. */
public record Span(long from, long until) {
    /** The {@code until} of a span with no end. */
    public static final long FOREVER = Long.MAX_VALUE;

    public boolean contains(long instant) {
        return from <= instant && instant < until;
    }
}

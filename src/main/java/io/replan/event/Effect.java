package io.replan.event;

/** What an event means for the last plan, from the least to the most. */
public enum Effect {
    /** Time has passed, work has gone as planned, or something changed that planning does not read. */
    NONE,
    /** There is more to plan or more to plan with, but the planned work can go on as it is. */
    ADDS_CHOICES,
    /** The planned work may no longer be possible. */
    UPSETS_PLAN;

    public Effect and(Effect other) {
        return compareTo(other) >= 0 ? this : other;
    }
}

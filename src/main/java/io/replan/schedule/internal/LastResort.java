package io.replan.schedule.internal;

/** The words by which a schedule owns that the planner has failed, and has planned nothing. */
public final class LastResort {

    public static final String CAUSE = "the planner failed on this shop; its log has the details";
    public static final String WARNING = "No valid plan could be made, so all waiting work is blocked.";

    private LastResort() {}
}

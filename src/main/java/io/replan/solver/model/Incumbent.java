package io.replan.solver.model;

import org.jspecify.annotations.Nullable;

/** The best plan and the best bound so far, shared by all solvers and threads that work on one shop. */
public final class Incumbent {
    private final boolean warm;
    private volatile Plan best;
    private volatile long bound;
    private volatile boolean near;
    private @Nullable String refusal;

    /** Starts from a plan; {@code warm} says that it was repaired from an earlier, good one. */
    public Incumbent(Plan first, boolean warm) {
        this.best = first;
        this.warm = warm;
    }

    /** The best plan. Solvers work on its {@link Plan#problem}. */
    public Plan best() {
        return best;
    }

    public boolean isWarm() {
        return warm;
    }

    /** Says that a warm plan should be improved in place: one made afresh would move nearly all of its work. */
    public void stayNear() {
        near = true;
    }

    public boolean staysNear() {
        return near;
    }

    /** Keeps a plan if it is better than the best, and says whether it was. */
    public synchronized boolean offer(Plan plan) {
        boolean better = plan.isBetterThan(best);
        if (better) {
            best = plan;
        }
        return better;
    }

    /**
     * Records that no plan costs less, under any split into batches. A bound that counts on task limits or on meeting
     * pins may be given only once the best plan has no violation.
     */
    public synchronized void prove(long lowerBound) {
        bound = Math.max(bound, lowerBound);
    }

    /** Says that the solver whose turn it is gives up with no plan of its own, in a clause such as a {@link Fit}'s. */
    public synchronized void decline(String reason) {
        refusal = reason;
    }

    /** Why the last solver declined, or null. Asking clears it. */
    public synchronized @Nullable String takeRefusal() {
        String reason = refusal;
        refusal = null;
        return reason;
    }

    public long bound() {
        return bound;
    }

    /** Whether there is nothing left to search for. */
    public boolean isOptimal() {
        Plan plan = best;
        return plan.violation == 0 && plan.cost <= bound;
    }
}

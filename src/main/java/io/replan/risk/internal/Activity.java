package io.replan.risk.internal;

import io.replan.shop.WorkingTime;
import java.util.ArrayList;
import java.util.List;

/** A setup or the processing of a task, or of an oven's load, with what it waits for and where the current replay has it. */
final class Activity {
    /** How long after its planned end a floor goes on with work, though the shift is over. */
    private static final long STAYING_ON = 15 * 60;

    /** It is at least {@code lag} seconds after the other's start, or its end. */
    record Link(Activity other, boolean fromStart, long lag) {
        long earliest() {
            return (fromStart ? other.start : other.end) + lag;
        }
    }

    /** So much of a pool, of which there is {@code capacity} at the planned time. */
    record Hold(Pool pool, double amount, double capacity) {}

    final long plannedStart;
    final long plannedEnd;
    final List<Link> startsAfter = new ArrayList<>(3);
    final List<Link> endsAfter = new ArrayList<>(0);
    final List<Hold> holds = new ArrayList<>(0);

    /** Its place among all activities, by planned time. */
    int rank;

    long notBefore;
    boolean unbroken;
    long start;
    long end;

    /** The working seconds that are planned from the clock on. */
    final long work;

    private final WorkingTime time;
    private final long done;
    private final boolean begun;
    private boolean queues = true;

    /** @param since from when its planned time is an estimate: its start, or the floor's last word on what is left */
    Activity(long from, long until, long since, long asOf, WorkingTime open) {
        begun = from < asOf;
        plannedStart = Math.max(from, asOf);
        plannedEnd = Math.max(until, asOf);
        notBefore = asOf;
        boolean keepsHours = open.advance(plannedStart, open.between(plannedStart, plannedEnd)) == plannedEnd;
        time = keepsHours ? open : WorkingTime.ALWAYS;
        work = time.between(plannedStart, plannedEnd);
        done = begun ? open.between(since, asOf) : 0;
    }

    /** The share of its planned time that has passed. */
    double shareDone() {
        return done == 0 ? 0 : (double) done / (done + work);
    }

    /**
     * Places it as planned. The plan knows more than these links do, such as deliveries and idle time on purpose: where it
     * waits longer than they explain, no replay begins sooner.
     */
    void followPlan() {
        queues = earliest() <= plannedStart;
        if (earliest() < plannedStart) {
            notBefore = plannedStart;
        }
        start = plannedStart;
        finish(plannedEnd);
    }

    void play(double factor) {
        start = earliest();
        long seconds = Math.max(0, Math.round(factor * (done + work)) - done);
        long until = time.advance(start, seconds);
        // Work that overruns the last of its working time is taken to be finished in overtime.
        finish(until == WorkingTime.NEVER ? start + seconds : withoutLastPause(until, seconds));
    }

    /** Plans often end work with its shift. Nobody leaves its last minutes for the next day, and all that waits for it too. */
    private long withoutLastPause(long until, long seconds) {
        if (until <= plannedEnd || until - start == seconds) {
            return until;
        }
        long last = Math.min(seconds, STAYING_ON);
        long stayed = time.advance(start, seconds - last) + last;
        return stayed >= plannedEnd && stayed - plannedEnd <= STAYING_ON ? stayed : until;
    }

    private void finish(long until) {
        end = until;
        for (int at = 0; at < endsAfter.size(); at++) {
            end = Math.max(end, endsAfter.get(at).earliest());
        }
        for (int at = 0; at < holds.size(); at++) {
            holds.get(at).pool().hold(end, holds.get(at).amount());
        }
    }

    private long earliest() {
        if (begun) {
            return plannedStart;
        }
        long ready = notBefore;
        for (int at = 0; at < startsAfter.size(); at++) {
            ready = Math.max(ready, startsAfter.get(at).earliest());
        }
        for (int at = 0; queues && at < holds.size(); at++) {
            Hold hold = holds.get(at);
            ready = Math.max(ready, hold.pool().freeAt(hold.capacity() - hold.amount()));
        }
        long open = work == 0 ? ready : time.next(ready);
        while (unbroken && open != WorkingTime.NEVER && time.between(open, open + work) < work) {
            open = time.next(time.within(open, open + work).get(0).until());
        }
        return open == WorkingTime.NEVER ? ready : open;
    }
}

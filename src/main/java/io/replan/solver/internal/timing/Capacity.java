package io.replan.solver.internal.timing;

import io.replan.solver.internal.rules.Claim;
import io.replan.solver.internal.rules.Roster;
import io.replan.solver.internal.rules.Staffing;
import io.replan.solver.model.Hold;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Profile;
import io.replan.solver.model.Timeline;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What placed work holds of the crew, the tools and the people, and where more work has room. */
final class Capacity {
    static final int[] NO_PAUSES = {};

    /** So many earlier places are tried for work that is to end as late as it can. */
    private static final int MOST_RETREATS = 12;

    /** By resource, and then the crew's. People have none. */
    private final Profile[] tools;

    private final FreePeople[] people;
    private final @Nullable Profile crew;

    private final int[] capacity;
    private int[] runs = new int[16];

    /** Where the last {@link #retreat} first had to step over a gap. */
    private int lastGap;

    Capacity(Problem p) {
        Staffing staffing = p.rules.staffing();
        tools = new Profile[p.resources + 1];
        people = new FreePeople[p.resources];
        capacity = p.capacity;
        for (int r = 0; r <= p.resources; r++) {
            Roster roster = staffing == null || r == p.resources ? null : staffing.rosters()[r];
            if (roster == null) {
                tools[r] = new Profile(r < p.resources ? p.capacity[r] : p.crew);
            } else {
                people[r] = new FreePeople(roster);
            }
        }
        crew = p.traits.crew() ? tools[p.resources] : null;
        for (Hold hold : p.holds) {
            if (tools[hold.resource()] == null) {
                people[hold.resource()].take(hold.from(), hold.until(), hold.amount());
            } else {
                tools[hold.resource()].add(hold.from(), hold.until(), hold.amount());
            }
        }
    }

    /** Takes what a slot holds, or with a sign of -1 gives it back. */
    void book(Slot slot, int sign) {
        Phase setup = slot.setup();
        if (setup != null) {
            book(setup, slot.team().setup(), sign);
            if (crew != null) {
                crew.add(setup.start(), setup.end(), sign);
            }
        }
        book(slot.work(), slot.team().work(), sign);
    }

    private void book(Phase phase, Claim claim, int sign) {
        for (int k = 0; k < claim.tools().length; k++) {
            tools[claim.tools()[k]].add(phase.start(), phase.end(), sign * claim.toolAmounts()[k]);
        }
        int[] worked = phase.runs();
        for (int r = 0; worked != null && r < worked.length; r += 2) {
            for (int k = 0; k < claim.people().length; k++) {
                people[claim.people()[k]].take(worked[r], worked[r + 1], sign * claim.peopleAmounts()[k]);
            }
        }
    }

    /**
     * Work that needs room.
     *
     * @param work positive
     * @param pauses pairs of ticks in which it is to wait, as if its people were busy
     */
    record Job(@Nullable Timeline time, int work, Claim claim, boolean isSetup, boolean unbroken, int[] pauses) {}

    /** The earliest place for a job from a tick on; {@link Phase#NEVER} where it cannot end by {@code limit}. */
    Phase earliest(Job job, int from, int limit) {
        if (job.isSetup() && !job.claim().isWithin(capacity)) {
            return Phase.NEVER;
        }
        for (int at = from; at < limit; ) {
            Phase phase = job.claim().people().length == 0 ? unattended(job, at) : attended(job, at, limit);
            if (phase.end() > limit || phase.end() >= Problem.BEYOND) {
                break;
            }
            at = job.isSetup() && crew != null ? crew.clashEnd(phase.start(), phase.end(), 1) : -1;
            int[] needed = job.claim().tools();
            for (int k = 0; k < needed.length && at < 0; k++) {
                at = tools[needed[k]].clashEnd(
                        phase.start(), phase.end(), job.claim().toolAmounts()[k]);
            }
            if (at < 0) {
                return phase;
            }
        }
        return Phase.NEVER;
    }

    private static Phase unattended(Job job, int from) {
        Timeline time = job.time();
        if (time == null) {
            return new Phase(from, Math.min(Problem.BEYOND, from + job.work()), job.work(), null);
        }
        int start = job.unbroken() ? time.nextUnbroken(from, job.work()) : time.next(from);
        return new Phase(start, time.advance(start, job.work()), job.work(), null);
    }

    /** Collects runs of work. Each but the last must stop where a pause may begin: where time closes, or people go home. */
    private Phase attended(Job job, int from, int limit) {
        Timeline time = job.time();
        Claim claim = job.claim();
        int count = 0;
        int left = job.work();
        for (int at = nextFree(job, from, limit); at < limit; ) {
            int closes = time == null ? Problem.BEYOND : time.closes(time.stretchAt(at));
            int stop = nextShort(job, at, Math.min(closes, at + left));
            int kept =
                    stop == at + left ? stop : job.unbroken() ? -1 : stop == closes ? stop : lastFall(claim, at, stop);
            if (kept > at) {
                runs = count == runs.length ? Arrays.copyOf(runs, 2 * count) : runs;
                runs[count++] = at;
                runs[count++] = kept;
                left -= kept - at;
                if (left == 0) {
                    return new Phase(runs[0], kept, job.work(), Arrays.copyOf(runs, count));
                }
            }
            at = nextFree(job, stop, limit);
            boolean pauses = kept < stop || time == null || at != time.next(stop);
            if (pauses && claim.pausing() == 0) {
                count = 0;
                left = job.work();
            }
        }
        return Phase.NEVER;
    }

    private int lastFall(Claim claim, int from, int until) {
        int last = -1;
        for (int k = 0; k < claim.pausing(); k++) {
            last = Math.max(last, people[claim.people()[k]].roster.lastFall(from, until));
        }
        return last;
    }

    /** The first tick at which a job can work. */
    private int nextFree(Job job, int from, int limit) {
        Claim claim = job.claim();
        int at = from;
        for (int was = -1; at != was && at < limit; ) {
            at = job.time() == null ? at : job.time().next(at);
            was = at;
            for (int k = 0; k < claim.people().length; k++) {
                at = people[claim.people()[k]].nextFree(at, claim.peopleAmounts()[k], limit);
            }
            for (int k = 0; k < job.pauses().length; k += 2) {
                at = job.pauses()[k] <= at && at < job.pauses()[k + 1] ? job.pauses()[k + 1] : at;
            }
        }
        return at;
    }

    private int nextShort(Job job, int from, int until) {
        Claim claim = job.claim();
        int stop = until;
        for (int k = 0; k < claim.people().length; k++) {
            stop = people[claim.people()[k]].nextShort(from, stop, claim.peopleAmounts()[k]);
        }
        for (int k = 0; k < job.pauses().length; k += 2) {
            stop = job.pauses()[k] > from ? Math.min(stop, job.pauses()[k]) : stop;
        }
        return stop;
    }

    /** A late place for a job that starts after {@code after} and by {@code latestStart}, and ends by {@code latestEnd}; or null. */
    @Nullable
    Phase latest(Job job, int after, int latestStart, int latestEnd) {
        int limit = latestEnd;
        for (int tries = 0; tries < MOST_RETREATS; tries++) {
            int start = Math.min(latestStart, retreat(job, job.work(), limit, after));
            if (start <= after) {
                return null;
            }
            Phase phase = earliest(job, start, latestEnd);
            if (phase.start() <= latestStart && phase.end() <= latestEnd) {
                return phase;
            }
            int clash = job.isSetup() && crew != null ? crew.clashStart(start, limit, 1) : -1;
            for (int k = 0; k < job.claim().tools().length && clash < 0; k++) {
                clash = tools[job.claim().tools()[k]].clashStart(
                        start, limit, job.claim().toolAmounts()[k]);
            }
            limit = clash >= 0 ? clash : start == latestStart && lastGap < 0 ? start : lastGap;
        }
        return null;
    }

    /** The latest start from which part of a job could be done by {@code end} if it might pause anywhere; at most {@code floor} if none. */
    int retreat(Job job, int part, int end, int floor) {
        Timeline time = job.time();
        Claim claim = job.claim();
        lastGap = -1;
        int left = part;
        int at = end;
        while (at > floor) {
            int since = 0;
            int gapSince = at;
            if (time != null) {
                int s = time.stretchAt(at - 1);
                boolean open = s < time.stretches() && time.opens(s) < at;
                since = open ? time.opens(s) : 0;
                gapSince = open ? at : s == 0 ? 0 : time.closes(s - 1);
            }
            for (int k = 0; k < claim.people().length && gapSince == at; k++) {
                FreePeople pool = people[claim.people()[k]];
                int same = pool.sameSince(at, claim.peopleAmounts()[k]);
                if (pool.areFree(at - 1, claim.peopleAmounts()[k])) {
                    since = Math.max(since, same);
                } else {
                    gapSince = same;
                }
            }
            if (gapSince < at) {
                lastGap = lastGap < 0 && left < part ? gapSince : lastGap;
                at = gapSince;
            } else if (at - since >= left) {
                return at - left;
            } else {
                left -= at - since;
                at = since;
            }
        }
        return floor;
    }
}

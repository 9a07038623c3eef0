package io.replan.solver;

import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Profile;
import io.replan.solver.model.Timeline;
import java.util.Arrays;

/**
 * Moves each setup as late as it can go without delaying its task. A setup that runs early binds its machine to one
 * task, and takes that choice from later revisions.
 */
final class JustInTime {
    /** Moving one setup can make room for another; a few passes settle it. */
    private static final int MOST_PASSES = 4;

    private JustInTime() {}

    static Plan setups(Plan plan) {
        Problem p = plan.problem;
        // Under plant rules the timetable has done this already.
        if (plan.details != null || (!p.traits.changeovers() && !p.traits.loading())) {
            return plan;
        }
        int[] from = plan.setupStart.clone();
        int[] until = plan.setupEnd.clone();
        int[] byStart = plan.byStart();
        Profile crew = new Profile(p.crew);
        if (p.crew > 0) {
            p.holds.stream()
                    .filter(hold -> hold.resource() == p.resources)
                    .forEach(hold -> crew.add(hold.from(), hold.until(), hold.amount()));
            Arrays.stream(byStart).forEach(t -> crew.add(from[t], until[t], 1));
        }
        boolean moved = true;
        for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
            moved = false;
            for (int at = p.tasks - 1; at >= 0; at--) {
                int t = byStart[at];
                moved |= from[t] < until[t] && until[t] < plan.start[t] && delay(plan, t, from, until, crew);
            }
        }
        return new Plan(p, plan.sequence, plan.machine, new Plan.Times(from, until, plan.start, plan.end));
    }

    private static boolean delay(Plan plan, int task, int[] from, int[] until, Profile crew) {
        Timeline time = plan.problem.timeline(task, plan.machine[task]);
        int work = time == null ? until[task] - from[task] : time.workedBy(until[task]) - time.workedBy(from[task]);
        int taken = plan.problem.crew > 0 ? 1 : 0;
        int was = from[task];
        crew.add(from[task], until[task], -taken);
        for (int latestEnd = plan.start[task]; latestEnd > until[task]; ) {
            int begin = time == null ? latestEnd - work : time.retreat(latestEnd, work);
            int end = time == null ? latestEnd : time.advance(begin, work);
            latestEnd = taken == 0 ? -1 : crew.clashStart(begin, end, 1);
            if (latestEnd < 0) {
                from[task] = begin;
                until[task] = end;
            }
        }
        crew.add(from[task], until[task], taken);
        return from[task] != was;
    }
}

package io.replan.solver.calm;

import io.replan.shop.Objective;
import io.replan.solver.model.Plan;
import io.replan.solver.model.Problem;
import io.replan.solver.model.Timetable;

/** Times lists that begin like the last one timed, and adds up their figures. */
final class Tally {
    private final Problem p;
    private final Timetable timetable;
    private final int[] orderEnd;
    private final int[] end;
    private final int[] setupWork;

    /** By task. */
    final int[] start;

    long violation;
    long cost;

    /** As {@link Plan#slack}, but for pauses in setups. */
    long slack;

    /** So many tasks in the timetable are as the caller's standing list has them. */
    private int standing;

    Tally(Problem problem) {
        p = problem;
        timetable = new Timetable(p);
        orderEnd = new int[p.orders];
        end = new int[p.tasks];
        setupWork = new int[p.tasks];
        start = new int[p.tasks];
    }

    /** Times a list that is the standing one up to place {@code first}. */
    void time(int[] list, int[] machine, int first) {
        int from = Math.min(standing, first);
        if (2 * from < p.tasks && (p.traits.crew() || p.traits.resources())) {
            timetable.reset();
            from = 0;
        } else {
            timetable.rewind(from);
        }
        for (int at = from; at < p.tasks; at++) {
            int task = list[at];
            end[task] = timetable.place(task, machine[task]);
            start[task] = timetable.triedStart();
            setupWork[task] = timetable.triedSetupWork();
        }
        standing = first;
        addUp();
    }

    /** The list last timed is now the standing one. */
    void stand() {
        standing = p.tasks;
    }

    /** The list last timed. */
    Plan plan() {
        return timetable.plan();
    }

    /** How far the cost is above a limit. For makespan every order past the limit counts, so that each gain shows. */
    long excess(long limit) {
        if (p.objective != Objective.MAKESPAN || cost <= limit) {
            return Math.max(0, cost - limit);
        }
        long excess = 0;
        for (int time : orderEnd) {
            excess += Math.max(0, time - limit);
        }
        return excess;
    }

    private void addUp() {
        System.arraycopy(p.settledEnd, 0, orderEnd, 0, p.orders);
        violation = 0;
        slack = 0;
        for (int t = 0; t < p.tasks; t++) {
            orderEnd[p.order[t]] = Math.max(orderEnd[p.order[t]], end[t]);
            slack += (long) end[t] + setupWork[t];
        }
        cost = p.cost(orderEnd);
        if (p.traits.pins() || p.traits.taskLimits() || slack >= Problem.BEYOND) {
            violation = plan().violation;
        }
    }
}

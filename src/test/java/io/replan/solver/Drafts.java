package io.replan.solver;

import io.replan.schedule.Schedule;
import io.replan.schedule.SolverRun;
import io.replan.solver.model.Plan;
import io.replan.solver.reduce.Reduction;
import java.util.List;

/** Lets tests outside this package write a plan out as a schedule. */
public final class Drafts {
    private Drafts() {}

    /** The plan as a first schedule, with a bound in its problem's cost units. */
    public static Schedule of(Plan plan, long bound) {
        Reduction reduction = Reduction.behind(plan.problem);
        return new Draft(Request.fresh("test", reduction.shop(), 1), plan)
                .schedule(reduction.seconds(bound), new SolverRun("test", "", false, 0, 1), List.of());
    }
}
